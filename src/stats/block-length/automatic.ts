import type { Series, Study } from '../snooping/study/inputs.ts';
import { performanceOf } from '../snooping/study/performance.ts';
import { optimalBlockLengths } from './politis-white.ts';

/** Enough for a median, and few enough to be quick on long samples. */
const MOST_SERIES = 200;

/** The median of the estimates for the series that vary, or 1 if none does. */
export function medianBlockLength(lengths: readonly number[]): number {
  return lengths.toSorted((a, b) => a - b)[lengths.length >> 1] ?? 1;
}

/** q for `auto`: from the performance of these series, less a baseline's if there is one. */
export function automaticQ(study: Study, series: readonly Series[], baseline?: Series): number {
  const performance = (values: Series, base?: Float64Array) => {
    const h = new Float64Array(values.length);
    performanceOf(study, study.measures[0], base)(values, h);
    return h;
  };
  const base = baseline && performance(baseline);
  const stride = Math.ceil(series.length / MOST_SERIES);
  const lengths = series
    .filter((_, k) => k % stride === 0)
    .map((values) => performance(values, base))
    .filter((values) => values.some((value) => value !== values[0]))
    .map((values) => optimalBlockLengths(values).stationary);
  // The estimate balances a variance's bias against its noise. A test's size suffers more from the bias.
  return 1 / (2 * medianBlockLength(lengths));
}
