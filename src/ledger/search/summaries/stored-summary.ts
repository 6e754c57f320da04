import { z } from 'zod';
import { concat } from '../../../log/bytes.ts';
import type { Summary } from '../../../stats/snooping/summary.ts';
import { type Blob, blobOf, bytesOf, digestSchema, doublesOf } from '../../blob.ts';
import { countSchema } from '../../entry.ts';
import { has, type Versioned } from '../../formats.ts';

/** A summary as an entry records it: the scalars in place, the B draws of each kind in a blob. */
export const storedSummarySchema = z.strictObject({
  models: z.int().min(1),
  flat: countSchema,
  V: z.number(),
  spaStatistic: z.number().nullable(),
  draws: digestSchema,
  /** A sealed model has no name, and a share file may lack the best model's own count. */
  best: z.strictObject({ name: z.string().nullable(), exceedances: countSchema.nullable() }),
  /** The model with the largest t. A format that has this field has it whenever `spaStatistic` is positive. */
  spaBest: z.strictObject({ name: z.string().nullable() }).optional(),
});
export type StoredSummary = z.infer<typeof storedSummarySchema>;

/** The draws blob holds the maxima, then SPA's lower, consistent and upper draws when there are any. */
export function storeSummary(
  summary: Omit<Summary, 'best'>,
  best: StoredSummary['best'],
): { stored: StoredSummary; draws: Blob } {
  const { models, flat, V, maxima, spa } = summary;
  const arrays = spa ? [maxima, spa.lower, spa.consistent, spa.upper] : [maxima];
  const draws = blobOf(concat(arrays.map(bytesOf)));
  return {
    stored: { models, flat, V, spaStatistic: spa ? spa.statistic : null, draws: draws.sha256, best },
    draws,
  };
}

export function keepsSpaBest(versioned: Versioned, { spaStatistic }: StoredSummary): boolean {
  return has(versioned, 'spaBest') && Boolean(spaStatistic);
}

/** A stored summary with the name of the model that has the largest t, where its format keeps that. */
export function withSpaBest(versioned: Versioned, stored: StoredSummary, name: string | null): StoredSummary {
  return keepsSpaBest(versioned, stored) ? { ...stored, spaBest: { name } } : stored;
}

/** The inverse of storeSummary, but for `best`, which only the stored form knows. */
export function loadSummary(stored: StoredSummary, draws: Uint8Array): Summary {
  const values = doublesOf(draws);
  const B = stored.spaStatistic === null ? values.length : values.length / 4;
  const part = (k: number) => values.subarray(k * B, (k + 1) * B);
  return {
    models: stored.models,
    flat: stored.flat,
    V: stored.V,
    maxima: part(0),
    spa:
      stored.spaStatistic === null
        ? null
        : { statistic: stored.spaStatistic, lower: part(1), consistent: part(2), upper: part(3) },
    best: { model: 0, exceedances: stored.best.exceedances ?? 0 },
  };
}
