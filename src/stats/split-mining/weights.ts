import { EigenvalueDecomposition } from 'ml-matrix';
import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { crossMoment, demeaned, type Kernel, longRunCovariance } from '../regression/long-run-variance.ts';
import { fitPairs, type RegressionSample } from '../regression/sample.ts';

/** The parts of equation 14, from the large model's fit to all the pairs. */
export interface Innovations {
  /** ε/σ̂. */
  errors: Float64Array;
  /** The same from the small model, which is the true one under the null. */
  nullErrors: Float64Array;
  /** What the small model's predictors leave of each extra one, in a basis where Σ̂ = I. */
  Z: Float64Array[];
}

export function innovationsOf(sample: RegressionSample): Innovations {
  const { X, y, n, k, small } = sample;
  const fit = fitPairs(sample);
  const [errors, nullErrors] = [k, small].map((width) => {
    const sigma = Math.sqrt(fit.residualSumOfSquares(width) / n);
    return y.map((value, p) => (value - fit.predict(X, p * k, width)) / sigma);
  });
  const Z = Array.from({ length: k - small }, () => new Float64Array(n));
  const whitened = new Float64Array(k);
  for (let p = 0; p < n; p++) {
    fit.whiten(X, p * k, whitened);
    for (let j = small; j < k; j++) Z[j - small][p] = Math.sqrt(n) * whitened[j];
  }
  return { errors, nullErrors, Z };
}

function eigenvalues(omega: number[][]): number[] {
  return new EigenvalueDecomposition(omega, { assumeSymmetric: true }).realEigenvalues
    .map((value) => Math.max(0, value))
    .sort((a, b) => b - a);
}

/** Equal weights on the horizon − 1 lags over which errors overlap. It may be indefinite. */
function overlapCovariance(scores: readonly Float64Array[], horizon: number): number[][] {
  const centred = scores.map(demeaned);
  return centred.map((a) =>
    centred.map((b) => {
      let sum = crossMoment(a, b, 0);
      for (let lag = 1; lag < horizon; lag++) sum += crossMoment(a, b, lag) + crossMoment(b, a, lag);
      return sum;
    }),
  );
}

/**
 * ρ of Theorem 2, largest first: the eigenvalues of Σ̂⁻¹Ω̂ (equations 13 and 14), which in this basis is Ω̂.
 * A kernel discounts the overlap, and the large model's residuals are smallest where a chance fit is best; both make
 * ρ too small. `restricted` takes the small model's, and equal weights wherever they give more than the kernel.
 */
export function robustWeights(
  sample: RegressionSample,
  innovations: Innovations,
  { lags, kernel, restricted }: { lags: number; kernel?: Kernel; restricted: boolean },
): number[] {
  const errors = restricted ? innovations.nullErrors : innovations.errors;
  const scores = innovations.Z.map((z) => z.map((value, p) => value * errors[p]));
  const floor = eigenvalues(longRunCovariance(scores, lags, kernel));
  const rho = restricted
    ? eigenvalues(overlapCovariance(scores, sample.horizon)).map((value, j) => Math.max(value, floor[j]))
    : floor;
  const exact = innovations.Z.every((z) =>
    z.every((value, p) => Math.abs(value * innovations.errors[p]) < 1e-7),
  );
  if (rho[0] > 1e-10 && !exact) return rho;
  throw new InputError(
    `Robust errors cannot be estimated: ${quoted(sample.target)} is fitted exactly wherever ${sample.names.slice(sample.small).join(', ')} moves.`,
  );
}
