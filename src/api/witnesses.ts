import { z } from 'zod';
import { indexSchema, type Page, pageQuery, pageSchema } from './common.ts';
import { sizeQuerySchema } from './log.ts';

export const witnessRequestSchema = z
  .strictObject({ key: z.string().trim().describe("The witness's verifier key") })
  .meta({ id: 'WitnessRequest' });

export const witnessIdSchema = z
  .string()
  .regex(/^[0-9a-f]{8}$/, "must be the 8 hex digits between the key's first two plus signs");

export const witnessSchema = z
  .object({ id: witnessIdSchema, name: z.string(), key: z.string() })
  .meta({ id: 'Witness' });
export type ListedWitness = z.infer<typeof witnessSchema>;

export const witnessedSchema = z
  .object({
    size: z.int().describe('How many entries have a witnessed time'),
    lateness: z
      .number()
      .nullable()
      .optional()
      .describe(
        'For a forward test: the most seconds by which a scored prediction or a schedule was witnessed after its deadline. Null if one never was',
      ),
    text: z.string().describe('The same in words'),
  })
  .meta({ id: 'Witnessed' });
export type Witnessed = z.infer<typeof witnessedSchema>;

export const witnessesSchema = pageSchema(
  witnessSchema.extend({
    lastSigned: z.string().nullable().describe('The time of its latest cosignature'),
    witnessed: witnessedSchema,
  }),
)
  .extend({
    witnessed: witnessedSchema.nullable().describe('By all the listed witnesses; null if there is none'),
  })
  .meta({ id: 'Witnesses' });
export type Witnesses = z.infer<typeof witnessesSchema>;

export const cosignatureSchema = z
  .object({
    witness: witnessIdSchema,
    size: z.int(),
    time: z.int().describe("Seconds since 1970, by the witness's clock"),
    note: z.string().describe('The signed checkpoint, with this cosignature under it'),
  })
  .meta({ id: 'Cosignature' });
export type CosignatureRow = z.infer<typeof cosignatureSchema>;

export const cosignaturesQuerySchema = pageQuery().extend({
  from: indexSchema.optional().describe('Only those of this size or more'),
  size: sizeQuerySchema.shape.size.describe('Only those of this size or less'),
});
export type CosignaturesQuery = z.infer<typeof cosignaturesQuerySchema>;

export const cosignedSchema = z
  .object({
    size: z.int(),
    cosignatures: z
      .array(cosignatureSchema.pick({ witness: true, time: true }))
      .describe('Those that were accepted'),
  })
  .meta({ id: 'Cosigned' });
export type Cosigned = z.infer<typeof cosignedSchema>;

/** Of a project's witnesses: those listed at one time, and those whose cosignatures it keeps. */
export const WITNESS_LIMITS = { listed: 32, kept: 256 } as const;

/** All the notes up to a size. Rows come and go meanwhile, so each page starts at a size, of which there are never so many rows as a page holds. */
export async function* everyCosignature(
  size: number,
  list: (query: CosignaturesQuery) => Promise<Page<CosignatureRow>>,
): AsyncGenerator<string> {
  for (let from = 0; from <= size; ) {
    const { items, next } = await list({ from, size, offset: 0, limit: 1000 });
    const upTo = next === null ? size + 1 : Math.max(from + 1, items.at(-1)?.size ?? 0);
    for (const row of items) if (row.size < upTo) yield row.note;
    from = upTo;
  }
}
