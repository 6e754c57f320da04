import type { Outcome } from '../forecasts/differential.ts';
import { normalTest } from '../forecasts/differential.ts';
import { roundHalfUp } from '../regression/splits.ts';

// Equation numbers are those of Pitarakis (2023). His T − k₀, the number of forecasts, is n here.

/** Entry ℓ − 1 is the mean squared error of the first ℓ forecasts. */
export function runningMeans(losses: Float64Array): Float64Array {
  const means = new Float64Array(losses.length);
  let sum = 0;
  for (let t = 0; t < losses.length; t++) {
    sum += losses[t];
    means[t] = sum / (t + 1);
  }
  return means;
}

/** Each model's running means, and σ̂: the root of the long-run variance of the squared errors. */
export interface Spread {
  small: Float64Array;
  large: Float64Array;
  sigma: number;
}

/** ℓ = [nλ], rounded as in the author's code. */
export function segmentLength(n: number, fraction: number): number {
  return roundHalfUp(n * fraction);
}

/** Z(ℓ₁, ℓ₂)/σ̂: equations 5, 6 and 8. */
function scaledSpread({ small, large, sigma }: Spread, length1: number, length2: number): number {
  return (Math.sqrt(small.length) * (small[length1 - 1] - large[length2 - 1])) / sigma;
}

/** Equation 11. */
export function pointVariance(lambda1: number, lambda2: number): number {
  return Math.abs(lambda1 - lambda2) / (lambda1 * lambda2);
}

/** Equations 13 and 14. */
export function averageVariance(tau0: number, lambda2: number): number {
  const rest = 1 - tau0;
  const numerator =
    lambda2 <= tau0
      ? rest ** 2 + 2 * lambda2 * (rest + Math.log(tau0))
      : 1 - tau0 ** 2 + 2 * lambda2 * (rest * Math.log(lambda2) + tau0 * Math.log(tau0));
  return numerator / (lambda2 * rest ** 2);
}

/** Equation 15. */
export function pointTest(spread: Spread, lambda1: number, lambda2: number): Outcome {
  const n = spread.small.length;
  const z = scaledSpread(spread, segmentLength(n, lambda1), segmentLength(n, lambda2));
  return normalTest(z / Math.sqrt(pointVariance(lambda1, lambda2)));
}

/** Equations 9 and 16. */
export function averageTest(spread: Spread, tau0: number, lambda2: number): Outcome {
  const n = spread.small.length;
  const skipped = segmentLength(n, tau0);
  const length2 = segmentLength(n, lambda2);
  let sum = 0;
  for (let length1 = skipped + 1; length1 <= n; length1++) sum += scaledSpread(spread, length1, length2);
  return normalTest(sum / (n - skipped) / Math.sqrt(averageVariance(tau0, lambda2)));
}
