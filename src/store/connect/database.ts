import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core';

/**
 * What queries run on: either driver, or a transaction of either. Inside a transaction use only its
 * own handle, because PGlite has one connection and the outer handle would wait for ever.
 */
export type Sql = PgDatabase<PgQueryResultHKT>;

export type DatabaseLocation = { url: string } | { folder: string };

export interface Database {
  kind: 'postgres' | 'pglite';
  sql: Sql;
  /** Lets running queries finish. Calling it again does no harm. */
  close(): Promise<void>;
}
