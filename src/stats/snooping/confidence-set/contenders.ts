import { InputError } from '../../../errors.ts';
import type { Candidate } from './candidates.ts';
import { studentize } from './rounds.ts';

/** A difference below this share of the columns' size is lost in the grid on which they were scored. */
const RESOLUTION = 1e-9;
/** One rounding error is seldom this many times smaller than others of its kind. */
const ROUNDING_HEADROOM = 1e4;

/** A candidate with its column. */
export interface Contender extends Candidate {
  /** The column f, less its mean. */
  f: Float64Array;
  /** A deviation, or a difference of means, that is no more than this is rounding. */
  rounding: number;
}

export function toContender(candidate: Candidate, columns: readonly Float64Array[]): Contender {
  // Equal scores can come from columns that differ below the grid, and their order must not choose among them.
  const [column] = candidate.models.map((model) => columns[model]).sort(byFirstDifference);
  const n = column.length;
  let sum = 0;
  let squares = 0;
  for (let t = 0; t < n; t++) {
    sum += column[t];
    squares += column[t] * column[t];
  }
  if (!Number.isFinite(squares)) {
    throw new InputError(`The column of model ${candidate.models[0] + 1} is too large or not finite.`);
  }
  const f = new Float64Array(n);
  for (let t = 0, mean = sum / n; t < n; t++) f[t] = column[t] - mean;
  // By Sharpe ratio, a multiple of the benchmark has a column that is all rounding, so its size is no guide. The
  // column's mean and v/√n are one number rounded in two ways, and their distance is.
  const observed = Math.min(RESOLUTION, ROUNDING_HEADROOM * Math.abs(candidate.v / Math.sqrt(n) - sum / n));
  // A spread here would give each contender a shape of its own, which V8 reads many times more slowly.
  const { v, d, models } = candidate;
  return { v, d, models, f, rounding: Math.max(RESOLUTION * Math.sqrt(squares / n), observed) };
}

function byFirstDifference(a: Float64Array, b: Float64Array): number {
  const t = a.findIndex((x, at) => x !== b[at]);
  return t < 0 ? 0 : a[t] - b[t];
}

/**
 * The t of a shortfall in v, and its divisor. Scores and columns are rounded differently, so where a difference is
 * constant but for rounding, as between an ensemble and the average of its parts, their ratio would be any number.
 */
export function studentizeBeyondRounding(
  shortfall: number,
  { deviation, rounding, n }: { deviation: number; rounding: number; n: number },
): { t: number; error: number } {
  if (deviation > rounding) return { t: shortfall / deviation, error: deviation };
  return { t: Math.abs(shortfall) > rounding * Math.sqrt(n) ? studentize(shortfall, 0) : 0, error: 0 };
}
