import { z } from 'zod';
import { ledgerFormatSchema } from '../../ledger/formats.ts';
import { LIMITS } from '../../ledger/limits.ts';
import { definitionSchema, headlineTestSchema, kindSchema } from '../../ledger/search/definition.ts';
import { panelRecordSchema } from '../../ledger/search/panel.ts';
import {
  descriptionShape,
  inputSchema,
  measureSchema,
  rngSchema,
  seedSchema,
} from '../../ledger/settings.ts';
import { lineSchema, proseSchema, slugSchema } from '../../ledger/text.ts';
import { columnSchema } from '../../stats/testing/dataset.ts';
import { panelShape } from '../../stats/testing/panel.ts';
import { adjustmentsSchema } from '../../tables/adjustments.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { numbersSchema, periodsSchema } from '../common.ts';
import { identitySchema, listingSchema, visibilitySchema } from '../projects.ts';
import { studyColumnsSchema } from '../study-columns.ts';
import { verdictSchema } from '../verdict.ts';
import { appendedSchema, headlineSchema } from './state.ts';

export const bootstrapShape = {
  q: z
    .union([z.number(), z.literal('auto')])
    .default(0.1)
    .describe(
      'Chance of starting a new block; the mean block length is 1/q. auto estimates it from the data',
    ),
  B: z.int().default(1000).describe('Number of resamples'),
  rng: rngSchema.default('seedrandom').describe('Generator of uniform numbers'),
  seed: seedSchema.optional().describe('Random by default; ran2 needs an integer'),
};

/** How series become performance, beyond the input and the measure. */
export const scoringShape = {
  cost: z
    .number()
    .optional()
    .describe('For positions and weights: the fraction lost on each unit traded; 0.001 is ten basis points'),
  quantile: z
    .number()
    .optional()
    .describe('For the measure pinball: the quantile that is forecast, such as 0.95'),
};

export const holdoutShape = {
  holdout: z
    .union([z.number(), lineSchema], 'must be a number of periods, a fraction or a period')
    .optional()
    .describe(
      'Keeps the last periods out of the search, to test its best models on: their number, a fraction such as 0.25, or the first of them. Recommended, since only that allows for optimizers and ensembles',
    ),
  finalists: z
    .int()
    .min(1)
    .max(LIMITS.finalistsPerTeam)
    .optional()
    .describe("How many of each team's best models the holdout tests; 3 by default"),
};

export const headlineField = headlineTestSchema
  .optional()
  .describe(
    'The test that gives the verdict: reality-check by default, or spa, which poor or very noisy models do not weaken. Choose it before seeing either. Not with a holdout',
  );

export const calibratedSchema = z
  .boolean()
  .describe("Widen the draws so that 5% means 5% on short samples; without it, the paper's own scores");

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
    target: numbersSchema
      .optional()
      .describe('What is forecast, or the simple returns that positions or weights earn'),
    riskFree: z
      .union([z.number(), numbersSchema], 'must be a number or an array of numbers')
      .optional()
      .describe('The risk-free rate of each period, as a fraction; 0 by default'),
    ...scoringShape,
    periods: periodsSchema.optional(),
    panel: panelRecordSchema
      .optional()
      .describe(
        'How the benchmark was reduced from a panel, as every submission must be; not before format 3',
      ),
    ...bootstrapShape,
    ...holdoutShape,
    headline: headlineField,
    kind: kindSchema.optional().describe('The kind of project; search by default'),
    calibrated: calibratedSchema
      .optional()
      .describe("On by default, except in format 1; off gives the paper's own scores"),
    ledgerFormat: ledgerFormatSchema
      .optional()
      .describe(
        'The stored format, kept for ever. 3 by default, but a plain HTTP request gets the oldest that has all its fields',
      ),
    visibility: visibilitySchema.default('public').describe('Whether anyone may read it, series included'),
    allowSealed: z.boolean().default(true).describe('Whether teams may send a summary without its series'),
    ...descriptionShape,
    contact: proseSchema.optional().describe('Shown with the project, but kept out of its log'),
  })
  .meta({ id: 'ProjectRequest' });
export type ProjectRequest = z.input<typeof projectRequestSchema>;

export const projectRowSchema = listingSchema
  .extend({
    input: inputSchema,
    n: z.int(),
    headline: headlineSchema.describe("The Reality Check's p-values over the search periods"),
    verdict: verdictSchema,
  })
  .meta({ id: 'ProjectRow' });
export type ProjectRow = z.infer<typeof projectRowSchema>;

export const projectSchema = z
  .object({
    ...definitionSchema.shape,
    ...projectRowSchema.shape,
    ...identitySchema.shape,
    benchmark: z
      .array(z.number())
      .describe('Like target and riskFree, without the held periods until the closing'),
    target: z.array(z.number()).optional(),
    riskFree: z.array(z.number()).optional(),
    periods: z.array(z.string()).optional(),
    logLong: z.array(z.number()).optional().describe('ln(1 + target), as stored for positions in format 1'),
    logShort: z.array(z.number()).optional().describe('ln(1 − target)'),
  })
  .meta({ id: 'Project' });
export type Project = z.infer<typeof projectSchema>;

export const createdProjectSchema = z
  .object({ ...projectSchema.shape, ...appendedSchema.shape })
  .meta({ id: 'CreatedProject' });
export type CreatedProject = z.infer<typeof createdProjectSchema>;

export const projectSettingsSchema = z.object(
  projectRequestSchema.omit({ benchmark: true, target: true, riskFree: true, periods: true, panel: true })
    .shape,
);

/** A project's settings, the columns of a file that hold its data, and how to read that file. */
export const projectFileSchema = z.strictObject({
  ...projectSettingsSchema.shape,
  ...studyColumnsSchema.shape,
  ...panelShape,
  ...readOptionsSchema.shape,
  ...adjustmentsSchema.omit({ warmUp: true }).shape,
  price: columnSchema.optional().describe(readOptionsSchema.shape.price.description ?? ''),
});

export type ProjectFileOptions = z.input<typeof projectFileSchema>;

export const importQuerySchema = z.object({
  slug: projectRequestSchema.shape.slug,
  title: projectRequestSchema.shape.title.optional().describe("The share file's by default"),
  visibility: visibilitySchema
    .optional()
    .describe("The share file's by default, and public if the file is too old to state it"),
});

export type ImportQuery = z.input<typeof importQuerySchema>;
