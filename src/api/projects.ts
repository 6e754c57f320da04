import { z } from 'zod';
import {
  definitionSchema,
  descriptionShape,
  inputSchema,
  measureSchema,
  rngSchema,
  seedSchema,
} from '../ledger/definition.ts';
import { lineSchema, proseSchema, slugSchema } from '../ledger/text.ts';
import { numbersSchema, pageQuery, periodsSchema } from './common.ts';
import { appendedSchema } from './log.ts';
import { headlineSchema } from './state.ts';
import { roleSchema } from './teams.ts';

export const visibilitySchema = z.enum(['public', 'private']);

export const bootstrapShape = {
  q: z.number().default(0.1).describe('Chance of starting a new block; the mean block length is 1/q'),
  B: z.int().default(1000).describe('Number of resamples'),
  rng: rngSchema.default('seedrandom').describe('Generator of uniform numbers'),
  seed: seedSchema.optional().describe('Random by default; ran2 needs an integer'),
};

export const projectRequestSchema = z
  .strictObject({
    slug: slugSchema.describe('Its name in addresses: lowercase letters, digits and hyphens'),
    title: lineSchema.describe('One line'),
    R: z.int().min(0).default(1).describe('Index of the first test period'),
    T: z
      .int()
      .min(0)
      .optional()
      .describe("Index of the last test period; by default, what the data's length gives"),
    input: inputSchema.describe('What a submitted series holds'),
    measures: z.array(measureSchema).min(1).optional().describe("The input's first measure by default"),
    benchmark: z
      .union([z.number(), numbersSchema], 'must be a number or an array of numbers')
      .optional()
      .describe('A series, or one number for a constant'),
    target: numbersSchema.optional().describe('What is forecast, or the simple returns that positions earn'),
    periods: periodsSchema.optional(),
    ...bootstrapShape,
    visibility: visibilitySchema.default('public').describe('Whether anyone may read it, series included'),
    allowSealed: z.boolean().default(true).describe('Whether teams may send a summary without its series'),
    ...descriptionShape,
    contact: proseSchema.optional().describe('Shown with the project, but kept out of its log'),
  })
  .meta({ id: 'ProjectRequest' });
export type ProjectRequest = z.input<typeof projectRequestSchema>;

export const projectsQuerySchema = pageQuery().extend({
  search: lineSchema.optional().describe('Text in the slug or title'),
});

export const projectRowSchema = z
  .object({
    slug: z.string(),
    title: z.string(),
    input: inputSchema,
    n: z.int(),
    visibility: visibilitySchema,
    created: z.string(),
    size: z.int().describe('Entries in the log'),
    closed: z.boolean(),
    role: roleSchema.nullable().describe("The caller's role"),
    headline: headlineSchema,
  })
  .meta({ id: 'ProjectRow' });
export type ProjectRow = z.infer<typeof projectRowSchema>;

export const projectSchema = z
  .object({
    ...definitionSchema.shape,
    ...projectRowSchema.shape,
    origin: z.string().describe("The log's name in its checkpoints"),
    key: z.string().describe("The log's verifier key"),
    contact: z.string().optional(),
    benchmark: z.array(z.number()),
    target: z.array(z.number()).optional(),
    periods: z.array(z.string()).optional(),
    logLong: z.array(z.number()).optional().describe('ln(1 + target), as stored for positions'),
    logShort: z.array(z.number()).optional().describe('ln(1 − target)'),
  })
  .meta({ id: 'Project' });
export type Project = z.infer<typeof projectSchema>;

export const createdProjectSchema = z
  .object({ ...projectSchema.shape, ...appendedSchema.shape })
  .meta({ id: 'CreatedProject' });
export type CreatedProject = z.infer<typeof createdProjectSchema>;
