import { z } from 'zod';
import { studyColumnsSchema } from '../../../api/study-columns.ts';
import { costSchema, positiveSchema } from '../../../ledger/forward/definition.ts';
import { FORWARD_LIMITS } from '../../../ledger/forward/limits.ts';
import { FORWARD_INPUTS, FORWARD_MEASURES } from '../../../stats/forward/study.ts';
import { columnSchema, gapsSchema } from '../../../stats/testing/dataset.ts';
import { reportShape, verdictShape } from '../../../stats/testing/declaration.ts';
import { panelShape } from '../../../stats/testing/panel.ts';
import { shiftSchema } from '../../../stats/testing/shift.ts';

export const optionsSchema = z.strictObject({
  input: z.enum(FORWARD_INPUTS).describe("What the models' columns hold. Positions are weights"),
  measure: z.enum(FORWARD_MEASURES).optional().describe('By default mse for forecasts, and mean for weights'),
  target: columnSchema.describe('The column that is forecast, or the simple returns that weights earn'),
  benchmark: columnSchema
    .optional()
    .describe("The benchmark's column. For weights the default is to buy and hold"),
  quantile: panelShape.quantile,
  cost: costSchema
    .optional()
    .describe('For weights: the fraction lost on each unit traded; 0.001 is ten basis points'),
  riskFree: studyColumnsSchema.shape.riskFree,
  gaps: gapsSchema,
  reach: positiveSchema
    .optional()
    .describe(
      "The worst move allowed for: for mse, the benchmark's largest error; for weights, the largest return",
    ),
  horizon: z
    .int()
    .min(1)
    .max(FORWARD_LIMITS.horizon)
    .default(1)
    .describe('How many rows ahead the predictions look'),
  shift: shiftSchema,
  averageOver: panelShape.averageOver.describe(
    'In a panel, the columns that name the series: losses are averaged across them, and weights make one portfolio',
  ),
  relative: panelShape.relative.describe(
    "In a panel, divide each series' losses by the benchmark's mean loss on it so far",
  ),
  assets: panelShape.assets,
  seats: z.int().min(1).optional().describe('How many models to allow for; by default, those in the table'),
});
export type Options = z.output<typeof optionsSchema>;

export const resultSchema = z.object({
  evidence: z
    .number()
    .describe('What one unit has grown to by betting on the models; 20 or more is significant'),
  entrants: z.array(
    z.object({
      name: z.string(),
      total: z.number().describe('The sum of its advantages over the benchmark'),
      advantage: z.number().describe('Their mean'),
      evidence: z.number(),
      adjustedPValue: z.number(),
    }),
  ),
  firstSignificant: z
    .string()
    .nullable()
    .describe('The first period after which the p-value was at most 0.05'),
  path: z
    .array(z.object({ round: z.int(), period: z.string(), evidence: z.number() }))
    .describe('The evidence after up to 200 evenly spaced rounds, which count from 0'),
  ...verdictShape,
  statistic: z.number().describe('The evidence again, under the name that other tests use'),
  ...reportShape,
  options: optionsSchema,
});
export type Result = z.output<typeof resultSchema>;
