import { z } from 'zod';
import { measureSchema } from '../ledger/settings.ts';
import { noticeShape } from '../notices.ts';

/** An array whose elements are checked later, in one pass, by code that can name the model and the row. */
export const numbersSchema = z
  .custom<number[]>(Array.isArray, 'must be an array of numbers')
  .meta({ type: 'array', items: { type: 'number' } });

export const periodsSchema = z
  .custom<(string | number)[]>(
    (value) => Array.isArray(value) && value.every((label) => ['string', 'number'].includes(typeof label)),
    'must be an array of dates or labels',
  )
  .meta({ type: 'array', items: { anyOf: [{ type: 'string' }, { type: 'number' }] } });

/** Entry indexes, sizes and offsets, all of which fit a PostgreSQL integer. */
export const indexSchema = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);

export function pageQuery(
  most = 1000,
): z.ZodObject<{ offset: z.ZodDefault<z.ZodInt>; limit: z.ZodDefault<z.ZodInt> }> {
  return z.object({
    offset: indexSchema.default(0).describe('Items to skip'),
    limit: z.int().min(1).max(most).default(100).describe('Items in a page'),
  });
}

export interface Page<Item> {
  items: Item[];
  total: number;
  /** The offset of the next page, or null on the last. */
  next: number | null;
}

export interface PageRequest {
  offset: number;
  limit: number;
}

export function pageSchema<Item>(
  item: z.ZodType<Item>,
): z.ZodObject<{ items: z.ZodArray<z.ZodType<Item>>; total: z.ZodInt; next: z.ZodNullable<z.ZodInt> }> {
  return z.object({ items: z.array(item), total: z.int(), next: z.int().nullable() });
}

/** Which of a project's states a read is about. */
export const stateQuerySchema = z.object({
  measure: measureSchema.optional().describe("One of the project's measures; its first by default"),
  size: indexSchema.min(1).optional().describe('As of this many entries; all of them by default'),
});
export type StateQuery = z.infer<typeof stateQuerySchema>;

/** RFC 9457, with the fields of a notice. Released servers leave those out. */
export const problemSchema = z
  .object({ type: z.string(), title: z.string(), status: z.int(), detail: z.string() })
  .extend(z.object(noticeShape).partial().shape)
  .meta({ id: 'Problem' });
export type Problem = z.infer<typeof problemSchema>;

export function pageOf<Item>(items: Item[], total: number, { offset, limit }: PageRequest): Page<Item> {
  return { items, total, next: offset + limit < total ? offset + limit : null };
}

/** A page of a list that is held whole. */
export function pageIn<Item>(all: readonly Item[], at: PageRequest): Page<Item> {
  return pageOf(all.slice(at.offset, at.offset + at.limit), all.length, at);
}
