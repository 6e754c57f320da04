import { sql } from 'drizzle-orm';
import type { Ledger } from './ledger.ts';
import { Refusal } from './refusal.ts';

export async function checkHealth(ledger: Ledger): Promise<{ status: 'ok' }> {
  await ledger.db.execute(sql`select 1`).catch(() => {
    throw new Refusal('unavailable', 'the database does not answer');
  });
  return { status: 'ok' };
}
