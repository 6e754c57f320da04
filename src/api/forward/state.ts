import { z } from 'zod';
import { definitionSchema, kindSchema } from '../../ledger/forward/definition.ts';
import { warnedShape } from '../../notices.ts';
import { appendReplySchema, logRowSchema } from '../log.ts';
import { pValueSchema, verdictSchema } from '../verdict.ts';

const resultShape = {
  evidence: z
    .number()
    .nullable()
    .describe(
      'What one unit has grown to by betting on the entrants; 20 is p = 0.05. Null before a round is scored, and with a length',
    ),
  pValue: pValueSchema
    .nullable()
    .describe(
      'That no entrant is better than the benchmark. Null before a round is scored, or with a length before the last',
    ),
};

export const standingSchema = z.object({
  name: z.string(),
  team: z.string(),
  total: z.number().describe('Its advantages over the benchmark, summed over the scored rounds'),
  advantage: z.number().nullable().describe('total over the rounds scored'),
  evidence: z.number().nullable().describe('What one unit has grown to by betting on it alone'),
  adjustedPValue: pValueSchema.nullable().describe('Allowing for every seat'),
});
export type EntrantStanding = z.infer<typeof standingSchema>;

export const stateSchema = z
  .object({
    kind: kindSchema,
    size: z.int().describe('Entries in the log'),
    closed: z.boolean(),
    measure: definitionSchema.shape.measure,
    seats: z.int(),
    rounds: z.object({ scheduled: z.int(), scored: z.int() }),
    overdue: z.int().describe('Rounds that are past their deadline and have no outcome'),
    next: z
      .object({ period: z.string(), deadline: z.string() })
      .nullable()
      .describe('The first round still open'),
    ...resultShape,
    asFirstPosted: z
      .object(resultShape)
      .optional()
      .describe('After a correction: on the outcomes as they first stood'),
    entrants: z.array(standingSchema).describe('In order of entry'),
    verdict: z
      .object({
        ...verdictSchema.pick({ text: true, caveats: true }).shape,
        pValue: resultShape.pValue,
        basis: z.literal('forward'),
      })
      .meta({ id: 'ForwardVerdict' }),
  })
  .meta({ id: 'ForwardState' });
export type ForwardState = z.infer<typeof stateSchema>;

export const appendedSchema = appendReplySchema
  .extend({ state: stateSchema })
  .meta({ id: 'ForwardAppended' });
export type ForwardAppended = z.infer<typeof appendedSchema>;

export const entryRowSchema = logRowSchema
  .extend({
    after: z.object({
      kind: kindSchema,
      entrants: z.int(),
      scored: z.int(),
      ...stateSchema.pick({ evidence: true, pValue: true, asFirstPosted: true }).shape,
    }),
  })
  .meta({ id: 'ForwardEntryRow' });
export type ForwardEntryRow = z.infer<typeof entryRowSchema>;

export const closingPreviewSchema = z
  .object({
    kind: kindSchema,
    size: z.int().describe('Entries in the log. Send it with the closing, to close only on what this shows'),
    scored: z.int(),
    overdue: z.int().describe('Rounds past their deadline, which would never be scored'),
    open: z.int().describe('Rounds whose deadline is still to come'),
    pValue: resultShape.pValue.describe('The p-value that would stand for good'),
    ...warnedShape,
  })
  .meta({ id: 'ForwardClosingPreview' });
export type ForwardClosingPreview = z.infer<typeof closingPreviewSchema>;
