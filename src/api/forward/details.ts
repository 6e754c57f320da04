import { z } from 'zod';
import { paramsSchema } from '../../ledger/params.ts';
import { pageQuery, pageSchema } from '../common.ts';
import { sizeQuerySchema } from '../log.ts';
import { standingSchema } from './state.ts';
import { valuesSchema } from './writes.ts';

/** A page may hold fewer items than were asked for, when each has very many values. */
export const roundsQuerySchema = pageQuery().extend(sizeQuerySchema.shape);
export type RoundsQuery = z.infer<typeof roundsQuerySchema>;

const roundShape = {
  round: z.int().describe("Its place in the schedule's order, from 0"),
  period: z.string(),
  deadline: z.string(),
  status: z.enum(['open', 'due', 'scored']).describe('due: past its deadline, with no outcome yet'),
};

const outcomeSchema = z.object({
  entry: z.int().describe('The entry that posted it'),
  values: valuesSchema,
  riskFree: z.number().optional(),
});
export type PostedOutcome = z.infer<typeof outcomeSchema>;

export const roundRowSchema = z
  .object({
    ...roundShape,
    sent: z.int().describe('How many entrants have a prediction for it'),
    outcome: outcomeSchema.nullable(),
    asFirstPosted: outcomeSchema.optional().describe('If its outcome has been corrected'),
  })
  .meta({ id: 'RoundRow' });
export type RoundRow = z.infer<typeof roundRowSchema>;

/** One entrant in one round. */
const partShape = {
  entry: z.int().nullable().describe('The entry with its prediction that counts; null if it sent none'),
  values: valuesSchema
    .nullable()
    .describe("Null if it sent none, and until the deadline if it is another team's"),
  advantage: z
    .number()
    .nullable()
    .describe('How much better than the benchmark it did; null until the round is scored'),
  evidence: z.number().nullable().describe('Its evidence after the round'),
};

export const predictionRowSchema = z
  .object({
    name: z.string(),
    team: z.string().nullable().describe('Null for a benchmark not sent'),
    ...partShape,
  })
  .meta({ id: 'PredictionRow' });
export type PredictionRow = z.infer<typeof predictionRowSchema>;

export const roundSchema = roundRowSchema
  .extend({
    waiting: z.array(z.string()).describe('While it is open: who has yet to send, a sent benchmark included'),
    predictions: pageSchema(predictionRowSchema).describe(
      'A sent benchmark, and then each entrant in order of entry',
    ),
  })
  .meta({ id: 'Round' });
export type RoundDetail = z.infer<typeof roundSchema>;

export const entrantRowSchema = standingSchema
  .extend({
    entry: z.int().describe('The entry that entered it'),
    params: paramsSchema.optional(),
    note: z.string().optional(),
  })
  .meta({ id: 'EntrantRow' });
export type EntrantRow = z.infer<typeof entrantRowSchema>;

const entrantRoundSchema = z.object({ ...roundShape, ...partShape }).meta({ id: 'EntrantRound' });
export type EntrantRound = z.infer<typeof entrantRoundSchema>;

export const entrantSchema = entrantRowSchema
  .extend({ rounds: pageSchema(entrantRoundSchema) })
  .meta({ id: 'Entrant' });
export type EntrantDetail = z.infer<typeof entrantSchema>;

export const courseQuerySchema = sizeQuerySchema.extend({
  points: z
    .int()
    .min(2)
    .max(2000)
    .default(500)
    .describe('The most rounds to give, evenly spread and ending with the last'),
});
export type CourseQuery = z.infer<typeof courseQuerySchema>;

const evidenceSchema = z.array(z.number()).nullable().describe('Null with a length');

export const courseSchema = z
  .object({
    rounds: z.array(z.int()),
    periods: z.array(z.string()),
    evidence: evidenceSchema,
    entrants: z.array(
      z.object({ name: z.string(), team: z.string(), total: z.array(z.number()), evidence: evidenceSchema }),
    ),
  })
  .describe('After each of these scored rounds, on the outcomes as they stand now')
  .meta({ id: 'ForwardCourse' });
export type ForwardCourse = z.infer<typeof courseSchema>;
