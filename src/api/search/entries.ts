import { z } from 'zod';
import { STATUSES } from '../../ledger/search/contribution-history.ts';
import { appendReplySchema, logRowSchema } from '../log.ts';
import { headlineSchema, stateSchema } from './state.ts';

export const appendedSchema = appendReplySchema.extend({ state: stateSchema }).meta({ id: 'Appended' });
export type Appended = z.infer<typeof appendedSchema>;

export const entryRowSchema = logRowSchema
  .extend({
    status: z.enum(STATUSES).optional().describe("A contribution's, as of now"),
    after: headlineSchema,
  })
  .meta({ id: 'EntryRow' });
export type EntryRow = z.infer<typeof entryRowSchema>;
