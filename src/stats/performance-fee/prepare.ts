import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { fitPairs, type RegressionSample, regressionSample } from '../regression/sample.ts';
import { resolveSplit } from '../regression/splits.ts';
import type { Dataset } from '../testing/dataset.ts';
import { columnOf, type Term } from '../testing/dataset.ts';
import { shiftColumns } from '../testing/shift.ts';
import type { Market } from './market.ts';
import { lagsOf, type Options, type Settings } from './options.ts';
import { ownColumns, ownWeights, refuseModelOptions } from './own-weights.ts';
import { knownPairs } from './portfolios.ts';

const FEWEST_FORECASTS = 8;
const SPLIT = 0.5;
const VARIANCE_WINDOW = 60;
const VARIANCE_FLOOR = 0.2;
/** The share of the target's squares below which residuals are rounding error. */
const PERFECT = 1e-22;

function checkModels({ extra, benchmarkExtra = [], varianceExtra = [] }: Options): void {
  if (extra.length + benchmarkExtra.length + varianceExtra.length === 0)
    throw new InputError(
      'extra must name at least one predictor, unless varianceExtra or benchmarkExtra does, or you give your own weights or forecasts.',
    );
  const shared = extra.find((name) => benchmarkExtra.includes(name));
  if (shared !== undefined)
    throw new InputError(
      `${quoted(shared)} is in both extra and benchmarkExtra. What both models have belongs in base.`,
    );
}

function checkCombinations(options: Options): void {
  const { target, riskFree, scheme, varianceWindow, weightBounds, varianceBase, varianceExtra } = options;
  if (ownColumns(options).length > 0) refuseModelOptions(options);
  else checkModels(options);
  if (options.shift && ownColumns(options).length === 0)
    throw new InputError('shift: moves your own weights or forecasts. Predictors are lagged by horizon.');
  if (options.shift && ownColumns(options).some((name) => name === target || name === riskFree))
    throw new InputError('shift: the target and the risk-free rate cannot also be a weight or a forecast.');
  if (options.varianceFloor !== undefined && !varianceBase?.length && !varianceExtra?.length)
    throw new InputError('varianceFloor needs predictors of the variance, in varianceBase or varianceExtra.');
  if (riskFree === target)
    throw new InputError(`riskFree and target are the same column, ${quoted(target)}.`);
  if (varianceWindow !== undefined && scheme !== 'mixed')
    throw new InputError(`varianceWindow belongs to the mixed scheme, and scheme is ${scheme}.`);
  if (weightBounds && weightBounds[0] >= weightBounds[1])
    throw new InputError(
      `weightBounds must be a lower bound and then a higher, not ${weightBounds.join(', ')}.`,
    );
}

function checkWindows(market: Market, { split, varianceWindow = 0 }: Settings): void {
  const known = Math.max(0, knownPairs(market, split));
  const ofVariance = market.risks?.candidate?.k ?? 0;
  const k = Math.max(market.k, market.rival?.k ?? 0, ofVariance);
  if (known <= k)
    throw new InputError(
      `split comes too early: ${known} pairs are known by then, and ${k} coefficients need more.`,
    );
  if (varianceWindow > 0 && varianceWindow <= ofVariance)
    throw new InputError(`varianceWindow is ${varianceWindow}, and ${ofVariance} coefficients need more.`);
  if (varianceWindow > known)
    throw new InputError(
      `varianceWindow is ${varianceWindow}, but only ${known} pairs are known at the split.`,
    );
}

function checkForecasts(forecasts: number, lags: number): void {
  if (forecasts < FEWEST_FORECASTS)
    throw new InputError(
      `split leaves too few rows: ${forecasts} forecasts, and the test needs ${FEWEST_FORECASTS}.`,
    );
  if (lags >= forecasts)
    throw new InputError(`lags is ${lags}, and must be below the ${forecasts} forecasts.`);
}

function requireNoise(sample: RegressionSample): void {
  const squares = sample.y.reduce((sum, value) => sum + value * value, 0);
  if (fitPairs(sample).residualSumOfSquares() > PERFECT * squares) return;
  throw new InputError(
    `The predictors fit ${quoted(sample.target)} perfectly, so the return carries no risk.`,
  );
}

/** Every column that any part of the market reads, so that all parts cover the same pairs. */
function termsOf(options: Options): Term[] {
  const { target, riskFree, arLags, horizon, base, extra } = options;
  const { benchmarkExtra = [], varianceBase = [], varianceExtra = [] } = options;
  const predictors = [...base, ...extra, ...benchmarkExtra, ...varianceBase, ...varianceExtra];
  return [
    ...Array.from({ length: arLags }, (_, j) => ({ column: target, lag: horizon + j })),
    ...predictors.map((column) => ({ column, lag: horizon })),
    ...[riskFree ?? [], ownColumns(options)].flat().map((column) => ({ column, lag: 0 })),
  ];
}

function marketOf(data: Dataset, options: Options): Market {
  const { riskFree, benchmarkExtra = [], varianceBase = [], varianceExtra = [] } = options;
  const terms = termsOf(options);
  const sample = regressionSample(data, options, terms);
  const { start, n } = sample;
  const market: Market = {
    ...sample,
    riskFree: riskFree === undefined ? new Float64Array(n) : columnOf(data, riskFree).slice(start, start + n),
  };
  const risk = (base: string[]): RegressionSample | undefined =>
    base.length > 0
      ? regressionSample(data, { ...options, base, extra: [], arLags: 0, intercept: true }, terms)
      : undefined;
  const candidate = risk([...varianceBase, ...varianceExtra]);
  if (candidate) market.risks = { benchmark: risk(varianceBase), candidate };
  if (benchmarkExtra.length > 0)
    market.rival = regressionSample(data, { ...options, extra: benchmarkExtra }, terms);
  if (ownColumns(options).length > 0)
    market.own = {
      benchmark: ownWeights(sample, options, 'benchmark'),
      candidate: ownWeights(sample, options, 'candidate'),
    };
  return market;
}

/** Pairs the rows and resolves the options, or says what stands in the way. */
export function prepare(data: Dataset, options: Options): { market: Market; settings: Settings } {
  checkCombinations(options);
  const { scheme, split = SPLIT, varianceWindow = VARIANCE_WINDOW, varianceFloor = VARIANCE_FLOOR } = options;
  const market = marketOf(shiftColumns(data, ownColumns(options), options), options);
  const settings = {
    ...options,
    ...(scheme === 'mixed' && { varianceWindow }),
    ...(market.risks && { varianceFloor }),
    split: market.own ? 0 : resolveSplit(market, split),
    lags: lagsOf(options),
  };
  if (!market.own) checkWindows(market, settings);
  checkForecasts(market.n - settings.split, settings.lags);
  requireNoise(market);
  if (market.rival) requireNoise(market.rival);
  return { market, settings };
}
