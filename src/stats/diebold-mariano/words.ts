import { type Found, notice, remedy } from '../../notices.ts';
import { count, percentText, pText } from '../../wording.ts';
import type { Outcome } from '../forecasts/differential.ts';
import type { Subject } from '../forecasts/read.ts';
import { NOT_EQUALITY, scoredText, sentence, varianceWarnings } from '../forecasts/reply.ts';
import { robustFinding } from '../forecasts/robust.ts';
import type { Settings } from './statistic.ts';

const LOSS_WORDS = {
  squared: 'squared error',
  absolute: 'absolute error',
  direction: 'rate of wrong signs',
  qlike: 'QLIKE loss',
  pinball: 'pinball loss',
};

interface Findings {
  subject: Subject;
  settings: Settings & { alpha: number; loss?: keyof typeof LOSS_WORDS };
  outcome: Outcome & { varianceUsed: Settings['variance'] };
  tied: boolean;
  /** Whether the loss differential is autocorrelated beyond the lags in use. */
  correlated: boolean;
  robust?: Outcome & { lags: number };
  effectiveRows: number;
}

function isTooPersistent({ effectiveRows, subject }: Findings): boolean {
  return effectiveRows < Math.min(30, subject.scored.n / 3);
}

function lossName({ settings }: Findings): string {
  return settings.loss ? LOSS_WORDS[settings.loss] : 'loss';
}

export function hypotheses(findings: Findings): { null: string; alternative: string } {
  const { benchmark, candidate } = findings.subject.names;
  const [equal, unequal] = {
    'two-sided': ['the same as', 'different from'],
    greater: ['no lower than', 'lower than'],
    less: ['no higher than', 'higher than'],
  }[findings.settings.alternative];
  const claim = (relation: string) =>
    `The expected ${lossName(findings)} of ${candidate} is ${relation} that of ${benchmark}.`;
  return { null: claim(equal), alternative: claim(unequal) };
}

export function conclusion(findings: Findings): string {
  const { robust, outcome, settings } = findings;
  const plain = plainConclusion(findings);
  if (!robust) return plain;
  const doubt = isTooPersistent(findings) ? ' With losses this persistent, even that may be too small.' : '';
  return `${plain} But the difference in losses is autocorrelated, which makes that p-value unreliable. Trust the one with ${count(robust.lags, 'lag')}, chosen from the data: ${robustFinding(robust, outcome, settings.alpha)}.${doubt}`;
}

function plainConclusion(findings: Findings): string {
  const { subject, settings, outcome, tied } = findings;
  const { benchmark, candidate } = subject.names;
  const over = `over ${scoredText(subject)}`;
  if (tied)
    return sentence(
      `${over}, ${benchmark} and ${candidate} have the same loss in every row, so neither is favoured`,
    );
  const [better, worse] = outcome.statistic > 0 ? [candidate, benchmark] : [benchmark, candidate];
  const seen = sentence(
    outcome.statistic === 0
      ? `${over}, ${benchmark} and ${candidate} have the same average ${lossName(findings)}`
      : `${over}, ${better} has a lower average ${lossName(findings)} than ${worse}`,
  );
  const level = `at the ${percentText(settings.alpha)} level (${pText(outcome.pValue)})`;
  const sought = { 'two-sided': 'either', greater: candidate, less: benchmark }[settings.alternative];
  if (outcome.pValue > settings.alpha)
    return `${seen} The test does not find ${sought} more accurate ${level}. ${NOT_EQUALITY}`;
  return `${seen} The test favours ${settings.alternative === 'two-sided' ? better : sought} ${level}.`;
}

export function warnings(findings: Findings): Found {
  const { subject, settings, outcome, tied, correlated, effectiveRows } = findings;
  if (tied) return [];
  return [
    outcome.varianceUsed !== settings.variance &&
      notice(
        'variance-replaced',
        `The acf estimate of the variance was not positive, so Bartlett weights were used, with the same horizon (${settings.horizon}) and lags (${settings.lags}).`,
      ),
    ...varianceWarnings(subject.scored.n, settings),
    correlated &&
      notice(
        'autocorrelated',
        `The difference in losses is autocorrelated at lag ${settings.lags + 1}, which the variance leaves out, so the p-value is likely too small: with an autocorrelation of 0.5 and no lags, a 5% test rejects a true null a quarter of the time. More lags would allow for it.`,
        remedy('lags', 'chooses their number from the data', 'auto'),
      ),
    isTooPersistent(findings) &&
      notice(
        'persistent-losses',
        `The difference in losses is so persistent that the ${subject.scored.n} rows are worth about ${Math.ceil(effectiveRows)} independent ones. The test then rejects too often with any number of lags.`,
      ),
    (outcome.statistic <= 0 || outcome.pValue > settings.alpha) &&
      notice(
        'may-be-nested',
        'If the candidate is an estimated model that nests the benchmark, this test leans toward the benchmark. To ask whether its extra predictors matter, use clark-west or nested-accuracy.',
      ),
  ];
}
