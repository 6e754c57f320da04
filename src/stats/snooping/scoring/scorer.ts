import { InputError } from '../../../errors.ts';
import type { Resamples } from '../../resampling/stationary.ts';
import type { Series, Study } from '../study/inputs.ts';
import { createSumKernel, type SumKernel, type Sums } from '../sums/sum-kernel.ts';
import { calibrate } from './calibration.ts';
import { type Comparison, comparisonFor } from './comparisons.ts';
import { allocateScores, type Scores } from './scores.ts';

export interface Scorer {
  /** Takes series from `toSeries`, and gives one `Scores` for each of the study's measures, in order. */
  score(series: readonly Series[]): Scores[];
}

/** Enough to keep many threads busy, and at the largest B still only some 200 MB of scores. */
const GROUP = 256;

export type ScorerFactory = (study: Study, resamples: Resamples) => Scorer;

/** A model's score depends on no other model, so a search can be scored in any order, anywhere. */
export function createScorer(
  study: Study,
  resamples: Resamples,
  createKernel: (resamples: Resamples) => SumKernel = createSumKernel,
): Scorer {
  const { n, B } = resamples;
  checkPeriods(study.benchmark, n, 'The benchmark');
  const kernel = createKernel(resamples);
  const tile = kernel.columns;
  const c = study.calibrationFactor;
  const comparisons = study.measures.map((measure) => comparisonFor(study, measure, kernel));

  function scoreMeasure(comparison: Comparison, series: readonly Series[]): Scores {
    const { columnsPerModel: width, withSquares } = comparison;
    const sumsPerModel = withSquares ? 2 * width : width;
    const modelsPerTile = Math.floor(tile.length / sumsPerModel);
    const shareOf = <T>(items: readonly T[], k: number, each: number): T[] =>
      items.slice(k * each, (k + 1) * each);
    const scores = allocateScores({ models: series.length, B, calibrated: c !== undefined });

    function scoreModel(model: number, sums: Sums[]): void {
      const own = (draws: Float64Array) => draws.subarray(model * B, (model + 1) * B);
      const { v, d, calibration } = scores;
      v[model] = comparison.score(sums, own(d));
      if (!calibration || c === undefined) return;
      const { kappa, deviation } = calibrate(
        { d: own(d), c, moments: comparison.spread(sums) },
        own(calibration.w),
      );
      calibration.kappa[model] = kappa;
      calibration.deviation[model] = deviation;
    }

    for (let first = 0; first < series.length; first += modelsPerTile) {
      const count = Math.min(modelsPerTile, series.length - first);
      for (let k = 0; k < count; k++) comparison.writeColumns(series[first + k], shareOf(tile, k, width));
      const sums = (withSquares ? kernel.sumWithSquares : kernel.sum)(count * width);
      for (let k = 0; k < count; k++) scoreModel(first + k, shareOf(sums, k, sumsPerModel));
    }
    return scores;
  }

  return {
    score(series) {
      for (const [index, values] of series.entries()) checkPeriods(values, n, `Model ${index + 1}`);
      return comparisons.map((comparison) => scoreMeasure(comparison, series));
    },
  };
}

function checkPeriods(values: Series, n: number, name: string): void {
  if (values.length !== n) {
    throw new InputError(`${name} has ${values.length} values, but the resamples are of ${n} periods.`);
  }
}

/** Series in groups that can be scored at once, so that memory does not grow with their number. */
export function* inGroups(series: readonly Series[]): Generator<Series[]> {
  for (let k = 0; k < series.length; k += GROUP) yield series.slice(k, k + GROUP);
}
