import { InputError } from '../../errors.ts';
import { fitPairs, type RegressionSample } from './sample.ts';

/** The targets of the pairs from `split` on, and each model's forecasts of them. */
type NestedForecasts = Record<'actual' | 'small' | 'large', Float64Array>;

/**
 * Forecasts each pair from `split` on with both models, refitted on an expanding window. At pair p's origin the
 * targets of the last horizon − 1 earlier pairs are not known yet, so its fit ends at pair p − horizon.
 */
export function recursiveForecasts(sample: RegressionSample, split: number): NestedForecasts {
  const { X, y, n, k, horizon } = sample;
  const known = split - horizon + 1;
  if (known <= k) {
    throw new InputError(
      `The first forecast comes too early: ${Math.max(0, known)} pairs are known by then, and ${k} coefficients need more.`,
    );
  }
  // First over all the pairs, so that a fault of the whole column is reported as one.
  fitPairs(sample);
  const fit = fitPairs(sample, 0, known);
  const small = new Float64Array(n - split);
  const large = new Float64Array(n - split);
  for (let p = split; p < n; p++) {
    small[p - split] = fit.predict(X, p * k, sample.small);
    large[p - split] = fit.predict(X, p * k);
    const next = p - horizon + 1;
    fit.add(X, next * k, y[next]);
  }
  return { actual: y.subarray(split), small, large };
}
