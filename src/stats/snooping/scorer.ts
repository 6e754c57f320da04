import { InputError } from '../errors.ts';
import type { Resamples } from '../resampling/stationary.ts';
import { type Comparison, compareMeans, compareSharpeRatios, sumExactly } from './comparisons.ts';
import type { Series, Study } from './inputs.ts';
import { performanceOf } from './performance.ts';
import { createSumKernel } from './resample-sums.ts';

/** Some models' scores on one measure. */
export interface Scores {
  /** √n times each model's gain over the benchmark. */
  v: Float64Array;
  /** The B recentred bootstrap draws of v, model after model. */
  d: Float64Array;
}

export interface Scorer {
  /** Takes series from `toSeries`, and gives one `Scores` for each of the study's measures, in order. */
  score(series: readonly Series[]): Scores[];
}

/** Columns reach the kernel a few at a time, so working memory does not grow with the number of models. */
const COLUMNS_PER_TILE = 8;

/** A model's score depends on no other model, so a search can be scored in any order, anywhere. */
export function createScorer(study: Study, resamples: Resamples): Scorer {
  const { n, B } = resamples;
  checkPeriods(study.benchmark, n, 'The benchmark');
  const kernel = createSumKernel(resamples);
  const tile = Array.from({ length: COLUMNS_PER_TILE }, () => new Float64Array(n));
  const comparisons = study.measures.map((measure) => {
    const performance = performanceOf(study, measure);
    return measure === 'sharpe'
      ? compareSharpeRatios(performance, study.benchmark, kernel)
      : compareMeans(performance, study.benchmark);
  });

  function scoreMeasure(comparison: Comparison, series: readonly Series[]): Scores {
    const width = comparison.columnsPerModel;
    const modelsPerTile = Math.floor(COLUMNS_PER_TILE / width);
    const shareOf = <T>(items: T[], k: number): T[] => items.slice(k * width, (k + 1) * width);
    const v = new Float64Array(series.length);
    const d = new Float64Array(series.length * B);
    for (let first = 0; first < series.length; first += modelsPerTile) {
      const count = Math.min(modelsPerTile, series.length - first);
      for (let k = 0; k < count; k++) comparison.writeColumns(series[first + k], shareOf(tile, k));
      const sums = sumExactly(tile.slice(0, count * width), kernel);
      for (let k = 0; k < count; k++) {
        const model = first + k;
        v[model] = comparison.score(shareOf(sums, k), d.subarray(model * B, (model + 1) * B));
      }
    }
    return { v, d };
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

/** The scores of several groups of models, as one group. */
export function joinScores(parts: readonly Scores[]): Scores {
  const join = (field: keyof Scores) => {
    const all = new Float64Array(parts.reduce((length, part) => length + part[field].length, 0));
    let next = 0;
    for (const part of parts) {
      all.set(part[field], next);
      next += part[field].length;
    }
    return all;
  };
  return { v: join('v'), d: join('d') };
}
