import { InputError } from '../../errors.ts';
import { warned } from '../../notices.ts';
import { neweyWestLags } from '../forecasts/differential.ts';
import { Random } from '../random.ts';
import { periodOf, type RegressionSample, regressionSample } from '../regression/sample.ts';
import { roundHalfUp } from '../regression/splits.ts';
import type { Dataset } from '../testing/dataset.ts';
import { type Declaration, declareTest } from '../testing/declaration.ts';
import { bootstrap, limitIsDoubtful } from './bootstrap.ts';
import { cost } from './cost.ts';
import { DEFAULT_FACTOR_ROWS, withFactors } from './factors.ts';
import { adjust, simulateLargest } from './limit.ts';
import { scanSplits, splitsOf, studentised } from './scan.ts';
import { type Options, optionsSchema, type Result, resultSchema } from './schemas.ts';
import { upperTail } from './tail.ts';
import { conclusion, figure, hypotheses, lines, warnings } from './words.ts';

/** Homoskedastic errors have no lags. */
function resolveLags(n: number, { errors, lags, horizon }: Options): number | undefined {
  if (errors === 'homoskedastic') {
    if (lags !== undefined)
      throw new InputError('lags: only robust errors use lags, not homoskedastic ones.');
    return undefined;
  }
  if (lags !== undefined && lags >= n) throw new InputError(`lags: ${lags} must be below the ${n} pairs.`);
  return lags ?? neweyWestLags(n, horizon);
}

const MOST_PREDICTORS = 100;

function sampleOf(data: Dataset, options: Options): RegressionSample {
  const { extra, factors, factorRows } = options;
  if (extra.length === 0)
    throw new InputError('extra: name at least one predictor for the large model to add.');
  if (factors !== undefined) {
    const made = withFactors(data, options, factors);
    return regressionSample(made.data, { ...options, extra: made.extra });
  }
  if (factorRows !== undefined) throw new InputError('factorRows: applies only with factors.');
  if (extra.length > MOST_PREDICTORS)
    throw new InputError(`extra: name at most ${MOST_PREDICTORS} predictors, or reduce them with factors.`);
  return regressionSample(data, options);
}

function resolve(n: number, options: Options): Options {
  const { varianceLags, factors, factorRows = DEFAULT_FACTOR_ROWS } = options;
  if (varianceLags !== undefined && varianceLags >= n)
    throw new InputError(`varianceLags: ${varianceLags} must be below the ${n} pairs.`);
  const lags = resolveLags(n, options);
  return { ...options, ...(lags !== undefined && { lags }), ...(factors !== undefined && { factorRows }) };
}

function run(data: Dataset, given: Options): Result {
  const sample = sampleOf(data, given);
  const splits = splitsOf(sample, given.trim);
  const { n, first } = splits;
  const options = resolve(n, given);
  const { T, H, at, rho, innovations } = scanSplits(sample, splits, options);
  const path = Array.from(T, (statistic, i) => ({
    split: first + i,
    period: periodOf(sample, first + i),
    statistic,
    pValue: upperTail(H[i], rho),
  }));
  const draws = simulateLargest(splits, rho, options.B, new Random(options.seed));
  const limit = adjust(draws, { H: H[at], minPValue: path[at].pValue, splits: path.length });
  const resampled =
    options.bootstrap === 'always' ||
    (options.bootstrap === 'auto' && options.errors === 'robust' && limitIsDoubtful(sample))
      ? bootstrap(
          sample,
          (drawn) => studentised(scanSplits(drawn, splits, options)),
          options.resamples,
          new Random(`signs ${options.seed}`),
        )
      : undefined;
  // Each rests on assumptions that the other does without, so a rejection needs both.
  const adjusted = resampled && resampled.pValue > limit.pValue ? resampled : limit;

  const chosen = { best: path[at], midpoint: path[roundHalfUp(n / 2) - first] };
  const findings = { sample, splits, innovations, adjusted, limit, resampled, ...chosen, options };
  return {
    statistic: H[at],
    pValue: adjusted.pValue,
    minPValue: chosen.best.pValue,
    adjustedPValue: adjusted.pValue,
    monteCarloError: adjusted.monteCarloError,
    ...chosen,
    rho,
    ...(resampled && { bootstrap: { pValue: resampled.pValue, limitPValue: limit.pValue } }),
    hypotheses: hypotheses(sample),
    conclusion: conclusion(findings),
    sample: sample.report,
    ...warned(warnings(findings)),
    options,
    path,
  };
}

export const splitMining: Declaration<'split-mining', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'split-mining',
    title: "Hansen and Timmermann's test over all sample splits",
    question: 'Does a larger model still forecast better, allowing for the choice of the best sample split?',
    options: optionsSchema,
    result: resultSchema,
    cost,
    run,
    lines,
    figure,
  });
