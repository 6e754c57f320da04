import { z } from 'zod';
import { lineSchema, slugSchema } from '../ledger/text.ts';
import { type Warned, warnedShape } from '../notices.ts';
import { indexSchema, periodsSchema } from './common.ts';

const dataSchema = z
  .custom<Record<string, ArrayLike<number | string | null>>>(
    (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
    'must be an object from column names to arrays of numbers',
  )
  .meta({
    type: 'object',
    additionalProperties: { type: 'array', items: { type: ['number', 'string', 'null'] } },
  });

export const inlineDataSchema = z.object({ data: dataSchema, periods: periodsSchema.optional() });

export const storedModelSchema = z.object({
  project: slugSchema
    .optional()
    .describe('A forecast project, whose target and benchmark stand in for uploaded data'),
  model: lineSchema.optional().describe("One of that project's models, as the candidate"),
  entry: indexSchema.optional().describe("The model's contribution, where several have its name"),
});

export const storedModelsSchema = z.object({
  project: slugSchema.optional().describe('A project, whose disclosed models stand in for uploaded data'),
});

export type StoredModel = z.infer<typeof storedModelSchema>;

export const bySchema = z.object({
  by: z
    .string()
    .min(1)
    .optional()
    .describe('Run once for each value of this column, such as a series or a horizon'),
});

/** The reply when `by` is given. */
export function groupedSchema<Result extends z.ZodObject>(
  result: Result,
): z.ZodType<Grouped<z.output<Result>>> {
  const groups = z.array(z.intersection(z.object({ group: z.string() }), result));
  return z.object({ by: z.string(), groups, ...warnedShape });
}

export interface Grouped<Result> extends Warned {
  by: string;
  groups: ({ group: string } & Result)[];
}
