import { type SQL, sql } from 'drizzle-orm';

/** Bytes as a `bytea` column of `givenRows` takes them. */
export function asBytea(bytes: Uint8Array): string {
  return `\\x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex')}`;
}

/**
 * Rows to select from, sent as one parameter. A parameter for each cell is slow to build, and makes each number of
 * rows a statement of its own to prepare. `columns` is SQL, such as "name text, size int".
 */
export function givenRows(rows: readonly object[], columns: string): SQL {
  return sql`json_to_recordset(${JSON.stringify(rows)}::text::json) as given(${sql.raw(columns)})`;
}
