import { z } from 'zod';
import { warned } from '../../notices.ts';
import { probability } from '../../wording.ts';
import { lossDifferential, neweyWestLags } from '../forecasts/differential.ts';
import {
  chooseForm,
  comparisonCost,
  lagsSchema,
  lossShape,
  nestedShape,
  optionsOfForm,
} from '../forecasts/forms.ts';
import { adjustedLosses, meanLosses, squaredLosses } from '../forecasts/losses.ts';
import { nestedHypotheses } from '../forecasts/nested-words.ts';
import { readForecasts, readLosses, requireBelowLength } from '../forecasts/read.ts';
import { comparisonShape } from '../forecasts/reply.ts';
import type { Dataset } from '../testing/dataset.ts';
import {
  alphaSchema,
  type Declaration,
  declareTest,
  reportShape,
  verdictShape,
} from '../testing/declaration.ts';
import { clarkWestTest } from './statistic.ts';
import { conclusion, warnings } from './words.ts';

const optionsSchema = z.strictObject({
  ...nestedShape,
  benchmarkLoss: lossShape.benchmarkLoss.describe("Loss form: the benchmark's squared errors"),
  candidateLoss: lossShape.candidateLoss.describe(
    "Loss form: the candidate's squared errors, already less the squared gap between the two forecasts",
  ),
  lags: lagsSchema.describe(
    'Newey-West lags; by default ⌊1.2·n^⅓⌋ for n forecasts, and at least horizon − 1',
  ),
  alpha: alphaSchema,
});

const resultSchema = z.object({
  ...verdictShape,
  ...comparisonShape,
  adjustedDifference: z
    .number()
    .describe("The benchmark's mean squared error less the candidate's adjusted one"),
  ...reportShape,
  options: optionsSchema.partial(),
});

function readSubject(data: Dataset, options: z.output<typeof optionsSchema>) {
  const form = chooseForm(options, ['forecast', 'regression', 'loss']);
  if (form === 'loss') {
    const subject = readLosses(data, options);
    return { ...subject, form, adjusted: subject.losses };
  }
  const subject = readForecasts(data, options, form);
  const losses = squaredLosses(subject.forecasts);
  return {
    ...subject,
    form,
    losses: subject.byPeriod(losses),
    adjusted: subject.byPeriod(adjustedLosses(subject.forecasts, losses)),
  };
}

export const clarkWest: Declaration<'clark-west', typeof optionsSchema, typeof resultSchema> = declareTest({
  name: 'clark-west',
  title: 'Clark-West test',
  question:
    'Do the extra predictors of a larger model help, once the noise of estimating them is allowed for?',
  options: optionsSchema,
  result: resultSchema,
  cost: comparisonCost,
  run(data, options) {
    const subject = readSubject(data, options);
    const { n } = subject.scored;
    const settings = {
      ...options,
      ...subject.resolved,
      lags: options.lags ?? neweyWestLags(n, options.horizon),
    };
    requireBelowLength(n, settings);
    const f = lossDifferential(subject.adjusted, subject.names);
    const outcome = clarkWestTest(f, settings.lags);
    const meanLoss = meanLosses(subject.losses);
    const adjusted = meanLosses(subject.adjusted);
    const findings = { subject, settings, outcome, meanLoss, tied: !f };
    return {
      ...outcome,
      meanLoss,
      adjustedDifference: adjusted.benchmark - adjusted.candidate,
      hypotheses: nestedHypotheses(subject),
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
    ['Adjusted difference', result.adjustedDifference],
    ['Forecasts', result.scored.n],
  ],
});
