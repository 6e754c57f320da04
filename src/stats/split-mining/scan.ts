import { longRunVariance } from '../regression/long-run-variance.ts';
import type { RegressionSample } from '../regression/sample.ts';
import { type Splits, standardise } from './limit.ts';
import { statisticPath } from './path.ts';
import type { Options } from './schemas.ts';
import { type Innovations, innovationsOf, robustWeights } from './weights.ts';

export interface Scan {
  T: Float64Array;
  H: Float64Array;
  /** The index of the best split. */
  at: number;
  rho: number[];
  innovations: Innovations;
}

function weightsOf(sample: RegressionSample, innovations: Innovations, options: Options): number[] {
  const { lags, kernel, varianceLags, weights } = options;
  if (lags === undefined) return innovations.Z.map(() => 1);
  const restricted = weights === 'restricted';
  const rho = robustWeights(sample, innovations, { lags, kernel, restricted });
  if (!varianceLags) return rho;
  // Ω is relative to the σ² that divides T, so a long-run σ̂² must divide both.
  const errors = restricted ? innovations.nullErrors : innovations.errors;
  const ratio = longRunVariance(errors, varianceLags, kernel);
  return rho.map((each) => each / ratio);
}

/** T and H at every split. `options.lags` is resolved: only homoskedastic errors have none. */
export function scanSplits(sample: RegressionSample, splits: Splits, options: Options): Scan {
  const T = statisticPath(sample, splits, options);
  const innovations = innovationsOf(sample);
  const rho = weightsOf(sample, innovations, options);
  const H = T.map((value, i) => standardise(value, (splits.first + i) / splits.n, rho));
  // By H, since p-values tie once they round to 0 or 1.
  let at = 0;
  for (let i = 1; i < H.length; i++) if (H[i] > H[at]) at = i;
  return { T, H, at, rho, innovations };
}

/** The largest H in units of its limit's spread, so that samples with different weights can be compared. */
export function studentised({ H, at, rho }: Scan): number {
  return H[at] / Math.hypot(...rho);
}
