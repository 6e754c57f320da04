/** The broken line through the points (xs, ys), xs ascending, at an x within their range. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  let i = 1;
  while (i < xs.length - 1 && xs[i] < x) i++;
  return ys[i - 1] + ((x - xs[i - 1]) / (xs[i] - xs[i - 1])) * (ys[i] - ys[i - 1]);
}

/** Where a falling p-value reaches alpha, by bisection. */
export function criticalValue(pValue: (statistic: number) => number, alpha: number, lowest = 0): number {
  let [low, high] = [lowest, 4096];
  for (let step = 0; step < 48; step++) {
    const middle = (low + high) / 2;
    if (pValue(middle) > alpha) low = middle;
    else high = middle;
  }
  return high;
}

// These run at every break date on matrices of a few entries, so they work in place on flat arrays.

/** Overwrites the lower triangle of A with L, where LL′ = A. Returns the first row whose pivot is not above `floor`, or −1. */
export function cholesky(A: Float64Array, p: number, floor: number): number {
  for (let i = 0; i < p; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = A[i * p + j];
      for (let m = 0; m < j; m++) rest -= A[i * p + m] * A[j * p + m];
      if (j === i && !(rest > floor)) return i;
      A[i * p + j] = j === i ? Math.sqrt(rest) : rest / A[j * p + j];
    }
  }
  return -1;
}

/** Overwrites B, of p rows, with L⁻¹B. */
export function solveLower(L: Float64Array, p: number, B: Float64Array): void {
  const width = B.length / p;
  for (let i = 0; i < p; i++) {
    for (let j = 0; j < width; j++) {
      let rest = B[i * width + j];
      for (let m = 0; m < i; m++) rest -= L[i * p + m] * B[m * width + j];
      B[i * width + j] = rest / L[i * p + i];
    }
  }
}
