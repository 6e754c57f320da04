import { type Found, notice, remedy } from '../../notices.ts';
import { percentText, pText, shareText } from '../../wording.ts';
import type { Outcome } from '../forecasts/differential.ts';
import { nestedWarnings } from '../forecasts/nested-words.ts';
import type { Subject } from '../forecasts/read.ts';
import { NOT_EQUALITY, scoredText, sentence, varianceWarnings } from '../forecasts/reply.ts';
import { robustFinding } from '../forecasts/robust.ts';
import type { Gain } from './compare.ts';
import { narrowestGap, type Segments } from './segments.ts';

const KINDS = ['point', 'average'] as const;
type Pair = Record<(typeof KINDS)[number], Outcome>;

interface Findings extends Pair {
  subject: Subject;
  settings: Segments & { alpha: number; horizon: number; lags: number; adjusted: boolean; weights?: string };
  clustered: boolean;
  robust?: Pair;
  drift: Pair;
  meanLoss: { benchmark: number; candidate: number };
}

export function conclusion(findings: Findings): string {
  const { subject, settings, point, average, drift, robust } = findings;
  const { benchmark, candidate } = subject.names;
  const rejecting = KINDS.filter((kind) => findings[kind].pValue <= settings.alpha);
  const favours = rejecting.includes('point');
  const verdict = favours
    ? `favours ${candidate} over ${benchmark}`
    : `does not find ${candidate} more accurate than ${benchmark}`;
  const second = rejecting.length === 1 ? 'disagrees' : 'agrees';
  const drifting = rejecting.some((kind) => drift[kind].pValue <= settings.alpha);
  return [
    sentence(
      `over ${scoredText(subject)}, the point statistic ${verdict} at the ${percentText(settings.alpha)} level (${pText(point.pValue)})`,
    ),
    ...(favours ? [] : [NOT_EQUALITY]),
    `The average statistic ${second} (${pText(average.pValue)}).`,
    ...(drifting ? [`The rejection may come from drift alone: ${benchmark} also beats itself.`] : []),
    ...(robust
      ? [
          `But volatility clusters, which makes those p-values unreliable. Trust the ones with GARCH weights: the point statistic then has ${robustFinding(robust.point, point, settings.alpha)}, and the average statistic has ${pText(robust.average.pValue)}.`,
        ]
      : []),
  ].join(' ');
}

export function gainLines(gain?: Gain, power?: number): [string, string][] {
  if (!gain || power === undefined) return [];
  return [
    [
      `Gain detectable with ${percentText(power)} power`,
      `${shareText(gain.share)} of the mean squared error`,
    ],
  ];
}

function driftWarnings(findings: Findings): Found {
  const { subject, settings, drift } = findings;
  return KINDS.flatMap((kind) => {
    const { statistic, pValue } = drift[kind];
    const opening = `The size of the errors drifts over time: with ${subject.names.benchmark} on both sides, the ${kind} statistic is ${statistic.toFixed(2)}`;
    return [
      pValue <= settings.alpha &&
        notice('drifting-errors', `${opening} (${pText(pValue)}). It can reject whichever model is better.`),
      1 - pValue <= settings.alpha &&
        findings[kind].pValue > settings.alpha &&
        notice('drift-hides-gain', `${opening}. That works against the candidate, and may hide a real gain.`),
    ];
  });
}

export function warnings(findings: Findings): Found {
  const { subject, settings, meanLoss } = findings;
  const { n } = subject.scored;
  const gap = narrowestGap(n, settings);
  const rejected = KINDS.some((kind) => findings[kind].pValue <= settings.alpha);
  return [
    ...driftWarnings(findings),
    findings.clustered &&
      settings.weights !== 'garch' &&
      notice(
        'volatility-clusters',
        'Volatility clusters: large errors follow large errors. Under GARCH errors a 5% test rejects a true null about 15% of the time, and more lags do not mend that.',
        remedy('weights', 'allows for it', 'garch'),
      ),
    settings.horizon > 1 &&
      notice(
        'overlapping-errors',
        `The theory is for forecasts one row ahead, and the horizon is ${settings.horizon}.`,
      ),
    settings.adjusted &&
      n < 375 &&
      notice(
        'short-sample',
        `With ${n} forecasts the adjusted statistics reject too often: in Pitarakis's simulations with 188, a 10% test rejects a true null up to 17% (point) and 23% (average) of the time.`,
      ),
    gap < 10 &&
      notice(
        'close-segments',
        `The segments differ in length by only ${gap}, too few forecasts for the normal approximation.`,
      ),
    ...nestedWarnings(subject, { rejected, meanLoss }),
    ...varianceWarnings(n, settings),
  ];
}
