import { defaultLags, demeaned, mean } from '../regression/long-run-variance.ts';

/**
 * Newey and West's long-run variance, as the mean square of the sums over a moving window of lags + 1 values. This
 * costs the same at any number of lags, which matters at long horizons.
 */
function windowedVariance(x: Float64Array, lags: number): number {
  const centred = demeaned(x);
  let window = 0;
  let squares = 0;
  for (let t = 0; t < x.length + lags; t++) {
    window += (t < x.length ? centred[t] : 0) - (t > lags ? centred[t - lags - 1] : 0);
    squares += window * window;
  }
  return squares / (x.length * (lags + 1));
}

/**
 * The correlation of advantages `horizon` rounds apart, which should be 0, and the mean of their lagged products in
 * Newey-West standard errors. There is none for a series that is flat, or no longer than the horizon.
 */
export function correlationAt(
  advantages: Float64Array,
  horizon: number,
): { correlation: number; t: number } | undefined {
  // An advantage can be as large as 1e200, and the variance of the products is of its fourth power.
  const largest = advantages.reduce((most, d) => Math.max(most, Math.abs(d)), 0);
  const x = demeaned(advantages.map((d) => d / largest));
  const products = x.subarray(horizon).map((value, t) => value * x[t]);
  const n = products.length;
  const variance = mean(x.map((value) => value * value));
  if (n === 0 || !(variance > 1e-18)) return undefined;
  const error = Math.sqrt(windowedVariance(products, Math.max(horizon, defaultLags(n))) / n);
  return { correlation: (mean(products) * n) / (variance * x.length), t: mean(products) / error };
}
