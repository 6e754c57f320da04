import { getTableColumns, getTableName, sql } from 'drizzle-orm';
import { getTableConfig, type PgTable } from 'drizzle-orm/pg-core';
import { InputError } from '../errors.ts';
import type { Sql } from './connect/index.ts';
import {
  blobs,
  cosignatures,
  diagnoses,
  entries,
  heads,
  looseBlobs,
  members,
  namedTokens,
  outcomes,
  predictions,
  projects,
  scoreboards,
  signingKey,
  storage,
  teams,
  treeNodes,
  witnesses,
} from './schema.ts';

/** Each after those that it refers to. */
export const TABLES: readonly PgTable[] = [
  signingKey,
  teams,
  projects,
  members,
  namedTokens,
  heads,
  entries,
  diagnoses,
  predictions,
  scoreboards,
  witnesses,
  cosignatures,
  treeNodes,
  blobs,
  looseBlobs,
  storage,
  outcomes,
];

const PAGE = 100;

async function* pagesOf(db: Sql, table: PgTable): AsyncGenerator<Record<string, unknown>[]> {
  const { primaryKeys, columns } = getTableConfig(table);
  const keyNames = (primaryKeys[0]?.columns ?? columns.filter((column) => column.primary)).map(
    ({ name }) => name,
  );
  const key = keyNames.flatMap((name) =>
    Object.entries(getTableColumns(table)).filter(([, column]) => column.name === name),
  );
  const keyColumns = key.map(([, column]) => column);
  let rows: Record<string, unknown>[] = [];
  do {
    const last = rows.at(-1);
    const after =
      last &&
      sql`(${sql.join(keyColumns, sql`, `)}) > (${sql.join(
        key.map(([field]) => sql`${last[field]}`),
        sql`, `,
      )})`;
    rows = await db
      .select()
      .from(table)
      .where(after)
      .orderBy(...keyColumns)
      .limit(PAGE);
    if (rows.length > 0) yield rows;
  } while (rows.length === PAGE);
}

/** Copies every row into an empty database, all or nothing. Gives the number of rows in each table. */
export function copyDatabase(source: Sql, target: Sql): Promise<Record<string, number>> {
  return target.transaction(async (tx) => {
    const counts: Record<string, number> = {};
    for (const table of TABLES) {
      const name = getTableName(table);
      if ((await tx.$count(table)) > 0)
        throw new InputError(`the target database is not empty: it has rows in ${name}`);
      for await (const rows of pagesOf(source, table)) await tx.insert(table).values(rows);
      counts[name] = await tx.$count(table);
      if (counts[name] !== (await source.$count(table))) throw new Error(`the copy of ${name} is incomplete`);
    }
    return counts;
  });
}
