import { z } from 'zod';
import { STATUSES } from '../../ledger/search/contribution-history.ts';
import { measureSchema } from '../../ledger/settings.ts';
import { warnedShape } from '../../notices.ts';
import { appendReplySchema, logRowSchema } from '../log.ts';
import { pValueSchema, unitSchema, verdictSchema } from '../verdict.ts';

const pValue = pValueSchema;

export const bestSchema = z.object({
  name: z.string().nullable().describe('Null while sealed'),
  team: z.string(),
  entry: z.int(),
  value: z.number().describe('Its score v, which is V'),
  advantage: z.number().describe('Its measure less the benchmark’s, per period: v/√n'),
  naivePValue: pValue
    .nullable()
    .describe('Its p-value had nothing else been tried; null if a share file left it out'),
});

export const magnitudeSchema = z
  .object({
    unit: unitSchema,
    advantage: z.number().describe("The best model's, over the search periods"),
    luck: z.number().describe('What luck alone gives the best of this search: the median maximum'),
    lowerBound: z
      .number()
      .nullable()
      .describe(
        'At 95%, allowing for the search. With a holdout it comes from there, and is null until then; after an adaptive search without one, null',
      ),
    holdout: z
      .object({ unit: unitSchema, name: z.string(), advantage: z.number() })
      .optional()
      .describe('The finalist that lowerBound is about, and the unit that both are in'),
  })
  .meta({ id: 'Magnitude' });
export type Magnitude = z.infer<typeof magnitudeSchema>;

export const stateViewSchema = z
  .object({
    measure: measureSchema,
    size: z.int().describe('Entries in the log'),
    models: z.int(),
    V: z.number().nullable().describe("√n times the best model's advantage over the benchmark"),
    maxima: z.array(z.number()).describe('The B bootstrap maxima'),
    exceedances: z.int().nullable().describe('Maxima at or above V'),
    pValue: pValue
      .nullable()
      .describe("The Reality Check's p-value over the search periods; null before any model"),
    monteCarloError: z.number().nullable().describe('Standard error of pValue from using B resamples'),
    bonferroni: pValue.nullable().describe("min(1, models × the best model's naive p-value)"),
    best: bestSchema.nullable(),
    magnitude: magnitudeSchema.nullable().describe('How much, in a unit that a reader would use'),
    spa: z
      .object({
        statistic: z.number(),
        lower: pValue,
        consistent: pValue,
        upper: pValue,
        best: bestSchema
          .pick({ name: true, team: true, entry: true })
          .optional()
          .describe('The model with the largest t, if that is positive. Not kept before format 3'),
      })
      .nullable()
      .describe("Hansen's test; null before any model, or when a contribution has no studentized maxima"),
    ...warnedShape,
  })
  .meta({ id: 'StateView' });
export type StateView = z.infer<typeof stateViewSchema>;

const holdoutViewSchema = z.object({
  models: z.int().describe('Finalists'),
  V: z
    .number()
    .nullable()
    .describe("√m times the best finalist's advantage over the held periods, leaving out the ruined"),
  pValue: pValue.nullable().describe('The smallest adjusted p-value; null with no finalist'),
  finalists: z
    .array(
      z.object({
        name: z.string(),
        team: z.string(),
        entry: z.int(),
        searchAdvantage: z.number(),
        advantage: z.number().describe('Over the held periods'),
        adjustedPValue: pValue.nullable().describe("StepM's; null when it does not vary, or was ruined"),
        ruined: z
          .literal(true)
          .optional()
          .describe('It lost everything in a held period, and so was not tested'),
      }),
    )
    .describe('In order of submission'),
});
export type HoldoutView = z.infer<typeof holdoutViewSchema>;

export const holdoutStateSchema = z
  .union([
    z.object({ periods: z.int(), open: z.literal(false) }),
    holdoutViewSchema.extend({
      periods: z.int(),
      open: z.literal(true),
      includingWithdrawn: holdoutViewSchema.optional(),
    }),
  ])
  .meta({ id: 'Holdout' });
export type HoldoutState = z.infer<typeof holdoutStateSchema>;

export const stateSchema = stateViewSchema
  .extend({
    verdict: verdictSchema,
    holdout: holdoutStateSchema.optional(),
    includingWithdrawn: stateViewSchema.optional(),
    verifiedOnly: stateViewSchema.optional(),
  })
  .meta({ id: 'State' });
export type State = z.infer<typeof stateSchema>;

/** The p-values of a state, for lists. The other two appear only when they apply. */
export const headlineSchema = z
  .object({
    measure: measureSchema,
    models: z.int(),
    pValue: pValue.nullable(),
    includingWithdrawn: z.object({ models: z.int(), pValue: pValue.nullable() }).optional(),
    verifiedOnly: z.object({ models: z.int(), pValue: pValue.nullable() }).optional(),
  })
  .meta({ id: 'Headline' });
export type Headline = z.infer<typeof headlineSchema>;

export const appendedSchema = appendReplySchema.extend({ state: stateSchema }).meta({ id: 'Appended' });
export type Appended = z.infer<typeof appendedSchema>;

export const entryRowSchema = logRowSchema
  .extend({
    status: z.enum(STATUSES).optional().describe("A contribution's, as of now"),
    after: headlineSchema,
  })
  .meta({ id: 'EntryRow' });
export type EntryRow = z.infer<typeof entryRowSchema>;
