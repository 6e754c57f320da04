import { z } from 'zod';
import { measureSchema } from '../../ledger/settings.ts';
import { warnedShape } from '../../notices.ts';
import { indexSchema } from '../common.ts';
import { unitSchema } from '../verdict.ts';
import { modelRowSchema } from './models.ts';

export const modelParamsSchema = z.object({
  number: indexSchema.describe("The model's place among the counted models, from 1"),
});

const pair = z.object({ model: z.number(), benchmark: z.number() });

const stretchSchema = z.object({
  periods: z.int(),
  advantage: z.number().describe('Its measure less the benchmark’s, per period'),
  luck: z
    .object({ low: z.number(), high: z.number() })
    .describe(
      'Luck alone gives this model an advantage below `low` 5% of the time, and likewise above `high`',
    ),
  turnover: pair.optional().describe('Units traded a period, for positions and weights'),
  drawdown: pair
    .extend({ compounded: z.boolean() })
    .optional()
    .describe(
      'The largest fall from a peak: if compounded, a fraction of wealth; else of the running total, in the units submitted',
    ),
});
/** A model's figures over the search periods, or over the held ones. */
export type Stretch = z.infer<typeof stretchSchema>;

const shownStretchSchema = stretchSchema.extend({
  unit: unitSchema,
  first: z.string().optional().describe('The label of its first period'),
  last: z.string().optional(),
  periodsPerYear: z.number().optional(),
});
export type ShownStretch = z.infer<typeof shownStretchSchema>;

export const modelReportSchema = modelRowSchema
  .extend({
    measure: measureSchema,
    size: z.int().describe('Entries in the log'),
    realityCheck: z
      .object({
        models: z.int(),
        pValue: z.number().describe('How often luck gives the best of the search at least this advantage'),
        bar: z.number().describe('The advantage a period above which pValue is 5% or less'),
        includingWithdrawn: z.number().optional().describe('pValue with the withdrawn models counted'),
        verifiedOnly: z.number().optional().describe('pValue without sealed and imported summaries'),
      })
      .describe("For the best model, pValue is the search's own"),
    search: shownStretchSchema,
    holdout: shownStretchSchema
      .extend({
        finalist: z.boolean(),
        ruined: z
          .literal(true)
          .optional()
          .describe('It lost everything in a held period, so its advantage there means nothing'),
        adjustedPValue: z
          .number()
          .nullable()
          .describe("StepM's over the finalists; null for any other model, or one that does not vary"),
      })
      .optional()
      .describe('Only once the holdout is open'),
    ...warnedShape,
    warnings: warnedShape.warnings.describe("The state's caveats and warnings"),
  })
  .meta({ id: 'ModelReport' });
export type ModelReport = z.infer<typeof modelReportSchema>;

export const modelSeriesSchema = z
  .object({
    name: z.string(),
    measure: measureSchema,
    size: z.int(),
    searchPeriods: z
      .int()
      .describe('Any values past these are held ones, shown only once the holdout is open'),
    periods: z.array(z.string()).optional(),
    values: z.array(z.number()).describe('As they were scored'),
    cumulativeAdvantage: z
      .array(z.number())
      .describe('Over the search, and again over the holdout, it gains periods × advantage'),
  })
  .meta({ id: 'ModelSeries' });
export type ModelSeries = z.infer<typeof modelSeriesSchema>;
