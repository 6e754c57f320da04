import { z } from 'zod';
import { digestSchema } from '../blob.ts';
import { countSchema, headerShape } from '../entry.ts';
import { paramsSchema } from '../params.ts';
import { lineSchema, proseSchema, teamNameSchema } from '../text.ts';
import { definitionSchema, kindSchema } from './definition.ts';

/** The name under which an owner sends a benchmark. No entrant may have it. */
export const BENCHMARK = 'benchmark';

/** Entrants' names appear in paths, where `.` and `..` would be resolved away. */
export const entrantNameSchema = lineSchema
  .refine((name) => name === name.trim(), 'must not start or end with a space')
  .refine((name) => !/^\.+$/.test(name), 'must not be only dots');

export const reasonSchema = proseSchema.refine((text) => text.trim() !== '', 'must not be blank');

export const resultSchema = z.strictObject({
  evidence: z.number().min(0).nullable(),
  pValue: z.number().min(0).max(1).nullable(),
});

const stateSchema = z.strictObject({
  closed: z.boolean(),
  entrants: countSchema,
  scheduled: countSchema,
  scored: countSchema,
  ...resultSchema.shape,
  /** Absent until a round is scored. */
  standings: digestSchema.optional(),
  /** Absent until the first correction. */
  asFirstPosted: resultSchema.optional(),
  /** The teams that have sent the benchmark, in the order of their first. */
  benchmarkSenders: z.array(teamNameSchema).optional(),
});
export type LedgerState = z.infer<typeof stateSchema>;

const entryOf = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ ...headerShape, kind: kindSchema, type: z.literal(type), state: stateSchema, ...shape });

/** Rounds count from 0. The blob has a row for each of these. */
const postedShape = { rounds: z.array(countSchema).min(1), values: digestSchema };

export const entrySchema = z.discriminatedUnion('type', [
  entryOf('project', { origin: z.string(), definition: definitionSchema }),
  // `first` is the number of rounds that it keeps, and so the first that it adds.
  entryOf('schedule', { first: countSchema, replace: z.boolean(), schedule: digestSchema }),
  entryOf('entrant', {
    name: entrantNameSchema,
    params: paramsSchema.optional(),
    note: proseSchema.optional(),
  }),
  entryOf('prediction', {
    predictions: z
      .array(
        z.strictObject({
          round: countSchema,
          period: lineSchema,
          entrants: z.array(entrantNameSchema).min(1),
          values: digestSchema,
        }),
      )
      .min(1),
  }),
  entryOf('outcome', postedShape),
  entryOf('correction', { ...postedShape, reason: reasonSchema }),
  entryOf('closing', { reason: proseSchema.optional() }),
]);

export type Entry = z.infer<typeof entrySchema>;
export type EntryOf<Type extends Entry['type']> = Extract<Entry, { type: Type }>;

export type ActionOf<Type extends Entry['type']> = Type extends unknown
  ? Omit<EntryOf<Type>, 'format' | 'kind' | 'index' | 'time' | 'state'>
  : never;
export type Action = ActionOf<Entry['type']>;
