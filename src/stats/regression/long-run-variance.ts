export function mean(x: ArrayLike<number>): number {
  let sum = 0;
  for (let t = 0; t < x.length; t++) sum += x[t];
  return sum / x.length;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function demeaned(x: Float64Array): Float64Array {
  const centre = mean(x);
  const deviations = new Float64Array(x.length);
  for (let t = 0; t < x.length; t++) deviations[t] = x[t] - centre;
  return deviations;
}

/** Σ aₜ·bₜ₋lag / n, of series that are already demeaned. */
export function crossMoment(a: Float64Array, b: Float64Array, lag: number): number {
  let sum = 0;
  for (let t = lag; t < a.length; t++) sum += a[t] * b[t - lag];
  return sum / a.length;
}

/** ⌊1.2·n^⅓⌋, corrected in integers because the cube root of a cube may round down. */
export function defaultLags(n: number): number {
  const lags = Math.round(1.2 * Math.cbrt(n));
  return 125 * lags ** 3 <= 216 * n ? lags : lags - 1;
}

export const KERNELS = ['bartlett', 'parzen'] as const;
export type Kernel = (typeof KERNELS)[number];

/** The weight of lag j, at x = j/(lags + 1). */
export function kernelWeight(kernel: Kernel, x: number): number {
  if (kernel === 'bartlett') return 1 - x;
  return x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) ** 3;
}

/** Newey and West (1987). With either kernel it may be singular, but is never indefinite. */
export function longRunCovariance(
  series: readonly Float64Array[],
  lags: number,
  kernel: Kernel = 'bartlett',
): number[][] {
  const centred = series.map(demeaned);
  const matrix = centred.map(() => centred.map(() => 0));
  for (const [i, a] of centred.entries()) {
    for (const [j, b] of centred.slice(0, i + 1).entries()) {
      let sum = crossMoment(a, b, 0);
      for (let lag = 1; lag <= Math.min(lags, a.length - 1); lag++) {
        const forward = crossMoment(a, b, lag);
        sum +=
          kernelWeight(kernel, lag / (lags + 1)) * (forward + (i === j ? forward : crossMoment(b, a, lag)));
      }
      matrix[i][j] = sum;
      matrix[j][i] = sum;
    }
  }
  return matrix;
}

export function longRunVariance(x: Float64Array, lags: number, kernel?: Kernel): number {
  return longRunCovariance([x], lags, kernel)[0][0];
}
