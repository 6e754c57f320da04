import { InputError } from '../../../errors.ts';
import type { Resamples } from '../../resampling/stationary.ts';
import { canCalibrate } from '../scoring/calibration.ts';
import type { Scores } from '../scoring/scores.ts';
import { eliminateByCalibratedMax } from './calibrated-max.ts';
import { eliminateByCalibratedRange } from './calibrated-range.ts';
import { distinctCandidates, drawsPerModel } from './candidates.ts';
import { toContender } from './contenders.ts';
import { pValuesOf } from './rounds.ts';
import { eliminateByStandardisedMax } from './standardised-max.ts';

const MAX_BYTES = 500e6;
const MAX_NANOSECONDS = 60e9;

const ELIMINATIONS = { max: eliminateByCalibratedMax, range: eliminateByCalibratedRange };

export interface CalibratedSetInput {
  /** With the plain draws. The benchmark takes part only if it is here and in `columns`, as zeros. */
  scores: Scores;
  /** Each model's column f, from `differenceOf`. */
  columns: readonly Float64Array[];
  /** Those that gave the draws. */
  resamples: Resamples;
  /** The calibration factor. */
  c: number;
  /** Whether the columns are differences of standardised series, as they are for Sharpe ratios. */
  standardised?: boolean;
}

/**
 * `confidenceSet`, corrected for short samples. The paper divides each difference by the spread of its own draws, which
 * is too narrow, and noisy enough that the largest of many ratios is far too large. Here the draws are widened by c,
 * and the divisor is the plain standard deviation of the difference, from the series.
 *
 * Survivors whose t is within one part in 10¹⁰ of a round's statistic leave together, and a draw as close counts.
 */
export function calibratedConfidenceSet(input: CalibratedSetInput, statistic: 'max' | 'range'): Float64Array {
  const { scores, columns, resamples } = input;
  const [models, B] = [scores.v.length, drawsPerModel(scores)];
  if (
    B !== resamples.B ||
    columns.length !== models ||
    columns.some(({ length }) => length !== resamples.n)
  ) {
    throw new InputError(
      `A calibrated confidence set needs ${resamples.B} draws and a column of ${resamples.n} values for each model.`,
    );
  }
  const contenders = distinctCandidates(scores, B).map((candidate) => toContender(candidate, columns));
  const eliminate =
    input.standardised && statistic === 'max' ? eliminateByStandardisedMax : ELIMINATIONS[statistic];
  return pValuesOf(eliminate(contenders, input), { models, B });
}

/** Whether the calibrated set exists, and takes at most about 500 MB, its inputs included, and a minute. */
export function fitsCalibratedSet(
  { models, n, B, q }: { models: number; n: number; B: number; q: number },
  statistic: 'max' | 'range',
): boolean {
  const pairs = (models * models) / 2;
  const blocks = B * (1 + n * q);
  // The times are of the worst case, in which models leave one at a time down to the last.
  const { bytes, nanoseconds } = {
    max: {
      bytes: 8 * models * (2 * n + 3 * B) + 12 * blocks + 200 * n,
      nanoseconds: pairs * (400 + B + n / 20) + models * (8 * blocks + 150 * (n + B)),
    },
    range: {
      bytes: 8 * models * (3 * n + 2 * B) + 8 * blocks + 64 * n + 10 * pairs,
      nanoseconds: pairs * (100 + 0.5 * n + 1.5 * B),
    },
  }[statistic];
  return canCalibrate(n, q) && bytes <= MAX_BYTES && nanoseconds <= MAX_NANOSECONDS;
}
