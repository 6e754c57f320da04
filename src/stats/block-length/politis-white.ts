import { crossMoment, demeaned } from '../regression/long-run-variance.ts';

export interface BlockLengths {
  stationary: number;
  circular: number;
  /** Whether the estimate ran into its upper bound, or the autocorrelations never died out. */
  bounded: boolean;
}

/** The run of insignificant autocorrelations that marks the end of the dependence: K_N in the paper. */
const QUIET_RUN = 5;

export function lagsExamined(n: number): number {
  return Math.min(Math.ceil(Math.sqrt(n)) + 2 * QUIET_RUN, n - 1);
}

/** The flat-top window of Politis and Romano. */
function flatTop(x: number): number {
  return Math.min(1, 2 * (1 - x));
}

/**
 * The block lengths that minimise the mean squared error of a bootstrap variance: Politis and White (2004), with
 * the constant that Patton, Politis and White (2009) corrected. Each lies between 1 and min(3√n, n/3).
 */
export function optimalBlockLengths(series: Float64Array): BlockLengths {
  const n = series.length;
  if (series.every((value) => value === series[0])) return { stationary: 1, circular: 1, bounded: false };
  const x = demeaned(series);
  const R = Array.from({ length: lagsExamined(n) + 1 }, (_, lag) => crossMoment(x, x, lag));
  const threshold = 2 * Math.sqrt(Math.log10(n) / n) * R[0];
  const longest = Math.max(1, R.length - 1 - QUIET_RUN);

  let m = 1;
  while (m <= longest && R.slice(m + 1, m + 1 + QUIET_RUN).some((r) => Math.abs(r) >= threshold)) m++;
  const M = Math.max(2, Math.min(2 * m, longest));

  // The spectrum at frequency 0, and G = Σ|k|R(k), which measures its bias under blocking.
  let spectrum = R[0];
  let G = 0;
  for (let k = 1; k < M; k++) {
    spectrum += 2 * flatTop(k / M) * R[k];
    G += 2 * flatTop(k / M) * k * R[k];
  }
  const cap = Math.ceil(Math.min(3 * Math.sqrt(n), n / 3));
  const lengthFor = (D: number) =>
    G === 0 ? 1 : Math.min(cap, Math.max(1, Math.cbrt(((2 * n) / D) * (G / spectrum) ** 2)));
  const stationary = lengthFor(2);
  return { stationary, circular: lengthFor(4 / 3), bounded: stationary === cap || m > longest };
}
