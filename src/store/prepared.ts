import { PgTransaction } from 'drizzle-orm/pg-core';
import type { Sql } from './connect/index.ts';

/** Builds a query once for each database. Building costs more than running, for those that every request makes. */
export function preparedOnce<Query>(build: (db: Sql) => Query): (db: Sql) => Query {
  const built = new WeakMap<Sql, Query>();
  return (db) => {
    // In a weak map a transaction, and all that it wrote, would stay in memory until the next full collection.
    if (db instanceof PgTransaction) return build(db as Sql);
    if (!built.has(db)) built.set(db, build(db));
    return built.get(db) as Query;
  };
}
