import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { remedy, warned } from '../../notices.ts';
import { probability } from '../../wording.ts';
import { lossDifferential } from '../forecasts/differential.ts';
import {
  chooseForm,
  comparisonCost,
  errorShape,
  forecastShape,
  lagsSchema,
  lossShape,
  nestedShape,
  optionsOfForm,
} from '../forecasts/forms.ts';
import { meanLosses } from '../forecasts/losses.ts';
import { directionMistakes } from '../forecasts/mistakes.ts';
import { readErrors, readForecasts, readLosses, requireBelowLength } from '../forecasts/read.ts';
import { comparisonShape, outcomeSchema } from '../forecasts/reply.ts';
import { unlessItFails } from '../forecasts/robust.ts';
import { type Dataset, rangeShape } from '../testing/dataset.ts';
import {
  alphaSchema,
  type Declaration,
  declareTest,
  reportShape,
  verdictShape,
} from '../testing/declaration.ts';
import { checkPanelOptions, fixedQuantile, quantileSchema } from '../testing/panel.ts';
import { autoLags, correlatedBeyond, effectiveRows, mostAutoLags } from './lags.ts';
import { LOSS_NAMES, lossesOf } from './losses.ts';
import { dieboldMarianoTest, type Settings } from './statistic.ts';
import { conclusion, hypotheses, warnings } from './words.ts';

const varianceSchema = z.enum(['acf', 'bartlett']);

const optionsSchema = z.strictObject({
  ...forecastShape,
  ...errorShape,
  ...lossShape,
  loss: z
    .enum(LOSS_NAMES)
    .optional()
    .describe('Forecast and error forms: how a forecast is scored; squared by default'),
  quantile: quantileSchema,
  horizon: nestedShape.horizon,
  alternative: z
    .enum(['two-sided', 'greater', 'less'])
    .default('two-sided')
    .describe('greater: the candidate is more accurate; less: the benchmark is'),
  variance: varianceSchema
    .default('acf')
    .describe('Weights of the autocovariances: equal (acf) or falling (bartlett)'),
  lags: z
    .union([lagsSchema.unwrap(), z.literal('auto')], 'must be a whole number from 0 to 100000, or auto')
    .optional()
    .describe('Autocovariances in the variance; horizon − 1 by default, and auto chooses from the data'),
  ...rangeShape,
  alpha: alphaSchema,
});

const resultSchema = z.object({
  ...verdictShape,
  ...comparisonShape,
  degreesOfFreedom: z.int(),
  varianceUsed: varianceSchema.describe('bartlett also when the acf estimate was not positive'),
  robust: outcomeSchema
    .extend({ lags: z.int() })
    .optional()
    .describe('The test with automatic lags, where the losses are autocorrelated beyond the lags in use'),
  ...reportShape,
  options: optionsSchema.partial(),
});

function readSubject(data: Dataset, options: z.output<typeof optionsSchema>) {
  const form = chooseForm(options, ['forecast', 'error', 'loss']);
  if ((options.loss === 'pinball') !== (options.quantile !== undefined))
    throw new InputError('The loss pinball and the option quantile go together.');
  checkPanelOptions(options, options.loss);
  if (form === 'loss') {
    if (options.loss)
      throw new InputError('The option loss scores forecasts, and has no use with ready losses.');
    return { ...readLosses(data, options), form, loss: undefined };
  }
  const { loss = 'squared' } = options;
  if (form === 'error' && (loss === 'direction' || loss === 'qlike'))
    throw new InputError(
      `The loss ${loss} cannot be found from errors alone. Give actual, benchmark and candidate.`,
    );
  const subject = form === 'error' ? readErrors(data, options) : readForecasts(data, options, form);
  const losses = lossesOf(subject, loss, subject.panel?.quantiles ?? fixedQuantile(options));
  const absolute = remedy('loss', 'scores by it', 'absolute');
  const mistakes = [
    ...(subject.mistakes ?? []),
    ...(loss === 'direction' ? directionMistakes(subject.forecasts.actual, absolute) : []),
  ];
  return { ...subject, form, loss, mistakes, losses: subject.byPeriod(losses) };
}

/** On more rows, automatic lags could pass the limit on cost, and a run that did not ask for them must not be refused. */
const MOST_ROWS_FOR_ROBUST = 1e6;

/** The test with automatic lags, if those are more than the lags in use. */
function withMoreLags(d: Float64Array | undefined, settings: Settings) {
  const lags = autoLags(d, settings);
  if (lags <= settings.lags) return undefined;
  const outcome = unlessItFails(
    () => dieboldMarianoTest(d, { ...settings, lags }),
    (found) => [found],
  );
  return outcome && { statistic: outcome.statistic, pValue: outcome.pValue, lags };
}

export const dieboldMariano: Declaration<'diebold-mariano', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'diebold-mariano',
    title: 'Diebold-Mariano test',
    question: 'Is one of two given forecasts more accurate than the other?',
    options: optionsSchema,
    result: resultSchema,
    cost: (data, { lags, ...options }) =>
      comparisonCost(data, {
        ...options,
        lags: lags === 'auto' ? options.horizon + mostAutoLags(data.rows) : lags,
      }),
    run(data, options) {
      const subject = readSubject(data, options);
      const d = lossDifferential(subject.losses, subject.names);
      const lags = options.lags === 'auto' ? autoLags(d, options) : (options.lags ?? options.horizon - 1);
      const settings = { ...options, loss: subject.loss, lags };
      requireBelowLength(subject.scored.n, settings);
      const outcome = dieboldMarianoTest(d, settings);
      const correlated = !!d && correlatedBeyond(d, lags);
      const robust = correlated && d.length <= MOST_ROWS_FOR_ROBUST ? withMoreLags(d, settings) : undefined;
      const findings = {
        subject,
        settings,
        outcome,
        tied: !d,
        correlated,
        robust,
        effectiveRows: d ? effectiveRows(d) : Infinity,
      };
      return {
        ...outcome,
        degreesOfFreedom: subject.scored.n - 1,
        ...(robust && { robust }),
        meanLoss: meanLosses(subject.losses),
        hypotheses: hypotheses(findings),
        conclusion: conclusion(findings),
        sample: subject.sample,
        scored: subject.scored,
        ...warned([...(subject.mistakes ?? []), ...warnings(findings), ...(subject.panel?.warnings() ?? [])]),
        options: optionsOfForm(settings, subject.form),
      };
    },
    lines: (result) => [
      ['Statistic', result.statistic],
      ['p-value', probability(result.pValue)],
      ["Benchmark's mean loss", result.meanLoss.benchmark],
      ["Candidate's mean loss", result.meanLoss.candidate],
      ['Forecasts', result.scored.n],
    ],
  });
