import { type Found, notice } from '../../notices.ts';
import { percentText, pText, quoted, shareText } from '../../wording.ts';
import { demeaned, mean } from '../regression/long-run-variance.ts';
import type { AsymptoticTest } from './asymptotic.ts';
import type { BootstrapTest } from './bootstrap.ts';
import { areIdentical, type Estimate } from './fee.ts';
import { isPlainlyNested, type Market, sideNames } from './market.ts';
import type { Settings } from './options.ts';
import { isAtBound, type Scheme } from './portfolios.ts';
import { BOUND_WEIGHTS } from './preferences.ts';
import { satiation } from './utilities.ts';

export interface Findings {
  market: Market;
  settings: Settings;
  estimate: Estimate;
  asymptotic: AsymptoticTest;
  bootstrap: BootstrapTest;
}

const SMALL_SAMPLE = 350;
const SHORT_WINDOW = 20;
const HIGH_LEVERAGE = 5;
const OFTEN_FLOORED = 0.05;
/** Beyond these, the columns are more likely in percent than in decimals. */
const LARGE_DEVIATION = 0.5;
const LARGE_RATE = 0.15;

function choiceOf(market: Market): string {
  const { benchmark, candidate } = sideNames(market);
  return `to ${market.own ? 'invest in' : 'forecast'} ${quoted(market.target)} with ${candidate} instead of ${benchmark}`;
}

const candidateOf = (market: Market) => (isPlainlyNested(market) ? 'larger model' : 'candidate');

export function hypotheses(market: Market): { null: string; alternative: string } {
  const choice = choiceOf(market);
  return {
    null: `An investor would pay nothing ${choice}: the fee is at most 0.`,
    alternative: `An investor would pay a positive fee ${choice}.`,
  };
}

function verdict({ market, settings: { alpha }, asymptotic, bootstrap }: Findings): string {
  const level = `At the ${percentText(alpha)} level`;
  const both = `(asymptotic ${pText(asymptotic.pValue)}, bootstrap ${pText(bootstrap.pValue)})`;
  if (asymptotic.pValue <= alpha !== bootstrap.pValue <= alpha)
    return `${level} only one of the two tests finds the fee positive ${both}, so the evidence for the ${candidateOf(market)} is weak.`;
  if (asymptotic.pValue <= alpha)
    return `${level} the fee is significantly positive ${both}, which favours the ${candidateOf(market)}.`;
  const unproven = isPlainlyNested(market)
    ? 'the extra predictors are worthless'
    : 'the candidate is no better';
  return `${level} the fee is not significantly positive ${both}. That does not show that ${unproven}.`;
}

export function conclusion(findings: Findings): string {
  const { market, settings, estimate } = findings;
  const { benchmark, candidate } = sideNames(market);
  const target = quoted(market.target);
  if (areIdentical(estimate))
    return `In forecasting ${target}, ${candidate} and ${benchmark} hold the same portfolio throughout, so the fee is 0 and neither is favoured.`;
  const investor = `an investor with ${settings.utility} utility and risk aversion ${settings.riskAversion}`;
  const amount = shareText(Math.abs(estimate.fee));
  const payment = estimate.fee >= 0 ? 'would have paid' : 'would have had to be paid';
  return `Over ${market.n - settings.split} periods, ${investor} ${payment} ${amount} of wealth a period ${choiceOf(market)}. ${verdict(findings)}`;
}

function dataChecks({ market, settings: { horizon } }: Findings): Found {
  const deviation = Math.sqrt(mean(demeaned(market.y).map((value) => value * value)));
  return [
    deviation > LARGE_DEVIATION &&
      notice(
        'different-scale',
        `${quoted(market.target)} has a standard deviation of ${deviation.toPrecision(3)}. Returns must be in decimals, not percent.`,
      ),
    mean(market.riskFree) > LARGE_RATE &&
      notice(
        'high-risk-free-rate',
        `riskFree averages ${mean(market.riskFree).toPrecision(3)}. It must be the net return over one period, in decimals.`,
      ),
    market.n < SMALL_SAMPLE &&
      notice(
        'short-sample',
        `With ${market.n} pairs the test has little power: it seldom detects a fee that is truly positive.`,
      ),
    horizon > 1 &&
      notice(
        'overlapping-errors',
        `The test's size was studied one period ahead only. At horizon ${horizon}, the fee is for the span of one return of the target.`,
      ),
  ];
}

function portfolioChecks({ market, settings, estimate: { benchmark, candidate } }: Findings): Found {
  const { utility, riskAversion, varianceWindow = Infinity } = settings;
  const both = [benchmark, candidate];
  const leverage = Math.max(
    ...both.map(({ weights }) => weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0)),
  );
  const bounded = mean(candidate.weights.map((weight) => Number(isAtBound(weight, settings))));
  const floored = Math.max(...both.map((portfolio) => mean(portfolio.floored)));
  const peak = satiation(riskAversion);
  return [
    leverage > HIGH_LEVERAGE &&
      notice(
        'high-leverage',
        `A position reaches ${leverage.toPrecision(3)} times wealth, so a few periods may decide the fee.`,
        BOUND_WEIGHTS,
      ),
    floored > OFTEN_FLOORED &&
      notice(
        'variance-at-floor',
        `A forecast of the variance is at varianceFloor in ${Math.round(100 * floored)}% of periods, so a straight line in its predictors fits poorly and the floor sets the largest positions.`,
      ),
    bounded > 0.5 &&
      !market.own &&
      notice(
        'weight-at-bound',
        `The ${candidateOf(market)}'s weight is at a bound in ${Math.round(100 * bounded)}% of periods, and the theory assumes weights that move smoothly.`,
      ),
    utility === 'quadratic' &&
      both.some(({ returns }) => returns.some((R) => R > peak)) &&
      notice(
        'beyond-satiation',
        `Some gross returns exceed ${peak.toPrecision(3)}, beyond which quadratic utility counts a gain as a loss.`,
      ),
    varianceWindow < SHORT_WINDOW &&
      notice(
        'short-window',
        `A variance from ${varianceWindow} pairs is so noisy that the fee can be negative although the predictors help.`,
      ),
  ];
}

const OWN_WEIGHTS =
  'Your weights or forecasts are taken as data: the test says whether they paid as they were made. It leaves out the error in estimating the models behind them, so it does not test those models at their true parameters, and it is unreliable for nested models fitted on an expanding window. Nor does it allow for a search among strategies. Each value must have been known before the return on its row began.';

function overRejection(scheme: Scheme): string {
  const where = 'Where returns are predictable but the fee is 0';
  if (scheme === 'rolling')
    return `${where}, the asymptotic 5% test under the rolling scheme rejected up to 5% of the time in our simulations. McCracken and Valente did not simulate that scheme, and their design, which rejected more often under the others, may be harder than ours.`;
  return `${where}, McCracken and Valente found 5% tests to reject up to ${scheme === 'mixed' ? 16 : 9}% of the time.`;
}

function inferenceChecks({ market, settings: { B, alpha, scheme }, asymptotic, bootstrap }: Findings): Found {
  return [
    bootstrap.draws < B &&
      notice(
        'resamples-left-out',
        `${B - bootstrap.draws} of ${B} resamples have no fee (returns too extreme for the utility, or a column constant over a window) and were left out, so the bootstrap p-value may be too small.`,
      ),
    1 / (1 + bootstrap.draws) > alpha &&
      notice('too-few-resamples', `B is too small for the bootstrap to reject at ${percentText(alpha)}.`),
    !market.own &&
      Math.min(asymptotic.pValue, bootstrap.pValue) <= alpha &&
      notice('over-rejects', overRejection(scheme)),
    market.own !== undefined && notice('taken-as-given', OWN_WEIGHTS),
  ];
}

export function warnings(findings: Findings): Found {
  return [...dataChecks(findings), ...portfolioChecks(findings), ...inferenceChecks(findings)];
}
