import { InputError } from '../../../errors.ts';
import type { ColumnNames } from './columns.ts';
import { toNumbers, toPositions } from './columns.ts';
import { MEASURE_NAMES, MEASURES, type Measure } from './measures.ts';

export const INPUTS = ['performance', 'loss', 'forecast', 'position', 'weight'] as const;
/** What a model's values are. It has no default, because a guessed sign is a wrong answer. */
export type Input = (typeof INPUTS)[number];
interface InputTraits {
  /** The measures that suit it. The first is its default. */
  measures: readonly Measure[];
  values: 'numbers' | 'positions';
  /** What its values are called. */
  noun: string;
  /** What a column of a contribution holds. */
  holds: string;
  defaultBenchmark?: number;
  /** What its target is, if it has one. */
  target?: 'outcomes' | 'returns';
  /** Whether a risk-free rate applies. */
  earnsReturns?: true;
}

export const INPUT_TRAITS: Record<Input, InputTraits> = {
  performance: {
    measures: ['mean', 'sharpe'],
    values: 'numbers',
    noun: 'performance',
    holds: "a model's performance, where higher is better",
    defaultBenchmark: 0,
    earnsReturns: true,
  },
  loss: {
    measures: ['mean'],
    values: 'numbers',
    noun: 'losses',
    holds: "a model's losses, where lower is better",
  },
  forecast: {
    measures: MEASURE_NAMES.filter((name) => MEASURES[name].accuracy),
    values: 'numbers',
    noun: 'forecasts',
    holds: "a model's forecasts, each in the row of the period that it is for",
    target: 'outcomes',
  },
  position: {
    measures: ['mean', 'sharpe'],
    values: 'positions',
    noun: 'positions',
    holds: 'the positions (−1, 0 or 1) that a model held during each period',
    defaultBenchmark: 1,
    target: 'returns',
    earnsReturns: true,
  },
  weight: {
    measures: ['mean', 'sharpe'],
    values: 'numbers',
    noun: 'weights',
    holds: 'the fractions of its wealth that a model held in the asset during each period',
    defaultBenchmark: 1,
    target: 'returns',
    earnsReturns: true,
  },
};

/** One model's checked values: an Int8Array for positions. */
export type Series = Float64Array | Int8Array;

/** Rules that have been mended since. A project, and a test recorded in it, keep those of their format. */
export interface EarlierRules {
  /** A calibrated Sharpe ratio is studentized by its influence function, which misleads on skewed returns. */
  sharpeByInfluence?: boolean;
  /** A model that repeats another may take a finalist's place. */
  repeatedFinalists?: boolean;
  /** A finalist that is ruined in a held period is still tested. */
  ruinedFinalists?: boolean;
  /** With no benchmark given, Sharpe ratios are set against that of earning 0 while cash earns the risk-free rate. */
  zeroUnderRate?: boolean;
  /** Each series of a panel needs as many periods as a whole study does. */
  longSeriesOnly?: boolean;
  /** A panel's series are added up in the file's order, so that the last bits depend on it. */
  seriesInFileOrder?: boolean;
}

/** All that scoring needs besides the resamples. From here on, everything uses only + − × ÷ √. */
export interface Study {
  input: Input;
  measures: readonly Measure[];
  benchmark: Float64Array;
  /** What forecasts aim at, or the simple returns y that positions and weights earn. */
  target?: Float64Array;
  riskFree?: Float64Array;
  /** A fraction of each unit traded. */
  cost?: number;
  /** τ, for the pinball loss. */
  quantile?: number;
  /** ln(1 + y) and ln(1 − y) for positions in format 1, which takes them once, with the platform's logarithm. */
  logLong?: Float64Array;
  logShort?: Float64Array;
  /** What a gross return is raised to, in periods where ruin cannot be refused. */
  leastGrossReturn?: number;
  /** It holds one series of a panel, which may be short. One asset of a portfolio cannot be ruined alone. */
  partOf?: 'average' | 'portfolio';
  /** Its performance is portfolios' log returns, in which ruin in a held period shows as the floor. */
  ofPortfolios?: boolean;
  earlier?: EarlierRules;
  /** c, when scores are calibrated. */
  calibrationFactor?: number;
  /** Hansen's (2005) √(2 ln ln n). A model this many standard errors behind counts as clearly poor. */
  spaThreshold: number;
}

export const STUDY_COLUMNS = ['benchmark', 'target', 'riskFree', 'logLong', 'logShort'] as const;
export type StudyColumn = (typeof STUDY_COLUMNS)[number];

/** A study may have been read back from storage, and a short column would turn into NaN unnoticed. */
export function studyColumn(study: Study, name: StudyColumn): Float64Array {
  const values = study[name];
  const n = study.benchmark.length;
  if (values?.length !== n) throw new InputError(`A study of ${study.input}s needs ${n} values of ${name}.`);
  return values;
}

/** A checked copy of one model's values. Errors name it by `label`, and a row (counted from 0) by `place`. */
export function toSeries(
  input: Input,
  values: ArrayLike<unknown>,
  n: number,
  label: string,
  place: (row: number) => string = rowNumber,
  forGaps?: ColumnNames['forGaps'],
): Series {
  return { numbers: toNumbers, positions: toPositions }[INPUT_TRAITS[input].values](values, n, {
    label,
    place,
    forGaps,
  });
}

export function rowNumber(row: number): string {
  return `row ${row + 1}`;
}

/** Writes the performance h of the submitted values x, period by period. Higher is always better. */
export type Performance = (x: Series, h: Float64Array) => void;

/** Out of the market, wealth earns the risk-free rate, and holds nothing. */
export function flatValue({ input, riskFree }: Pick<Study, 'input' | 'riskFree'>): (row: number) => number {
  return (row) => (INPUT_TRAITS[input].target ? 0 : (riskFree?.[row] ?? 0));
}
