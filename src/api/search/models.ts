import { z } from 'zod';
import { paramsSchema } from '../../ledger/params.ts';
import { warnedShape } from '../../notices.ts';
import { pageQuery, pageSchema, stateQuerySchema } from '../common.ts';

/** Which models to list. Their p-values stay adjusted for all the others. */
export const modelFilterSchema = z.object({
  search: z.string().max(200).optional().describe('Part of a name or of a parameter’s value, in any case'),
  team: z.string().max(200).optional().describe('Only this team’s models'),
  where: z
    .array(z.string().max(1000))
    .max(20)
    .optional()
    .describe(
      'Conditions on parameters: NAME=VALUE, or NAME=LOW..HIGH with either end optional. A model must meet one for each name',
    ),
});
export type ModelFilter = z.infer<typeof modelFilterSchema>;

/** A page of all the models, sorted by a column. */
export const modelsPageSchema = pageQuery(10_000).extend({
  ...stateQuerySchema.shape,
  sort: z
    .enum(['value', 't', 'naivePValue', 'adjustedPValue', 'name', 'team', 'number'])
    .default('value')
    .describe('The column to sort by'),
  order: z.enum(['asc', 'desc']).optional().describe('By default the best, or the first, comes first'),
});

export const modelsQuerySchema = modelsPageSchema.extend({
  ...modelFilterSchema.shape,
  sortParam: z
    .string()
    .max(1000)
    .optional()
    .describe('A parameter to sort by first, which `order` then applies to; models without it come last'),
});
export type ModelsQuery = z.infer<typeof modelsQuerySchema>;

export const modelRowSchema = z
  .object({
    number: z.int().describe('Its place among the counted models, from 1'),
    name: z.string(),
    params: paramsSchema.optional(),
    team: z.string(),
    entry: z.int(),
    value: z.number().describe('Its score v'),
    advantage: z.number().describe('Its measure less the benchmark’s, per period: v/√n'),
    t: z
      .number()
      .nullable()
      .describe('What StepM ranks by: v/√s when calibrated, else v/ω; null when it does not vary'),
    naivePValue: z.number(),
    adjustedPValue: z
      .number()
      .nullable()
      .describe("StepM's; null when it does not vary or StepM is unavailable"),
  })
  .meta({ id: 'ModelRow' });
export type ModelRow = z.infer<typeof modelRowSchema>;

export const modelListSchema = pageSchema(modelRowSchema).extend(warnedShape);

export const pathQuerySchema = pageQuery(10_000).extend(stateQuerySchema.shape);
export type PathQuery = z.infer<typeof pathQuerySchema>;

/** One point of Figure 1 in Sullivan, Timmermann and White. */
export const pathStepSchema = z
  .object({
    models: z.int().describe('Models counted so far'),
    name: z.string().nullable().describe('Null for a sealed contribution, which is one step'),
    team: z.string(),
    entry: z.int(),
    value: z.number().describe("This model's score v; a sealed contribution's best"),
    V: z.number().describe('The best score so far'),
    pValue: z.number().describe("The Reality Check's p-value so far"),
  })
  .meta({ id: 'PathStep' });
export type PathStep = z.infer<typeof pathStepSchema>;
