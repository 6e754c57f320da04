import { z } from 'zod';
import { warned } from '../../notices.ts';
import { probability } from '../../wording.ts';
import { neweyWestLags } from '../forecasts/differential.ts';
import { chooseForm, comparisonCost, lagsSchema, nestedShape, optionsOfForm } from '../forecasts/forms.ts';
import { meanLosses } from '../forecasts/losses.ts';
import { nestedHypotheses } from '../forecasts/nested-words.ts';
import { readForecasts, requireBelowLength } from '../forecasts/read.ts';
import { comparisonShape, outcomeSchema } from '../forecasts/reply.ts';
import { unlessItFails } from '../forecasts/robust.ts';
import { KERNELS } from '../regression/long-run-variance.ts';
import {
  alphaSchema,
  type Declaration,
  declareTest,
  reportShape,
  verdictShape,
} from '../testing/declaration.ts';
import { type Comparison, compareForecasts, detectableGains, gainSchema } from './compare.ts';
import { resolveSegments, type Segments } from './segments.ts';
import { averageTest, pointTest, type Spread } from './statistics.ts';
import { conclusion, gainLines, warnings } from './words.ts';

/** Of fitting the weights, for each row. */
const GARCH_COST = 3000;

const shareSchema = z.number().min(0.01).max(1);

const optionsSchema = z.strictObject({
  ...nestedShape,
  lambda1: shareSchema.default(1).describe("The share of the benchmark's forecasts in the point statistic"),
  lambda2: shareSchema.optional().describe("The share of the candidate's forecasts; 0.9 by default"),
  tau0: z
    .number()
    .min(0.01)
    .max(0.99)
    .default(0.8)
    .describe("The average statistic runs over the benchmark's shares from this to 1"),
  averageLambda2: shareSchema
    .optional()
    .describe("The candidate's share in the average statistic; lambda2 if that is given, else (1 + tau0)/2"),
  adjusted: z
    .boolean()
    .default(true)
    .describe("Whether to take estimation noise out of the candidate's errors"),
  lags: lagsSchema.describe(
    'Newey-West lags, 0 for the homoskedastic form; by default ⌊1.2·n^⅓⌋ for n forecasts, and at least horizon − 1',
  ),
  kernel: z.enum(KERNELS).default('bartlett').describe('Weights of the autocovariances in σ̂²'),
  varianceFrom: z
    .enum(['candidate', 'benchmark'])
    .default('candidate')
    .describe('The model whose squared errors give σ̂²'),
  weights: z
    .enum(['equal', 'garch'])
    .default('equal')
    .describe(
      'garch divides squared errors by a forecast of their variance; use it when volatility clusters',
    ),
  power: z
    .number()
    .min(0.5)
    .lt(1)
    .default(0.8)
    .describe('The chance of rejecting at which the detectable gain is stated'),
  alpha: alphaSchema,
});

const pairShape = {
  point: outcomeSchema.describe('One segment for each model; the headline test'),
  average: outcomeSchema.describe("Averaged over the benchmark's segments"),
};

const resultSchema = z.object({
  ...verdictShape,
  ...pairShape,
  drift: z.object(pairShape).describe('Both statistics with the benchmark on both sides'),
  robust: z
    .object(pairShape)
    .optional()
    .describe('Both statistics with GARCH weights, where volatility clusters and the weights are equal'),
  dieboldMariano: outcomeSchema.describe('One-sided, with Bartlett weights and the same lags'),
  clarkWest: outcomeSchema.describe('With the same lags'),
  detectableGain: z
    .object({ point: gainSchema, average: gainSchema })
    .optional()
    .describe('The smallest true gain that each statistic finds with the given power; absent in format 1'),
  ...comparisonShape,
  ...reportShape,
  options: optionsSchema.partial(),
});

function bothTests(spread: Spread, { lambda1, lambda2, tau0, averageLambda2 }: Segments) {
  return { point: pointTest(spread, lambda1, lambda2), average: averageTest(spread, tau0, averageLambda2) };
}

export const nestedAccuracy: Declaration<'nested-accuracy', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'nested-accuracy',
    title: "Pitarakis's test of nested models",
    question: 'Does a larger model forecast better than the smaller one that it nests?',
    options: optionsSchema,
    result: resultSchema,
    // A robust run can double this. It is left out, so that no run is refused that a release accepted.
    cost: (data, options) =>
      comparisonCost(data, options) + (options.weights === 'garch' ? GARCH_COST * data.rows : 0),
    run(data, options) {
      const form = chooseForm(options, ['forecast', 'regression']);
      const subject = readForecasts(data, options, form);
      const { n } = subject.scored;
      const lags = options.lags ?? neweyWestLags(n, options.horizon);
      const settings = { ...options, ...subject.resolved, ...resolveSegments(n, options), lags };
      requireBelowLength(n, settings);
      const comparison = compareForecasts(subject, settings);
      const testsOf = ({ adjusted, plain }: Comparison) =>
        bothTests(options.adjusted ? adjusted : plain, settings);
      const robust =
        comparison.clustered &&
        options.weights !== 'garch' &&
        unlessItFails(
          () => testsOf(compareForecasts(subject, { ...settings, weights: 'garch' })),
          Object.values,
        );
      const figures = {
        ...testsOf(comparison),
        ...(robust && { robust }),
        drift: bothTests(comparison.drift, settings),
        dieboldMariano: comparison.dieboldMariano,
        clarkWest: comparison.clarkWest,
        meanLoss: meanLosses(comparison.losses),
        ...(options.power !== undefined && { detectableGain: detectableGains(comparison, settings) }),
      };
      const findings = { subject, settings, clustered: comparison.clustered, ...figures };
      return {
        ...figures.point,
        ...figures,
        hypotheses: nestedHypotheses(subject),
        conclusion: conclusion(findings),
        sample: subject.sample,
        scored: subject.scored,
        ...warned([...(subject.mistakes ?? []), ...warnings(findings), ...(subject.panel?.warnings() ?? [])]),
        options: optionsOfForm(settings, form),
      };
    },
    lines: (result) => [
      ['Point statistic', result.point.statistic],
      ['Point p-value', probability(result.point.pValue)],
      ['Average statistic', result.average.statistic],
      ['Average p-value', probability(result.average.pValue)],
      ['Diebold-Mariano p-value', probability(result.dieboldMariano.pValue)],
      ['Clark-West p-value', probability(result.clarkWest.pValue)],
      ["Benchmark's mean squared error", result.meanLoss.benchmark],
      ["Candidate's mean squared error", result.meanLoss.candidate],
      ...gainLines(result.detectableGain?.point, result.options.power),
      ['Forecasts', result.scored.n],
    ],
  });
