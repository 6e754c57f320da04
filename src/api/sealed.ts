import { z } from 'zod';
import { type Blob, digestOf, digestSchema } from '../ledger/blob.ts';
import { type Definition, measureSchema } from '../ledger/definition.ts';
import { sealedPartSchema, type Tallies } from '../ledger/entries.ts';
import { canonicalBytes } from '../ledger/json.ts';
import { countSchema, recordSummary } from '../ledger/tally.ts';
import { proseSchema } from '../ledger/text.ts';
import { InputError } from '../stats/errors.ts';
import type { Measure } from '../stats/snooping/inputs.ts';
import type { Summary } from '../stats/snooping/summary.ts';
import { numbersSchema } from './common.ts';

/** A summary on the wire. */
export const claimSchema = z.strictObject({
  models: z.int().min(1).max(1e9),
  flat: countSchema.default(0).describe('Models with ω = 0'),
  V: z.number(),
  maxima: numbersSchema,
  spa: z
    .strictObject({
      statistic: z.number(),
      lower: numbersSchema,
      consistent: numbersSchema,
      upper: numbersSchema,
    })
    .nullable(),
  best: z.strictObject({
    exceedances: countSchema.nullable().describe("The best model's own draws at or above V"),
  }),
});
export type Claim = z.infer<typeof claimSchema>;
export type Claims = Partial<Record<Measure, Claim>>;

export const sealedSummarySchema = z
  .strictObject({
    resamples: digestSchema.describe('Digest of the resamples used'),
    data: digestSchema.optional().describe("Digest of the project's input and data, as scored against"),
    parts: z
      .array(sealedPartSchema)
      .min(1)
      .max(10_000)
      .describe('One commitment for each summary that was merged'),
    summaries: z.partialRecord(measureSchema, claimSchema),
  })
  .meta({ id: 'SealedSummary' });
export type SealedSummary = z.infer<typeof sealedSummarySchema>;

export const sealedRequestSchema = z
  .strictObject({ sealed: sealedSummarySchema, note: proseSchema.optional() })
  .meta({ id: 'SealedRequest' });

/** Two projects may share resamples and differ in their data; this tells them apart. */
export function dataDigest({ input, data }: Pick<Definition, 'input' | 'data'>): string {
  return digestOf(canonicalBytes({ input, data }));
}

export function claimOf(
  { models, flat, V, maxima, spa }: Omit<Summary, 'best'>,
  exceedances: number | null,
): Claim {
  const studentized = spa && {
    statistic: spa.statistic,
    lower: [...spa.lower],
    consistent: [...spa.consistent],
    upper: [...spa.upper],
  };
  return { models, flat, V, maxima: [...maxima], spa: studentized, best: { exceedances } };
}

export function summaryOf({ models, flat, V, maxima, spa, best }: Claim, B: number, place: string): Summary {
  const draws = (values: readonly unknown[], field: string): Float64Array => {
    if (values.length !== B)
      throw new InputError(`${place}.${field}: has ${values.length} values, but B = ${B}`);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new InputError(`${place}.${field}[${bad}]: must be a finite number`);
    // Adding 0 turns −0 into 0.
    return Float64Array.from(values as number[], (value) => value + 0);
  };
  return {
    models,
    flat,
    V,
    maxima: draws(maxima, 'maxima'),
    spa: spa && {
      statistic: spa.statistic,
      lower: draws(spa.lower, 'spa.lower'),
      consistent: draws(spa.consistent, 'spa.consistent'),
      upper: draws(spa.upper, 'spa.upper'),
    },
    best: { model: 0, exceedances: best.exceedances ?? 0 },
  };
}

/** Claimed summaries as an entry records them. The fold looks for contradictions. */
export function recordClaims(
  claims: Claims,
  B: number,
): { models: number; summaries: Tallies; draws: Blob[] } {
  const records = Object.entries(claims).map(([measure, claim]) => ({
    measure,
    ...recordSummary(summaryOf(claim, B, `summaries.${measure}`), { name: null, ...claim.best }),
  }));
  return {
    models: records[0]?.tally.models ?? 0,
    summaries: Object.fromEntries(records.map(({ measure, tally }) => [measure, tally])),
    draws: records.map(({ draws }) => draws),
  };
}

export function checkSealedFor(definition: Definition, { resamples, data }: SealedSummary): void {
  if (resamples !== definition.resamples) {
    throw new InputError(
      `sealed.resamples: the summary is for other resamples than the project's, ${definition.resamples}`,
    );
  }
  if (data !== undefined && data !== dataDigest(definition)) {
    throw new InputError(
      "sealed.data: the summary was scored against another benchmark or target than the project's",
    );
  }
}
