import { z } from 'zod';
import { digestSchema } from '../blob.ts';
import { countSchema, headerShape } from '../entry.ts';
import { type Format, featuresOf, formatOf, has, inFormat } from '../formats.ts';
import { measureSchema } from '../settings.ts';
import { proseSchema } from '../text.ts';
import { definitionSchema, kindSchema } from './definition.ts';
import { storedSummarySchema } from './summaries/stored-summary.ts';
import { viewSchema } from './summaries/view.ts';

const viewsSchema = z.strictObject({
  counted: viewSchema.nullable(),
  includingWithdrawn: viewSchema.nullable(),
  verifiedOnly: viewSchema.nullable(),
});
export type Views = z.infer<typeof viewsSchema>;

/** A finalist: which model it is, its v in the search and in the holdout, and its p-value and the bound on its v there, by StepM. */
const finalistSchema = z.strictObject({
  entry: countSchema,
  model: countSchema,
  team: z.string(),
  name: z.string(),
  searchValue: z.number(),
  value: z.number(),
  adjustedPValue: z.number().nullable(),
  lowerBound: z.number().nullable(),
  /** It lost everything in a held period, and so was not tested. */
  ruined: z.literal(true).optional(),
});
export type Finalist = z.infer<typeof finalistSchema>;

const holdoutResultSchema = z.strictObject({
  /** Contributions that count, but had no series to show by the closing. */
  sealed: countSchema,
  measures: z.partialRecord(
    measureSchema,
    z.strictObject({
      counted: z.array(finalistSchema),
      includingWithdrawn: z.array(finalistSchema).optional(),
    }),
  ),
});
export type HoldoutResult = z.infer<typeof holdoutResultSchema>;

/** Whether each model was chosen without regard to the scores of earlier ones. */
export const adaptivitySchema = z.enum(['fixed', 'adaptive']);
export type Adaptivity = z.infer<typeof adaptivitySchema>;

const ledgerStateSchema = z.strictObject({
  closed: z.boolean(),
  /** Set by the first adaptive contribution, for good. */
  adaptive: z.literal(true).optional(),
  holdout: holdoutResultSchema.optional(),
  measures: z.partialRecord(measureSchema, viewsSchema),
});
export type LedgerState = z.infer<typeof ledgerStateSchema>;

const chunkSchema = z.strictObject({ models: z.int().min(1), sha256: digestSchema });
export type Chunk = z.infer<typeof chunkSchema>;

/** Where disclosed models are: a blob of names, one of parameters, and their series in chunks of whole models. */
const disclosureSchema = z.strictObject({
  names: digestSchema,
  params: digestSchema.optional(),
  series: z.array(chunkSchema).min(1),
  /** With a holdout, `series` has the search periods, and these salted blobs the rest. */
  held: z.array(chunkSchema).min(1).optional(),
  /** With a holdout, the models that might be finalists. */
  leaders: z
    .partialRecord(
      measureSchema,
      z.array(z.strictObject({ model: countSchema, value: z.number(), omega: z.number().optional() })),
    )
    .optional(),
});
export type Disclosure = z.infer<typeof disclosureSchema>;

export const sealedPartSchema = z.strictObject({ models: z.int().min(1), commitment: digestSchema });

/** Where a share file came from, as the file itself says. */
const importSchema = z.strictObject({
  name: proseSchema,
  sha256: digestSchema,
  checkpoint: proseSchema.optional(),
  /** Models that the source had withdrawn. */
  withdrawn: countSchema.max(1e9),
});

const storedSummariesSchema = z.partialRecord(measureSchema, storedSummarySchema);
export type StoredSummaries = z.infer<typeof storedSummariesSchema>;

const header = { ...headerShape, kind: kindSchema.optional(), state: ledgerStateSchema };

/** The entries of a search, with the fields of every format. */
const entrySchema = z.discriminatedUnion('type', [
  z.strictObject({ ...header, type: z.literal('project'), origin: z.string(), definition: definitionSchema }),
  z.strictObject({
    ...header,
    type: z.literal('contribution'),
    models: z.int().min(1),
    summaries: storedSummariesSchema,
    /** Exactly one of these three. */
    disclosed: disclosureSchema.optional(),
    sealed: z.strictObject({ parts: z.array(sealedPartSchema).min(1) }).optional(),
    imported: importSchema.optional(),
    search: adaptivitySchema.optional(),
    note: proseSchema.optional(),
  }),
  z.strictObject({
    ...header,
    type: z.literal('reveal'),
    contribution: countSchema,
    salts: z.array(digestSchema),
    summaries: storedSummariesSchema,
    disclosed: disclosureSchema,
  }),
  z.strictObject({
    ...header,
    type: z.literal('withdrawal'),
    contribution: countSchema,
    reason: proseSchema,
  }),
  z.strictObject({
    ...header,
    type: z.literal('test'),
    test: z.string(),
    data: digestSchema,
    options: z.record(z.string(), z.json()),
    result: digestSchema,
    pValue: z.number().nullable(),
    conclusion: z.string().optional(),
    /** The stored model that the data came from, if one did. */
    model: z.strictObject({ entry: countSchema, name: z.string() }).optional(),
  }),
  z.strictObject({
    ...header,
    type: z.literal('closing'),
    reason: proseSchema.optional(),
    holdout: holdoutResultSchema.optional(),
  }),
]);
export type Entry = z.infer<typeof entrySchema>;
export type EntryOf<Type extends Entry['type']> = Extract<Entry, { type: Type }>;

/** Narrows the entries to what one format has. */
export function entrySchemaIn(format: Format): z.ZodType<Entry> {
  const definition = inFormat(format, definitionSchema)
    .extend({ data: inFormat(format, definitionSchema.shape.data) })
    .refine((own) => formatOf(own) === format, 'does not state the format of its entry')
    .refine(
      (own) => featuresOf(own).every((each) => has(own, each)),
      'has an input or a measure that its format lacks',
    )
    .refine(
      ({ holdout, finalists, held }) => !holdout === !finalists && !holdout === !held,
      'holdout, finalists and held go together',
    )
    .refine(
      (own) => Boolean(own.headlineTest) === (has(own, 'headline') && !own.holdout),
      'states a headline exactly when it has no holdout',
    )
    .refine(
      ({ headlineTest, calibrated }) => headlineTest !== 'spa' || calibrated,
      'the headline spa needs calibration',
    );
  const disclosed = inFormat(format, disclosureSchema);
  const [project, contribution, reveal, ...others] = entrySchema.options;
  return z.discriminatedUnion('type', [
    inFormat(format, project).extend({ definition }),
    inFormat(format, contribution).extend({ disclosed: disclosed.optional() }),
    inFormat(format, reveal).extend({ disclosed }),
    ...others.map((each) => inFormat(format, each)),
  ]);
}

/** What a team asks for: an entry before the log gives it a place, a time and the state that results. */
export type Action = {
  [Type in Entry['type']]: Omit<EntryOf<Type>, 'format' | 'kind' | 'index' | 'time' | 'state'>;
}[Entry['type']];

export function countModels(parts: readonly { models: number }[]): number {
  return parts.reduce((sum, part) => sum + part.models, 0);
}
