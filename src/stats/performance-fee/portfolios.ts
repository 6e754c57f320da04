import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { periodOf, type RegressionSample, requireFullRank } from '../regression/sample.ts';
import { type Market, SIDES, type Side } from './market.ts';
import type { Settings } from './options.ts';
import { forecastSquares } from './variance-model.ts';
import { expandingWindows, rollingWindows, type Windows } from './windows.ts';

export type Scheme = Settings['scheme'];

/** Only the mixed scheme has a `varianceWindow`, and only variance models with predictors have a `varianceFloor`. */
export type Investor = Pick<
  Settings,
  'split' | 'riskAversion' | 'utility' | 'scheme' | 'varianceWindow' | 'varianceFloor' | 'weightBounds'
>;

/** One value for each pair from the split on. */
export interface Portfolio {
  weights: Float64Array;
  /** Gross: 1 + r^f + w·ep. */
  returns: Float64Array;
  /** The forecasts of the variance, and 1 where that is the floor. All 0 for the user's own weights. */
  variances: Float64Array;
  floored: Float64Array;
}

export type Portfolios = Record<Side, Portfolio>;

/** A variance this small beside the squared mean is rounding error. */
const FLAT = 1e-22;

/** T: the pairs whose target is known at the first forecast's origin. */
export function knownPairs({ horizon }: RegressionSample, split: number): number {
  return split - horizon + 1;
}

export function isAtBound(weight: number, { weightBounds }: Investor): boolean {
  return weightBounds?.includes(weight) ?? false;
}

/** Section 4: the mixed scheme fits the means on an expanding window and the variance on a short rolling one. */
function windowsOf(shape: Market, { split, scheme, varianceWindow }: Investor) {
  const ends = { first: knownPairs(shape, split), last: shape.n - shape.horizon };
  const windows = (k: number, length?: number): Windows =>
    length === undefined ? expandingWindows(k, ends) : rollingWindows(k, ends, length);
  const length = scheme === 'rolling' ? ends.first : undefined;
  const ofVariance = (k: number) => windows(k, varianceWindow ?? length);
  return {
    ofMeans: windows(shape.k, length),
    ofRival: shape.rival && windows(shape.rival.k, length),
    ofVariance: ofVariance(1),
    ofRisks: SIDES.map((side) => shape.risks?.[side]).map((risk) => risk && ofVariance(risk.k)),
  };
}

function flatTarget(market: Market, start: number, end: number): InputError {
  const where = `from ${periodOf(market, start)} to ${periodOf(market, end - 1)}`;
  return new InputError(
    `The target ${quoted(market.target)} is constant ${where}, so the weight would be infinite.`,
  );
}

type Builder = (market: Market) => Portfolios;

function emptyPortfolios(periods: number): Portfolios {
  const series = () => new Float64Array(periods);
  const empty = () => ({ weights: series(), returns: series(), variances: series(), floored: series() });
  return { benchmark: empty(), candidate: empty() };
}

/** Invests by equation 2 of McCracken and Valente (2016), w = mean/(γ·variance), with each model. */
function fittedBuilder(shape: Market, investor: Investor): Builder {
  const {
    split,
    riskAversion,
    varianceFloor = 0,
    weightBounds: [lowest, highest] = [-Infinity, Infinity],
  } = investor;
  const { ofMeans, ofRival, ofVariance, ofRisks } = windowsOf(shape, investor);
  const first = knownPairs(shape, split);
  const ones = new Float64Array(shape.n).fill(1);
  const unconditional = new Float64Array(shape.n - split);
  const portfolios = emptyPortfolios(shape.n - split);

  function forecastVariances({ risks }: Market): void {
    for (const [i, side] of SIDES.entries()) {
      const { variances, floored } = portfolios[side];
      const [risk, windows] = [risks?.[side], ofRisks[i]];
      if (!(risk && windows)) {
        variances.set(unconditional);
        continue;
      }
      forecastSquares(risk, windows, split, variances);
      for (let t = 0; t < variances.length; t++) {
        const floor = varianceFloor * unconditional[t];
        floored[t] = Number(variances[t] < floor);
        variances[t] = Math.max(variances[t], floor);
      }
    }
  }

  return (market) => {
    const { X, y, k, small, riskFree, rival } = market;
    const invest = ({ weights, returns, variances }: Portfolio, t: number, forecast: number) => {
      weights[t] = Math.min(highest, Math.max(lowest, forecast / (riskAversion * variances[t])));
      returns[t] = 1 + riskFree[split + t] + weights[t] * y[split + t];
    };
    ofVariance({ X: ones, y }, (fit, start, end) => {
      const variance = fit.residualSumOfSquares() / fit.rows;
      if (variance <= FLAT * y[start] * y[start]) throw flatTarget(market, start, end);
      unconditional[end - first] = variance;
    });
    forecastVariances(market);
    ofMeans(market, (fit, start, end) => {
      const t = end - first;
      // An expanding window that has full rank keeps it.
      if (t === 0 || start > 0) requireFullRank(market, fit, start, end);
      if (!rival) invest(portfolios.benchmark, t, fit.predict(X, (split + t) * k, small));
      invest(portfolios.candidate, t, fit.predict(X, (split + t) * k));
    });
    if (rival)
      ofRival?.(rival, (fit, start, end) => {
        const t = end - first;
        if (t === 0 || start > 0) requireFullRank(rival, fit, start, end);
        invest(portfolios.benchmark, t, fit.predict(rival.X, (split + t) * rival.k));
      });
    return portfolios;
  };
}

function ownBuilder(n: number, given: NonNullable<Market['own']>): Builder {
  const portfolios = emptyPortfolios(n);
  return ({ y, riskFree, own = given }) => {
    for (const side of SIDES) {
      const { weights, returns } = portfolios[side];
      weights.set(own[side].weights);
      for (let t = 0; t < n; t++) returns[t] = 1 + riskFree[t] + weights[t] * y[t];
    }
    return portfolios;
  };
}

/** The function returned takes any market of this shape and writes over its last answer, since every draw calls it. */
export function portfolioBuilder(shape: Market, investor: Investor): Builder {
  return shape.own ? ownBuilder(shape.n, shape.own) : fittedBuilder(shape, investor);
}
