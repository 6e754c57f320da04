import { z } from 'zod';
import { proseSchema } from '../ledger/text.ts';
import { warnedShape } from '../notices.ts';
import { readingSchema } from '../tables/reading.ts';
import { indexSchema, pageQuery, stateQuerySchema } from './common.ts';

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

/** The reply to every write that appends an entry. Each kind of project adds its `state`. */
export const appendReplySchema = z.object({
  index: z.int(),
  receipt: receiptSchema,
  ...warnedShape,
  reading: readingSchema.optional().describe('How the file was read, when one was sent'),
});
export type AppendReply<State = unknown> = z.infer<typeof appendReplySchema> & { state: State };

/** A write may say how long a log its sender has seen. The reply then proves that its receipt's checkpoint extends that log. */
export const KNOWN_SIZE_HEADER = 'Ledger-Known-Size';
export const CONSISTENCY_HEADER = 'Ledger-Consistency';

export const closingRequestSchema = z.strictObject({
  reason: proseSchema.optional(),
  size: indexSchema
    .min(1)
    .optional()
    .describe("A preview's size. The closing is refused with 409 if the log has grown since"),
});
export type ClosingRequest = z.infer<typeof closingRequestSchema>;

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

/** An entry in a list. Each kind of project adds its headline after the entry. */
export const logRowSchema = z.object({
  index: z.int(),
  type: z.string(),
  team: z.string(),
  time: z.string(),
  entry: z.string().describe('The entry exactly as hashed, in UTF-8'),
});
