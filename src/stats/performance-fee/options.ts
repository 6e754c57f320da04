import { z } from 'zod';
import { lagsSchema } from '../forecasts/forms.ts';
import { regressionShape } from '../regression/sample.ts';
import { splitSchema } from '../regression/splits.ts';
import { columnSchema } from '../testing/dataset.ts';
import { alphaSchema, seedSchema } from '../testing/declaration.ts';
import { shiftSchema } from '../testing/shift.ts';

const predictors = z.array(columnSchema).max(100).optional();
const own = columnSchema.optional();

export const optionsSchema = z.strictObject({
  ...regressionShape,
  target: columnSchema.describe("The risky asset's excess return, in decimals"),
  benchmarkExtra: predictors.describe(
    'Predictors that only the benchmark has, for models that are not nested',
  ),
  varianceBase: predictors.describe('Predictors of the variance in both models'),
  varianceExtra: predictors.describe('Predictors of the variance that only the candidate has'),
  varianceFloor: z
    .number()
    .min(0.001)
    .max(1)
    .optional()
    .describe(
      "The least forecast of a variance model with predictors, as a share of the window's variance; 0.2 by default",
    ),
  benchmarkWeight: own.describe("Your own benchmark: the weight that earns the same row's target"),
  candidateWeight: own.describe("Your own candidate: the weight that earns the same row's target"),
  benchmarkMean: own.describe("In place of benchmarkWeight: its forecast of the same row's target"),
  benchmarkVariance: own.describe("With benchmarkMean: its forecast of that target's variance"),
  candidateMean: own.describe("In place of candidateWeight: its forecast of the same row's target"),
  candidateVariance: own.describe("With candidateMean: its forecast of that target's variance"),
  shift: shiftSchema.describe('Apply your own weights or forecasts this many periods later than their row'),
  riskFree: columnSchema
    .optional()
    .describe(
      "The risk-free return earned over the target's period, on the same row, in decimals; 0 by default",
    ),
  split: splitSchema
    .optional()
    .describe(
      "The pairs before the first forecast, their fraction (0.5 by default), or the first forecast's period",
    ),
  riskAversion: z.number().min(0.01).max(100).default(3).describe('Relative risk aversion, γ'),
  utility: z
    .enum(['mean-variance', 'quadratic', 'power'])
    .default('mean-variance')
    .describe('How the investor values returns; power with a risk aversion of 1 is log utility'),
  scheme: z
    .enum(['recursive', 'rolling', 'mixed'])
    .default('recursive')
    .describe('An expanding window, a rolling one, or expanding for the mean and rolling for the variance'),
  varianceWindow: z
    .int()
    .min(2)
    .max(1_000_000)
    .optional()
    .describe("The pairs in the mixed scheme's window for the variance; 60 by default"),
  weightBounds: z
    .array(z.number().min(-1e6).max(1e6))
    .length(2)
    .optional()
    .describe('The least and the greatest weight on the risky asset, such as -0.5 and 1.5'),
  lags: lagsSchema.describe('Newey-West lags; by default 4, and at least horizon − 1'),
  B: z.int().min(19).max(100_000).default(999).describe('Bootstrap resamples'),
  seed: seedSchema,
  alpha: alphaSchema,
});

export type Options = z.output<typeof optionsSchema>;

/** The options, with those that depend on the data or on each other filled in. */
export type Settings = Options & { split: number; lags: number };

export function lagsOf({ lags, horizon }: Options): number {
  return lags ?? Math.max(4, horizon - 1);
}
