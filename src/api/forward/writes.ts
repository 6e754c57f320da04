import { z } from 'zod';
import { deadlineSchema } from '../../ledger/forward/blobs.ts';
import { entrantNameSchema, reasonSchema } from '../../ledger/forward/entries.ts';
import { FORWARD_LIMITS } from '../../ledger/forward/limits.ts';
import type { Values } from '../../ledger/forward/values.ts';
import { paramsSchema } from '../../ledger/params.ts';
import { lineSchema, proseSchema } from '../../ledger/text.ts';
import { appendedSchema } from './state.ts';

const periodSchema = z.union([lineSchema, z.number()], 'must be a date or one short line of text');

const NUMBER = { anyOf: [{ type: 'number' }, { type: 'null' }] } as const;
const VALUES = {
  type: 'array',
  items: { anyOf: [...NUMBER.anyOf, { type: 'array', items: NUMBER }] },
} as const;

/** Its items are checked later, in one pass, by code that can name the series. */
export const valuesSchema = z
  .custom<Values>(Array.isArray, 'must be an array with an item for each series')
  .meta({
    ...VALUES,
    description: 'An item for each series: a number, a list of quantiles, or null if it is missing',
  });

export const scheduleRequestSchema = z
  .strictObject({
    rounds: z
      .array(z.strictObject({ period: periodSchema, deadline: deadlineSchema }))
      .max(FORWARD_LIMITS.rounds),
    replace: z
      .boolean()
      .default(false)
      .describe('First drop every round that is still open, and void its predictions'),
  })
  .meta({ id: 'ScheduleRequest' });
export type ScheduleRequest = z.input<typeof scheduleRequestSchema>;

export const entrantRequestSchema = z
  .strictObject({
    name: entrantNameSchema.describe('Distinct in the project. It takes a seat for good'),
    params: paramsSchema.optional().describe("The model's parameters"),
    note: proseSchema.optional().describe('What the model is'),
  })
  .meta({ id: 'EntrantRequest' });
export type EntrantRequest = z.infer<typeof entrantRequestSchema>;

export const predictionRequestSchema = z
  .strictObject({
    period: periodSchema.optional().describe('The first round still open by default'),
    // A record's schema would drop an entrant named __proto__ without a word.
    predictions: z
      .custom<Record<string, Values>>(
        (value) =>
          typeof value === 'object' &&
          value !== null &&
          !Array.isArray(value) &&
          Object.keys(value).length > 0,
        "must be an object that gives each entrant's values under its name",
      )
      .meta({ type: 'object', additionalProperties: VALUES }),
  })
  .meta({ id: 'PredictionRequest' });
export type PredictionRequest = z.infer<typeof predictionRequestSchema>;

export const outcomeRequestSchema = z
  .strictObject({
    outcomes: z
      .array(
        z.strictObject({
          period: periodSchema,
          values: valuesSchema,
          riskFree: z
            .number()
            .optional()
            .describe('For weights: the risk-free rate of the round; 0 by default'),
        }),
      )
      .min(1)
      .max(FORWARD_LIMITS.rounds),
  })
  .meta({ id: 'OutcomeRequest' });
export type OutcomeRequest = z.infer<typeof outcomeRequestSchema>;

export const correctionRequestSchema = outcomeRequestSchema
  .extend({ reason: reasonSchema.describe('Why the outcomes change. It stays in the log') })
  .meta({ id: 'CorrectionRequest' });
export type CorrectionRequest = z.infer<typeof correctionRequestSchema>;

export const passedOverSchema = z
  .object({
    notRounds: z.int().describe('Their period is not in the schedule'),
    repeated: z.int().describe('The log has the same values already'),
    late: z.int().describe('Predictions whose deadline has passed'),
    pending: z.int().describe('Blank so far; in a correction, of a round that has no outcome yet'),
  })
  .describe("How many of a file's predictions or outcomes were not written, by cause");
export type PassedOver = z.infer<typeof passedOverSchema>;

/** The reply to predictions, outcomes and corrections. */
export const writtenSchema = appendedSchema
  .extend({
    periods: z.array(z.string()).describe('The rounds that it wrote, in order'),
    salts: z
      .array(z.string())
      .optional()
      .describe(
        "For predictions, in hex: each round's salt. With it, the sender can check the entry's digest",
      ),
    passedOver: passedOverSchema.optional(),
  })
  .meta({ id: 'ForwardWritten' });
export type Written = z.infer<typeof writtenSchema>;

/** The reply, with status 200, to a file that holds nothing new. */
export const unchangedSchema = writtenSchema
  .omit({ index: true, receipt: true, salts: true })
  .meta({ id: 'ForwardUnchanged' });
export type Unchanged = z.infer<typeof unchangedSchema>;
