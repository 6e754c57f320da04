import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { digestSchema } from '../blob.ts';
import { ledgerFormatSchema } from '../formats.ts';
import { LIMITS } from '../limits.ts';
import { descriptionShape, inputSchema, measureSchema, rngSchema, seedSchema } from '../settings.ts';
import { lineSchema, slugSchema } from '../text.ts';
import { panelRecordSchema } from './panel.ts';

export const kindSchema = z.literal('search');
/** The test whose p-value is the verdict's. */
export const headlineTestSchema = z.enum(['reality-check', 'spa']);

/** Everything that a project fixes for ever. Entry 0 holds it. */
export const definitionSchema = z.strictObject({
  ledgerFormat: ledgerFormatSchema.optional(),
  kind: kindSchema.optional(),
  slug: slugSchema,
  title: lineSchema,
  R: z.int().min(0),
  T: z.int().min(0),
  n: z.int(),
  input: inputSchema,
  measures: z.array(measureSchema).min(1),
  calibrated: z.boolean().optional(),
  /** A request's `headline`, a name that a project's reply already has for its p-values. Absent with a holdout. */
  headlineTest: headlineTestSchema.optional(),
  cost: z.number().optional(),
  quantile: z.number().optional(),
  /** How the series are reduced from a panel. `input` and `measures` are those of the result. */
  panel: panelRecordSchema.optional(),
  q: z.number(),
  B: z.int(),
  rng: rngSchema,
  seed: seedSchema,
  resamples: digestSchema,
  spaThreshold: z.number(),
  /** With a holdout, `resamples`, `spaThreshold` and the columns in `data` are those of the search periods. */
  holdout: z.int().min(1).optional(),
  finalists: z.int().min(1).max(LIMITS.finalistsPerTeam).optional(),
  held: z.strictObject({ resamples: digestSchema, spaThreshold: z.number(), data: digestSchema }).optional(),
  allowSealed: z.boolean(),
  data: z.strictObject({
    benchmark: digestSchema,
    target: digestSchema.optional(),
    riskFree: digestSchema.optional(),
    logLong: digestSchema.optional(),
    logShort: digestSchema.optional(),
    periods: digestSchema.optional(),
  }),
  ...descriptionShape,
});
export type Definition = z.infer<typeof definitionSchema>;

/** The search periods, as a project of their own length. With no holdout they are the whole. */
export function searchPart<Whole extends Pick<Definition, 'n' | 'holdout'>>(whole: Whole): Whole {
  return whole.holdout ? { ...whole, n: whole.n - whole.holdout, holdout: undefined } : whole;
}

/** The held periods, likewise. */
export function heldPart(whole: Definition): Definition {
  const { holdout, held } = whole;
  if (!holdout || !held) throw new InputError('the project has no holdout');
  return {
    ...whole,
    n: holdout,
    holdout: undefined,
    resamples: held.resamples,
    spaThreshold: held.spaThreshold,
  };
}
