import { z } from 'zod';
import { ndtri } from '#cephes';
import { InputError } from '../../errors.ts';
import { clarkWestTest } from '../clark-west/statistic.ts';
import { dieboldMarianoTest } from '../diebold-mariano/statistic.ts';
import { lossDifferential, type Outcome } from '../forecasts/differential.ts';
import {
  adjustedLosses,
  type Forecasts,
  type Losses,
  squaredLosses,
  variation,
} from '../forecasts/losses.ts';
import type { Subject } from '../forecasts/read.ts';
import { type Kernel, longRunVariance, mean } from '../regression/long-run-variance.ts';
import type { Segments } from './segments.ts';
import { averageVariance, pointVariance, runningMeans, type Spread } from './statistics.ts';
import { clusters, garchWeights } from './volatility.ts';

export interface Estimation {
  horizon: number;
  lags: number;
  kernel?: Kernel;
  varianceFrom?: 'benchmark' | 'candidate';
  weights?: 'equal' | 'garch';
}

/** All that does not depend on the choice of segments. */
export interface Comparison {
  losses: Losses;
  /** Of the weights in the three spreads. `losses` and the two older tests have none. */
  meanWeight: number;
  /** Whether large errors follow large errors. */
  clustered: boolean;
  plain: Spread;
  adjusted: Spread;
  /** The small model against itself, which only a drift in its errors can make significant. */
  drift: Spread;
  dieboldMariano: Outcome;
  clarkWest: Outcome;
}

export function compareForecasts(
  { forecasts, names, byPeriod }: Pick<Subject, 'names' | 'byPeriod'> & { forecasts: Forecasts },
  { horizon, lags, kernel, varianceFrom = 'candidate', weights }: Estimation,
): Comparison {
  const squared = squaredLosses(forecasts);
  const losses = byPeriod(squared);
  if (variation(losses[varianceFrom], losses.noise) !== 'varies') {
    throw new InputError(
      `The comparison is degenerate: the squared errors of ${names[varianceFrom]} are constant, so they have no variance.`,
    );
  }
  const lessNoise = byPeriod(adjustedLosses(forecasts, squared));
  const factors = weights === 'garch' ? garchWeights(losses[varianceFrom], horizon) : undefined;
  const weighted = (values: Float64Array) =>
    factors ? values.map((value, t) => value * factors[t]) : values;
  const sigmaOf = (values: Float64Array) => Math.sqrt(longRunVariance(weighted(values), lags, kernel));
  const small = runningMeans(weighted(losses.benchmark));
  // σ̂ comes from unadjusted errors over all the forecasts, as in the author's code.
  const sigma = sigmaOf(losses[varianceFrom]);
  // Constant squared errors cannot drift: an infinite σ̂ makes those statistics 0 instead of 0/0.
  const steady = variation(losses.benchmark, losses.noise) !== 'varies';
  const ownSigma = steady ? Infinity : sigmaOf(losses.benchmark);
  const { statistic, pValue } = dieboldMarianoTest(lossDifferential(losses, names), {
    horizon,
    lags,
    variance: 'bartlett',
    alternative: 'greater',
  });
  return {
    losses,
    meanWeight: factors ? mean(factors) : 1,
    clustered: clusters(losses[varianceFrom], horizon),
    plain: { small, large: runningMeans(weighted(losses.candidate)), sigma },
    adjusted: { small, large: runningMeans(weighted(lessNoise.candidate)), sigma },
    drift: { small, large: small, sigma: ownSigma },
    dieboldMariano: { statistic, pValue },
    clarkWest: clarkWestTest(lossDifferential(lessNoise, names), lags),
  };
}

/** A fall in mean squared error, and that fall as a share of the small model's: an out-of-sample R². */
export const gainSchema = z.object({
  meanSquaredError: z.number().describe('The fall in mean squared error'),
  share: z.number().describe("That fall as a share of the small model's mean squared error"),
});
export type Gain = z.output<typeof gainSchema>;

/**
 * Corollary 1 of Pitarakis (2023), solved for the gain. Where the extra predictors lower the mean squared error by Δ,
 * equations 17 and 18 read ψ = √n·Δ/(σ√v), and the power is Φ(ψ − q_α). The adjustment doubles ψ (Corollary 3).
 */
export function detectableGains(
  { losses, plain, meanWeight }: Comparison,
  settings: Segments & { alpha: number; power: number; adjusted: boolean },
): { point: Gain; average: Gain } {
  const { lambda1, lambda2, tau0, averageLambda2, alpha, power, adjusted } = settings;
  const psi = Math.max(0, ndtri(power) - ndtri(alpha)) / (adjusted ? 2 : 1);
  const gainAt = (variance: number) => {
    const gain = (psi * plain.sigma * Math.sqrt(variance / plain.small.length)) / meanWeight;
    return { meanSquaredError: gain * losses.unit, share: gain / (mean(losses.candidate) + gain) };
  };
  return {
    point: gainAt(pointVariance(lambda1, lambda2)),
    average: gainAt(averageVariance(tau0, averageLambda2)),
  };
}
