import { type Found, notice, remedy } from '../../notices.ts';
import { errorOfP, percentText, probability, pText, quoted } from '../../wording.ts';
import { nestedHypotheses } from '../forecasts/nested-words.ts';
import { NOT_EQUALITY } from '../forecasts/reply.ts';
import { crossMoment } from '../regression/long-run-variance.ts';
import { modelNames, type RegressionSample } from '../regression/sample.ts';
import type { Figure } from '../testing/declaration.ts';
import { type Bootstrap, persistent } from './bootstrap.ts';
import type { Adjustment, Splits } from './limit.ts';
import type { Result } from './schemas.ts';
import type { Innovations } from './weights.ts';

interface Findings extends Pick<Result, 'best' | 'midpoint' | 'options'> {
  sample: RegressionSample;
  splits: Splits;
  innovations: Innovations;
  /** The one of `limit` and `resampled` that is reported. */
  adjusted: Adjustment | Bootstrap;
  limit: Adjustment;
  resampled?: Bootstrap;
}

export function hypotheses(sample: RegressionSample): Result['hypotheses'] {
  const { small, large } = modelNames(sample);
  return nestedHypotheses({ names: { benchmark: small, candidate: large, actual: quoted(sample.target) } });
}

export function conclusion({ sample, splits, best, midpoint, adjusted, options }: Findings): string {
  const { small, large } = modelNames(sample);
  const rejected = adjusted.pValue <= options.alpha;
  const verdict = rejected ? `favours ${large} over ${small}` : `does not find ${large} better than ${small}`;
  const mined = !rejected && best.pValue <= options.alpha;
  return [
    `Allowing for a search over ${splits.last - splits.first + 1} sample splits, the test ${verdict} as a forecast of ${quoted(sample.target)} at the ${percentText(options.alpha)} level (${pText(adjusted.pValue)}).`,
    ...(rejected ? [] : [NOT_EQUALITY]),
    `The best split, with forecasts from ${best.period}, has ${pText(best.pValue)} before the adjustment${mined ? ', and looks significant only if the search is ignored' : ''}.`,
    `The split at the middle, ${midpoint.period}, has ${pText(midpoint.pValue)}.`,
  ].join(' ');
}

/** The smaller mean square of the two halves, as a share of the larger. */
function varianceBalance(errors: Float64Array): number {
  const middle = errors.length >> 1;
  const halves = [errors.subarray(0, middle), errors.subarray(middle)].map((e) => crossMoment(e, e, 0));
  return Math.min(...halves) / Math.max(...halves);
}

function assumptionWarnings({ sample, splits, innovations, resampled, options }: Findings): Found {
  const { horizon, lags, errors } = options;
  const { n, first, last } = splits;
  const slow = persistent(sample, 0.95);
  return [
    horizon > 1 &&
      errors === 'homoskedastic' &&
      notice(
        'overlapping-errors',
        `Errors ${horizon} rows ahead overlap, which homoskedastic errors ignore, so the p-values are likely far too small.`,
        remedy('errors', 'allows for the overlap', 'robust'),
      ),
    horizon > 1 &&
      errors === 'robust' &&
      options.weights !== 'restricted' &&
      notice(
        'overlapping-errors',
        `Errors ${horizon} rows ahead overlap. Newey-West weights with ${lags} lags allow for only part of that, so the test tends to reject too often.`,
      ),
    horizon > 1 &&
      options.weights === 'restricted' &&
      n < 50 * horizon &&
      notice(
        'overlapping-errors',
        `Errors ${horizon} rows ahead overlap, and ${n} pairs hold only ${Math.floor(n / horizon)} that do not. With so few the test can reject too often.`,
      ),
    (n - last < 30 || first < 10 * sample.k) &&
      notice(
        'short-sample',
        `The first split leaves ${first} pairs to fit the models, and the last ${n - last} forecasts to score. The p-values rest on a large-sample approximation; consider a larger trim.`,
      ),
    slow.length > 0 &&
      !resampled &&
      notice(
        'persistent-predictor',
        `The first autocorrelation of ${slow.join(', ')} is above 0.95. The theory assumes stationary predictors, and a persistent one whose shocks move with the target's can make the test reject too often.`,
      ),
    slow.length > 0 &&
      resampled !== undefined &&
      notice(
        'persistent-predictor',
        `The first autocorrelation of ${slow.join(', ')} is above 0.95. The adjusted p-value allows for that by a bootstrap, but the p-values of single splits do not, and may be too small.`,
      ),
    varianceBalance(innovations.errors) < 0.5 &&
      notice(
        'drifting-errors',
        'The error variance is more than twice as large in one half of the sample as in the other. The theory assumes that it does not drift, with robust errors too, so the p-values may be too small or too large.',
      ),
  ];
}

function readingWarnings({ best, adjusted, limit, options }: Findings): Found {
  const { pValue, monteCarloError } = adjusted;
  return [
    pValue <= options.alpha &&
      best.statistic <= 0 &&
      notice(
        'no-gain-in-sample',
        "Even at the best split the large model's forecasts were no more accurate. The rejection concerns the model with its true coefficients, not the forecasts as made.",
      ),
    adjusted === limit &&
      limit.reached === 0 &&
      notice(
        'p-value-at-floor',
        `None of the ${options.B} simulated paths reached the statistic, so the adjusted p-value says only that the true one is about that small or smaller.`,
      ),
    adjusted !== limit &&
      pValue === 1 / (options.resamples + 1) &&
      notice(
        'p-value-at-floor',
        `None of the ${options.resamples} bootstrap samples reached the statistic, so the adjusted p-value says only that the true one is about that small or smaller.`,
      ),
    Math.abs(pValue - options.alpha) < 2 * monteCarloError &&
      notice(
        'borderline',
        `The adjusted p-value is within two Monte Carlo errors of alpha, so another seed could change the conclusion. More draws would settle it.`,
        remedy(adjusted === limit ? 'B' : 'resamples', 'says how many are made'),
      ),
  ];
}

export function warnings(findings: Findings): Found {
  return [...assumptionWarnings(findings), ...readingWarnings(findings)];
}

export function lines(result: Result): [string, string | number][] {
  return [
    ['Adjusted p-value', probability(result.adjustedPValue)],
    ['Monte Carlo error', errorOfP(result.monteCarloError)],
    ['Smallest p-value, unadjusted', probability(result.minPValue)],
    ['Best split', `${result.best.split} pairs, forecasts from ${result.best.period}`],
    ['T at the best split', result.best.statistic],
    ['p-value at the middle split', probability(result.midpoint.pValue)],
    ['Splits tried', result.path.length],
  ];
}

export function figure({ path, options }: Result): Figure {
  return {
    title: 'The p-value at each sample split, before adjusting for the search',
    x: 'First forecast',
    y: 'Unadjusted p-value',
    points: path.map(({ split, pValue, period }) => ({ x: split, y: pValue, label: period })),
    rules: [{ y: options.alpha, label: `${percentText(options.alpha)}, for a split fixed in advance` }],
  };
}
