import { eq, sql } from 'drizzle-orm';
import type { Sql } from './connect/index.ts';
import { givenRows } from './given-rows.ts';
import { preparedOnce } from './prepared.ts';
import { outcomes } from './schema.ts';

export type StoredOutcome = typeof outcomes.$inferSelect;

const byId = preparedOnce((db) =>
  db
    .select()
    .from(outcomes)
    .where(eq(outcomes.id, sql.placeholder('id')))
    .prepare('outcome'),
);

export async function findOutcome(db: Sql, id: string): Promise<StoredOutcome | undefined> {
  const [row] = await byId(db).execute({ id });
  return row;
}

/** Fails, and so undoes its transaction, if another request with the same key got there first. */
export async function insertOutcomes(tx: Sql, rows: StoredOutcome[]): Promise<void> {
  if (rows.length === 0) return;
  await tx.execute(sql`insert into outcomes (id, request, outcome)
    select * from ${givenRows(rows, 'id text, request text, outcome text')}`);
}
