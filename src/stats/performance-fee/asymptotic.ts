import { InputError } from '../../errors.ts';
import { normalUpperTail } from '../distributions.ts';
import type { Outcome } from '../forecasts/differential.ts';
import { longRunCovariance, mean } from '../regression/long-run-variance.ts';
import { meanEffect, varianceEffect } from './estimation-error.ts';
import { areIdentical, type Estimate } from './fee.ts';
import type { Market, Side } from './market.ts';
import type { Settings } from './options.ts';
import { type Investor, isAtBound, knownPairs, type Scheme } from './portfolios.ts';
import { utilityOf } from './utilities.ts';

export interface AsymptoticTest extends Outcome {
  standardError: number;
}

/** Gross returns are near 1, so a standard error below this is their rounding. */
const ROUNDING = 1e-14;

/** Λ₀ and Λ₁ of Theorem 1, for π = P/T. */
export function lambdas(scheme: Scheme, pi: number): [number, number] {
  if (scheme === 'rolling')
    return pi <= 1 ? [pi / 2, pi - pi ** 2 / 3] : [1 - 1 / (2 * pi), 1 - 1 / (3 * pi)];
  const lambda = 1 - Math.log1p(pi) / pi;
  return [lambda, 2 * lambda];
}

/** One portfolio's part of fₜ and of F·B·hₜ (section 4.1), in units of utility. The candidate pays the fee. */
function contribution(market: Market, investor: Investor, estimate: Estimate, side: Side) {
  const { split, riskAversion, scheme, varianceFloor = 0 } = investor;
  const { weights, returns, variances, floored } = estimate[side];
  const net = side === 'candidate' ? returns.map((R) => R - estimate.fee) : returns;
  const curve = utilityOf(investor.utility, riskAversion).curve(net, estimate.benchmark.returns);
  const slopes = net.map(curve.slope);
  const valued = { utilities: net.map(curve.value), marginalUtility: mean(slopes) };
  if (market.own) return { ...valued, effect: new Float64Array(net.length) };
  // ∂U/∂w over σ², since ∂w/∂mean = 1/(γσ²) and ∂w/∂σ² = −w/σ². A weight at its bound does not move.
  const exposures = weights.map((weight, t) =>
    isAtBound(weight, investor) ? 0 : (slopes[t] * market.y[split + t]) / variances[t],
  );
  const byMean = exposures.map((exposure) => exposure / riskAversion);
  const ofMean = meanEffect(market, side, byMean);
  // The mixed scheme's variance counts as data, not as a parameter.
  if (scheme === 'mixed') return { ...valued, effect: ofMean };
  const byVariance = exposures.map((exposure, t) => -exposure * weights[t]);
  const ofVariance = varianceEffect(market, side, byVariance, { share: varianceFloor, binds: floored });
  return { ...valued, effect: ofMean.map((effect, t) => effect + ofVariance[t]) };
}

/**
 * Theorem 1 of McCracken and Valente (2016): Ω = S_ff + 2Λ₀·FBS′_fh + Λ₁·FBS_hh·B′F′. F·B·hₜ is one number a period,
 * so two series give all three terms. Both cover the same periods and Λ₁ ≥ Λ₀², so Ω̂ is never negative.
 * The user's own weights count as data, as in Giacomini and White (2006), which leaves S_ff alone.
 */
export function asymptoticTest(market: Market, investor: Settings, estimate: Estimate): AsymptoticTest {
  if (areIdentical(estimate)) return { standardError: 0, statistic: 0, pValue: 1 };
  const small = contribution(market, investor, estimate, 'benchmark');
  const large = contribution(market, investor, estimate, 'candidate');
  const f = large.utilities.map((utility, t) => (utility - small.utilities[t]) / large.marginalUtility);
  const FBh = large.effect.map((effect, t) => (effect - small.effect[t]) / large.marginalUtility);
  const [[ff, fh], [, hh]] = longRunCovariance([f, FBh], investor.lags);
  const [lambda0, lambda1] = market.own
    ? [0, 0]
    : lambdas(investor.scheme, f.length / knownPairs(market, investor.split));
  const standardError = Math.sqrt((ff + 2 * lambda0 * fh + lambda1 * hh) / f.length);
  if (!(standardError > ROUNDING && Number.isFinite(standardError))) {
    throw new InputError(
      'The fee has no usable standard error: the two portfolios differ by a constant, or their returns are extreme. Check the target and weightBounds.',
    );
  }
  const statistic = estimate.fee / standardError;
  return { standardError, statistic, pValue: normalUpperTail(statistic) };
}
