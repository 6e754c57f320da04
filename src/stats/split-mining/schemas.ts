import { z } from 'zod';
import { lagsSchema } from '../forecasts/forms.ts';
import { KERNELS } from '../regression/long-run-variance.ts';
import { regressionShape } from '../regression/sample.ts';
import { columnSchema } from '../testing/dataset.ts';
import { alphaSchema, reportShape, seedSchema, verdictShape } from '../testing/declaration.ts';

export const optionsSchema = z.strictObject({
  ...regressionShape,
  extra: z
    .array(columnSchema)
    .max(500)
    .describe('Predictors that only the large model has; at least one, and at most 100 without factors'),
  factors: z
    .int()
    .min(1)
    .max(20)
    .optional()
    .describe('Replaces extra by this many of its principal components, extracted recursively'),
  factorRows: z
    .int()
    .min(2)
    .max(1_000_000)
    .optional()
    .describe('Rows behind the first principal components; by default 120'),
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
  lags: lagsSchema.describe(
    'Newey-West lags for robust errors; by default ⌊1.2·n^⅓⌋, and at least horizon − 1',
  ),
  weights: z
    .enum(['restricted', 'unrestricted'])
    .default('restricted')
    .describe(
      "For robust errors: ρ from the small model's residuals with any overlap counted in full, or from the large model's",
    ),
  kernel: z
    .enum(KERNELS)
    .default('bartlett')
    .describe('Weighs the lags of robust errors and of varianceLags'),
  varianceLags: lagsSchema.describe(
    'Newey-West lags for σ̂² in T(λ); by default none, which gives the mean squared error',
  ),
  bootstrap: z
    .enum(['auto', 'always', 'never'])
    .default('auto')
    .describe(
      'Whether a bootstrap under the null must also reject; auto with robust errors, beyond horizon 1 or when an extra predictor is persistent',
    ),
  resamples: z.int().min(99).max(100_000).default(999).describe("The bootstrap's samples"),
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
  bootstrap: z
    .object({
      pValue: verdictShape.pValue,
      limitPValue: verdictShape.pValue.describe('From the Brownian paths alone'),
    })
    .optional()
    .describe('Present when the bootstrap ran; adjustedPValue is then the larger of the two'),
  path: z.array(pointSchema),
  ...reportShape,
  options: optionsSchema,
});

export type Options = z.output<typeof optionsSchema>;
export type Result = z.output<typeof resultSchema>;
