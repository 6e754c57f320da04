import { eq } from 'drizzle-orm';
import type { Sql } from './connect/index.ts';
import { outcomes } from './schema.ts';

export type StoredOutcome = typeof outcomes.$inferSelect;

export async function findOutcome(db: Sql, id: string): Promise<StoredOutcome | undefined> {
  const [row] = await db.select().from(outcomes).where(eq(outcomes.id, id));
  return row;
}

/** Fails, and so undoes its transaction, if another request with the same key got there first. */
export async function insertOutcome(tx: Sql, outcome: StoredOutcome): Promise<void> {
  await tx.insert(outcomes).values(outcome);
}
