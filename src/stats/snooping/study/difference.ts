import { type Moments, sampleMoments, sharpeRatio, varies, writeSquares } from '../sums/moments.ts';
import type { Performance, Study } from './inputs.ts';
import { MEASURES, type Measure } from './measures.ts';
import { less, performanceOf } from './performance.ts';

/**
 * Writes the column f, whose mean is a model's advantage over the benchmark. For a ratio it is the difference of the
 * influence functions, or with `standardised` that of the series over their own deviations, whose variance is S.
 */
export function differenceOf(
  study: Study,
  measure: Measure,
  { standardised = false }: { standardised?: boolean } = {},
): Performance {
  const n = study.benchmark.length;
  const baseline = new Float64Array(n);
  const performance = performanceOf(study, measure);
  if (MEASURES[measure].kind === 'mean') {
    performance(study.benchmark, baseline);
    return performanceOf(study, measure, baseline);
  }
  const squares = new Float64Array(n);
  const influence: Performance = (series, column) => {
    performance(series, column);
    writeSquares(column, squares);
    toSharpeInfluence(column, sampleMoments(column, squares), standardised);
  };
  influence(study.benchmark, baseline);
  return less(influence, baseline);
}

/** By the delta method, a Sharpe ratio g moves with the mean of φ = g + u − g·(u² − 1)/2, where u is h standardised. */
function toSharpeInfluence(h: Float64Array, moments: Moments, standardised: boolean): void {
  if (!varies(moments)) {
    h.fill(0);
    return;
  }
  const [g, mean, deviation] = [sharpeRatio(moments), moments.mean, Math.sqrt(moments.variance)];
  for (let t = 0; t < h.length; t++) {
    const u = (h[t] - mean) / deviation;
    h[t] = standardised ? g + u : g + u - (g * (u * u - 1)) / 2;
  }
}
