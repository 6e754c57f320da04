import { formatOf, LATEST_FORMAT, traitsOf, type Versioned } from '../../ledger/formats.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { searchPart } from '../../ledger/search/definition.ts';
import type { ProjectData } from '../../ledger/search/project-data.ts';
import { type Found, type Notice, notice, remedy } from '../../notices.ts';
import { mean } from '../../stats/regression/long-run-variance.ts';
import { MEASURES, type Measure } from '../../stats/snooping/study/measures.ts';
import { periodsPerYear } from '../../tables/dates/frequency.ts';
import { percentText } from '../../wording.ts';

// Warnings that follow from a project's settings, whatever its models are.

/** With fewer blocks than this in a resample, the paper's draws are noticeably too narrow. */
const ENOUGH_BLOCKS = 100;
/** With fewer periods, even calibrated tests can reject too often. */
const ENOUGH_PERIODS = 60;
const HIGHEST_USUAL_COST = 0.05;
/** Treasury bills have never paid this much in a year. */
const HIGHEST_YEARLY_RATE = 0.2;
/** For undated periods, which may be as long as quarters. */
const HIGHEST_UNDATED_RATE = 0.02;

/** For a finding that was made against no benchmark. */
export const ONLY_ZERO: Notice = notice(
  'beats-only-zero',
  'With no benchmark, what was beaten is zero. Holding a rising market beats zero too, as does any score that is always positive.',
  remedy('benchmark', 'names the column to beat'),
);

export type Sampling = Pick<Definition, 'n' | 'q' | 'calibrated' | 'holdout'> & {
  /** The settings are a single test's, and so can be changed, unlike a project's. */
  isOneOff?: boolean;
};

/** They speak of the shorter part, where there is a holdout. */
export function sampleWarnings(sampling: Sampling): Found {
  const { q, calibrated, holdout = Infinity, isOneOff } = sampling;
  const n = Math.min(searchPart(sampling).n, holdout);
  const part = n === holdout ? 'holdout' : 'sample';
  if (calibrated) {
    return [
      n < ENOUGH_PERIODS &&
        notice(
          'short-sample',
          `The ${part} is short (${n} periods). The tests have little power, and with few models that are skewed or dependent they can reject 10% of the time at a nominal 5%.`,
        ),
    ];
  }
  if (n * q >= ENOUGH_BLOCKS) return [];
  const blocks = Number((n * q).toPrecision(6));
  const message =
    `These p-values are too small: they are not calibrated, and the ${part} is short for its block length (n·q = ${blocks}, below ${ENOUGH_BLOCKS}). ` +
    'On noise at n·q = 6, the Reality Check rejects about 10% of the time at a nominal 5%, and SPA and StepM up to half.';
  return [
    isOneOff
      ? notice('not-calibrated', message, remedy('calibrated', 'gives calibrated ones', true))
      : notice(
          'not-calibrated',
          `${message} For calibrated ones, run the Reality Check on the series outside the project, or send them to a new project in format ${LATEST_FORMAT} (ledgerFormat: ${LATEST_FORMAT}).`,
        ),
  ];
}

export function hasFaultySharpe(
  project: Versioned & Pick<Sampling, 'calibrated'>,
  measure: Measure,
): boolean {
  return Boolean(
    project.calibrated && traitsOf(project).earlier.sharpeByInfluence && MEASURES[measure].kind === 'ratio',
  );
}

/** It stands beside every studentized figure by Sharpe ratio of a project that keeps the earlier arithmetic. */
export function sharpeWarnings(project: Parameters<typeof hasFaultySharpe>[0], measure: Measure): Found {
  return [
    hasFaultySharpe(project, measure) &&
      notice(
        'faulty-sharpe',
        `In format ${formatOf(project)}, SPA, StepM and a holdout's test by Sharpe ratio have two faults. They find skill in right-skewed noise (19% of the time at a nominal 5%), and almost never find a real edge in left-skewed returns, on which the confidence set also drops good models. The Reality Check is not affected. For sound ones, send the series to a new project, in format ${LATEST_FORMAT}.`,
      ),
  ];
}

/** A test is recorded with its format's arithmetic, whose faults the stored result cannot name. */
export function recordedWarnings(
  { test, options }: { test: string; options: object },
  { ledgerFormat }: Versioned,
): Found {
  if (test !== 'reality-check') return [];
  const { calibrated, measure } = options as { calibrated?: boolean; measure: Measure };
  return sharpeWarnings({ ledgerFormat, calibrated }, measure);
}

function rateWarning({ study: { riskFree }, periods }: ProjectData): Notice | undefined {
  if (!riskFree) return undefined;
  const rate = mean(riskFree);
  const perYear = periodsPerYear(periods);
  if (Math.abs(rate) <= (perYear ? HIGHEST_YEARLY_RATE / perYear : HIGHEST_UNDATED_RATE)) return undefined;
  const percent = (share: number) => percentText(Number(share.toPrecision(3)));
  const yearly = perYear ? `, or ${percent(rate * perYear)} a year` : '';
  return notice(
    'high-risk-free-rate',
    `The risk-free rate averages ${percent(rate)} a period${yearly}, so it looks like a percentage or a yearly figure. It must be a fraction a period: 5% a year is about 0.004 a month, or 0.0002 a day.`,
  );
}

/** Settings that are valid, but probably not what was meant. */
export function settingsWarnings(project: ProjectData): Found {
  const { cost = 0, measures, target } = project.study;
  return [
    cost > HIGHEST_USUAL_COST &&
      notice(
        'high-cost',
        `The cost is ${percentText(cost)} of each unit traded, which is very high. It is a fraction: 0.001 is ten basis points.`,
      ),
    rateWarning(project),
    measures.includes('qlike') &&
      target?.some((y) => y < 0) &&
      notice(
        'negative-variance',
        'The target has negative values, but qlike judges forecasts of a variance. Give squared returns or realized variances.',
      ),
  ];
}
