import { normalTest, type Outcome, TIE } from '../forecasts/differential.ts';
import { longRunVariance, mean } from '../regression/long-run-variance.ts';

/**
 * Clark and West (2007): the t-ratio of the mean of fₜ = ê₁² − [ê₂² − (ŷ₁ − ŷ₂)²], against the normal's upper tail.
 * Undefined stands for an fₜ that is always 0.
 */
export function clarkWestTest(f: Float64Array | undefined, lags: number): Outcome {
  if (!f) return { ...TIE };
  return normalTest(mean(f) / Math.sqrt(longRunVariance(f, lags) / f.length));
}
