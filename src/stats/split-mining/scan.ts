import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import {
  crossMoment,
  demeaned,
  type Kernel,
  kernelWeight,
  longRunVariance,
} from '../regression/long-run-variance.ts';
import { recursiveForecasts } from '../regression/recursive.ts';
import type { RegressionSample } from '../regression/sample.ts';
import { periodOf } from '../regression/sample.ts';
import { trimmedSplits } from '../regression/splits.ts';
import { type Splits, standardise } from './limit.ts';
import type { Options } from './schemas.ts';
import { type Innovations, innovationsOf, robustWeights } from './weights.ts';

export function splitsOf({ n, k, horizon }: RegressionSample, trim: number): Splits {
  const { first, last } = trimmedSplits(n, trim);
  if (first > last) throw new InputError(`trim: ${trim} leaves no split among ${n} pairs.`);
  if (first < k + horizon) {
    throw new InputError(
      `There are too few rows for trim ${trim}: the first split comes after ${first} of ${n} pairs, and ${k} coefficients at horizon ${horizon} need ${k + horizon}. Raise trim or add rows.`,
    );
  }
  return { n, first, last };
}

/** A mean squared error below this is rounding, whether the target's level or its variation sets the scale. */
function roundingLevel(y: Float64Array): number {
  const deviations = demeaned(y);
  return 1e-26 * crossMoment(y, y, 0) + 1e-18 * crossMoment(deviations, deviations, 0);
}

/**
 * T(λ) of equation 10 at every split. A recursive forecast does not depend on where scoring starts, so one run of
 * forecasts, summed from the end, serves them all. σ̂² is the large model's mean squared error from the split on,
 * plus, with `varianceLags`, their weighted autocovariances about zero (the paper's footnote 3).
 */
export function statisticPath(
  sample: RegressionSample,
  { n, first, last }: Splits,
  { varianceLags = 0, kernel = 'bartlett' }: { varianceLags?: number; kernel?: Kernel } = {},
): Float64Array {
  const { actual, small, large } = recursiveForecasts(sample, first);
  const rounding = roundingLevel(sample.y);
  const path = new Float64Array(last - first + 1);
  let gain = 0;
  let squares = 0;
  for (let split = n - 1; split >= first; split--) {
    const i = split - first;
    const loss = (actual[i] - large[i]) ** 2;
    gain += (actual[i] - small[i]) ** 2 - loss;
    squares += loss;
    for (let lag = 1; lag <= varianceLags && split + lag < n; lag++) {
      const product = (actual[i] - large[i]) * (actual[i + lag] - large[i + lag]);
      squares += 2 * kernelWeight(kernel, lag / (varianceLags + 1)) * product;
    }
    if (split > last) continue;
    const variance = squares / (n - split);
    if (variance <= rounding) {
      throw new InputError(
        `The large model forecasts ${quoted(sample.target)} perfectly from ${periodOf(sample, split)} on, so its errors have no variance.`,
      );
    }
    path[i] = gain / variance;
  }
  return path;
}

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
