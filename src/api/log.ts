import { z } from 'zod';
import { STATUSES } from '../ledger/search/contribution-history.ts';
import { proseSchema } from '../ledger/text.ts';
import { readingSchema } from '../tables/reading.ts';
import { indexSchema, pageQuery, stateQuerySchema } from './common.ts';
import { headlineSchema, stateSchema } from './search/state.ts';

const hashes = z.array(z.string()).describe('Base64 hashes, bottom up');

export const receiptSchema = z
  .object({
    index: z.int(),
    entry: z.string().describe('The entry exactly as hashed, in UTF-8'),
    proof: hashes,
    checkpoint: z.string().describe('A signed note that covers the entry'),
  })
  .meta({ id: 'Receipt' });
export type Receipt = z.infer<typeof receiptSchema>;

/** The reply to every write that appends an entry. */
export const appendedSchema = z
  .object({
    index: z.int(),
    state: stateSchema,
    receipt: receiptSchema,
    warnings: z.array(z.string()),
    reading: readingSchema.optional().describe('How the file was read, when one was sent'),
  })
  .meta({ id: 'Appended' });
export type Appended = z.infer<typeof appendedSchema>;

/** A write that sends the first gets the second: the hashes that prove its receipt's checkpoint to extend that size. */
export const KNOWN_SIZE_HEADER = 'Ledger-Known-Size';
export const CONSISTENCY_HEADER = 'Ledger-Consistency';

export const closingRequestSchema = z.strictObject({ reason: proseSchema.optional() });

export const sizeQuerySchema = stateQuerySchema.pick({ size: true });

export const consistencyQuerySchema = z.object({
  from: indexSchema.min(1).describe('The earlier size'),
  to: indexSchema.min(1).optional().describe('The later size; the present one by default'),
});

export const consistencySchema = z
  .object({
    from: z.int(),
    to: z.int(),
    proof: hashes,
    checkpoint: z.string().describe('Signed at size `to`'),
  })
  .meta({ id: 'Consistency' });
export type Consistency = z.infer<typeof consistencySchema>;

export const entriesQuerySchema = pageQuery().extend({ measure: stateQuerySchema.shape.measure });

export const entryRowSchema = z
  .object({
    index: z.int(),
    type: z.string(),
    team: z.string(),
    time: z.string(),
    status: z.enum(STATUSES).optional().describe("A contribution's, as of now"),
    after: headlineSchema,
    entry: z.string().describe('The entry exactly as hashed, in UTF-8'),
  })
  .meta({ id: 'EntryRow' });
export type EntryRow = z.infer<typeof entryRowSchema>;
