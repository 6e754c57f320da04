import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { INPUTS, MEASURE_NAMES } from '../../stats/snooping/study/inputs.ts';
import { digestSchema } from '../blob.ts';
import { FORMATS } from '../formats.ts';
import { LIMITS } from '../limits.ts';
import { lineSchema, proseSchema, slugSchema } from '../text.ts';

export const inputSchema = z.enum(INPUTS);
export const measureSchema = z.enum(MEASURE_NAMES);
export const rngSchema = z.enum(['seedrandom', 'ran2']);
export const seedSchema = z.union([z.int(), lineSchema], 'must be an integer or one line of text');

/** The descriptive fields of Appendix A in Sullivan, Timmermann and White, less the contact details. */
export const descriptionShape = {
  description: proseSchema.optional().describe('What the project is searching for'),
  initiators: proseSchema.optional().describe('Who began the project'),
  initiationDate: lineSchema.optional().describe('When the project began'),
  dataSetName: proseSchema.optional().describe('Name or address of the shared data set'),
  dataSetDescription: proseSchema.optional().describe('What the data set holds'),
  startDate: lineSchema.optional().describe('Date or identifier of the first test period'),
  endDate: lineSchema.optional().describe('Date or identifier of the last test period'),
  benchmarkName: lineSchema.optional().describe("The benchmark model's name"),
  benchmarkSpecification: proseSchema.optional().describe('What the benchmark does'),
  benchmarkEstimationMethod: proseSchema.optional().describe('How the benchmark is estimated'),
};

/** Everything that a project fixes for ever. Entry 0 holds it. */
export const definitionSchema = z.strictObject({
  ledgerFormat: z.literal(FORMATS).optional(),
  slug: slugSchema,
  title: lineSchema,
  R: z.int().min(0),
  T: z.int().min(0),
  n: z.int(),
  input: inputSchema,
  measures: z.array(measureSchema).min(1),
  calibrated: z.boolean().optional(),
  cost: z.number().optional(),
  quantile: z.number().optional(),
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
