import { and, asc, eq, sql } from 'drizzle-orm';
import type { Page, PageRequest } from '../api/common.ts';
import { pageOf } from '../api/common.ts';
import type { NamedToken } from '../api/teams.ts';
import type { Sql } from './connect/index.ts';
import { preparedOnce } from './prepared.ts';
import { namedTokens } from './schema.ts';

/** Any number that other users of the database's advisory locks are unlikely to choose. */
const TOKEN_LOCKS = 0x726c746b;

export type TokenLock = 'use' | 'change';

/**
 * Until the transaction ends, a team's tokens are either used by many or changed by one.
 * The lock is advisory because those are granted in turn: a stream of writes could hold a row's shared lock for ever.
 */
export async function lockTokens(tx: Sql, team: string, purpose: TokenLock): Promise<void> {
  const lock = purpose === 'use' ? sql`pg_advisory_xact_lock_shared` : sql`pg_advisory_xact_lock`;
  await tx.execute(sql`select ${lock}(${TOKEN_LOCKS}::integer, hashtext(${team}))`);
}

function described({ name, project, role, created, expires }: typeof namedTokens.$inferSelect): NamedToken {
  return { name, project, role, created: created.toISOString(), expires: expires?.toISOString() ?? null };
}

/** Undefined when the name is taken. */
export async function insertNamedToken(
  db: Sql,
  token: typeof namedTokens.$inferInsert,
): Promise<NamedToken | undefined> {
  const [row] = await db.insert(namedTokens).values(token).onConflictDoNothing().returning();
  return row && described(row);
}

const byHash = preparedOnce((db) =>
  db
    .select()
    .from(namedTokens)
    .where(eq(namedTokens.tokenHash, sql.placeholder('tokenHash')))
    .prepare('named_token'),
);

export async function findNamedToken(
  db: Sql,
  tokenHash: string,
): Promise<{ team: string; namedToken: NamedToken } | undefined> {
  const [row] = await byHash(db).execute({ tokenHash });
  return row && { team: row.team, namedToken: described(row) };
}

export function countNamedTokens(db: Sql, team: string): Promise<number> {
  return db.$count(namedTokens, eq(namedTokens.team, team));
}

export async function selectNamedTokens(db: Sql, team: string, page: PageRequest): Promise<Page<NamedToken>> {
  const rows = await db
    .select()
    .from(namedTokens)
    .where(eq(namedTokens.team, team))
    .orderBy(asc(namedTokens.name))
    .limit(page.limit)
    .offset(page.offset);
  return pageOf(rows.map(described), await countNamedTokens(db, team), page);
}

export async function deleteNamedToken(db: Sql, team: string, name: string): Promise<NamedToken | undefined> {
  const [row] = await db
    .delete(namedTokens)
    .where(and(eq(namedTokens.team, team), eq(namedTokens.name, name)))
    .returning();
  return row && described(row);
}

export async function deleteNamedTokens(db: Sql, team: string): Promise<void> {
  await db.delete(namedTokens).where(eq(namedTokens.team, team));
}
