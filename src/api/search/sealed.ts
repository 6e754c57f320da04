import { z } from 'zod';
import { digestSchema } from '../../ledger/blob.ts';
import { countSchema } from '../../ledger/entry.ts';
import { ledgerFormatSchema } from '../../ledger/formats.ts';
import { sealedPartSchema } from '../../ledger/search/entries.ts';
import { reductionField } from '../../ledger/search/panel.ts';
import { measureSchema } from '../../ledger/settings.ts';
import { proseSchema } from '../../ledger/text.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';
import { numbersSchema } from '../common.ts';
import { adaptivityField } from './contributions.ts';

/** A summary on the wire. */
export const sentSummarySchema = z.strictObject({
  models: z.int().min(1).max(1e9),
  flat: countSchema.default(0).describe('Models that do not vary'),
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
export type SentSummary = z.infer<typeof sentSummarySchema>;
export type SentSummaries = Partial<Record<Measure, SentSummary>>;

export const sealedSummarySchema = z
  .strictObject({
    ledgerFormat: ledgerFormatSchema.optional().describe('Required from format 2 on, with `calibrated`'),
    calibrated: z.boolean().optional(),
    resamples: digestSchema.describe('Digest of the resamples used'),
    data: digestSchema.optional().describe("Digest of the project's input and data, as scored against"),
    reduction: reductionField,
    parts: z
      .array(sealedPartSchema)
      .min(1)
      .max(10_000)
      .describe('One commitment for each summary that was merged'),
    summaries: z.partialRecord(measureSchema, sentSummarySchema),
  })
  .meta({ id: 'SealedSummary' });
export type SealedSummary = z.infer<typeof sealedSummarySchema>;

export const sealedRequestSchema = z
  .strictObject({ sealed: sealedSummarySchema, search: adaptivityField, note: proseSchema.optional() })
  .meta({ id: 'SealedRequest' });
