import { sql } from 'drizzle-orm';
import type { Sql } from './connect/index.ts';

/** The database's time at this very statement, in whole milliseconds. All the servers of one database share this clock. */
export async function databaseTime(db: Sql): Promise<number> {
  const [{ now }] = await db
    .select({ now: sql`floor(extract(epoch from clock) * 1000)::float8`.mapWith(Number) })
    .from(sql`ledger_clock() as clock`);
  return now;
}
