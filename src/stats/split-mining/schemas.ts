import { z } from 'zod';
import { regressionShape } from '../regression/sample.ts';
import { columnSchema } from '../testing/dataset.ts';
import { alphaSchema, reportShape, seedSchema, verdictShape } from '../testing/declaration.ts';

export const optionsSchema = z.strictObject({
  ...regressionShape,
  extra: z.array(columnSchema).max(100).describe('Predictors that only the large model has; at least one'),
  trim: z
    .number()
    .min(0.01)
    .lt(0.5)
    .default(0.1)
    .describe('The share of the pairs at each end in which no split is tried'),
  errors: z
    .enum(['robust', 'homoskedastic'])
    .default('robust')
    .describe('Whether to allow for heteroskedastic and overlapping errors'),
  lags: z
    .int()
    .min(0)
    .max(100_000)
    .optional()
    .describe('Newey-West lags for robust errors; by default ⌊1.2·n^⅓⌋, and at least horizon − 1'),
  B: z.int().min(100).max(1_000_000).default(10_000).describe('Brownian paths behind the adjusted p-value'),
  seed: seedSchema,
  alpha: alphaSchema,
});

const pointSchema = z.object({
  split: z.int().describe('Pairs before the first forecast'),
  period: z.string().describe("The first forecast's period, or its row"),
  statistic: z.number().describe('T(λ); positive when the large model was the more accurate'),
  pValue: verdictShape.pValue.describe('Valid only for a split that was fixed in advance'),
});

export const resultSchema = z.object({
  ...verdictShape,
  statistic: z.number().describe('The largest H(λ), which is T(λ) on a scale that all splits share'),
  minPValue: verdictShape.pValue.describe('The smallest on the path; not a valid p-value'),
  adjustedPValue: verdictShape.pValue.describe('Allows for the search over splits; the same as pValue'),
  monteCarloError: z.number().describe('The standard error of adjustedPValue'),
  best: pointSchema.describe('The split with the smallest p-value'),
  midpoint: pointSchema.describe('The split at λ = 0.5'),
  rho: z.array(z.number()).describe('The weights of the limit, one for each extra predictor'),
  path: z.array(pointSchema),
  ...reportShape,
  options: optionsSchema,
});

export type Options = z.output<typeof optionsSchema>;
export type Result = z.output<typeof resultSchema>;
