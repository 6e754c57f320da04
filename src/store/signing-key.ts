import type { Sql } from './connect/index.ts';
import { signingKey } from './schema.ts';

/** Records the server's public key if the database has none yet, and returns the one that it has. */
export async function claimSigningKey(db: Sql, verifierKey: string): Promise<string> {
  await db.insert(signingKey).values({ verifierKey }).onConflictDoNothing();
  const [row] = await db.select().from(signingKey);
  return row.verifierKey;
}
