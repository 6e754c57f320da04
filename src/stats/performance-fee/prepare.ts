import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { fitPairs, type RegressionSample } from '../regression/sample.ts';
import { resolveSplit } from '../regression/splits.ts';
import type { Dataset } from '../testing/dataset.ts';
import type { Market } from './market.ts';
import { lagsOf, type Options, type Settings } from './options.ts';
import { ownColumns, refuseModelOptions } from './own-weights.ts';
import { knownPairs } from './portfolios.ts';
import { marketOf } from './samples.ts';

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

/** Pairs the rows and resolves the options, or says what stands in the way. */
export function prepare(data: Dataset, options: Options): { market: Market; settings: Settings } {
  checkCombinations(options);
  const { scheme, split = SPLIT, varianceWindow = VARIANCE_WINDOW, varianceFloor = VARIANCE_FLOOR } = options;
  const market = marketOf(data, options);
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
