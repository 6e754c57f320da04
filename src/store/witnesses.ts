import { and, asc, desc, eq, gte, lte, notExists, sql } from 'drizzle-orm';
import { type Page, pageOf } from '../api/common.ts';
import type { CosignatureRow, CosignaturesQuery } from '../api/witnesses.ts';
import type { Sighting } from '../log/sightings.ts';
import type { Sql } from './connect/index.ts';
import { cosignatures, entries, witnesses } from './schema.ts';

export type StoredWitness = typeof witnesses.$inferSelect;
export type StoredCosignature = typeof cosignatures.$inferSelect;
type Signer = Pick<StoredCosignature, 'project' | 'witness'>;

const isWitness = ({ project, witness }: Signer) =>
  and(eq(witnesses.project, project), eq(witnesses.id, witness));
const isBy = ({ project, witness }: Signer) =>
  and(eq(cosignatures.project, project), eq(cosignatures.witness, witness));

/** Those that are no longer listed too. */
export function selectWitnesses(db: Sql, project: string): Promise<StoredWitness[]> {
  return db.select().from(witnesses).where(eq(witnesses.project, project)).orderBy(asc(witnesses.id));
}

export async function listWitness(
  tx: Sql,
  witness: Pick<StoredWitness, 'project' | 'id' | 'key'>,
): Promise<void> {
  await tx
    .insert(witnesses)
    .values({ ...witness, listed: true })
    .onConflictDoUpdate({ target: [witnesses.project, witnesses.id], set: { listed: true } });
}

export async function unlistWitness(tx: Sql, signer: Signer): Promise<void> {
  await tx.update(witnesses).set({ listed: false }).where(isWitness(signer));
  await tx
    .delete(witnesses)
    .where(and(isWitness(signer), notExists(tx.select().from(cosignatures).where(isBy(signer)))));
}

async function earliestOf(db: Sql, at: Signer & { size: number }): Promise<Sighting | undefined> {
  const [row] = await db
    .select()
    .from(cosignatures)
    .where(and(isBy(at), eq(cosignatures.size, at.size)))
    .orderBy(asc(cosignatures.time))
    .limit(1);
  return row;
}

async function latestOf(db: Sql, signer: Signer): Promise<Sighting | undefined> {
  const [row] = await db
    .select()
    .from(cosignatures)
    .where(isBy(signer))
    .orderBy(desc(cosignatures.time), desc(cosignatures.size))
    .limit(1);
  return row;
}

/** The kept ones whose place a new cosignature would take. It is undefined if the new one adds nothing. */
async function displacedBy(db: Sql, added: StoredCosignature): Promise<Sighting[] | undefined> {
  const [earliest, latest] = [await earliestOf(db, added), await latestOf(db, added)];
  const isEarliest = !earliest || added.time < earliest.time;
  const isLatest = !latest || (added.time - latest.time || added.size - latest.size) > 0;
  return isEarliest || isLatest ? [earliest, latest].filter((row) => row !== undefined) : undefined;
}

/** It never takes the head's lock, so no append waits for it. One that adds nothing writes nothing. */
export async function keepCosignature(db: Sql, added: StoredCosignature): Promise<void> {
  if (!(await displacedBy(db, added))) return;
  await db.transaction(async (tx) => {
    // The update also locks the witness's row, against another server and against its removal.
    const listed = await tx
      .update(witnesses)
      .set({ revision: sql`(${witnesses.revision} + 1) % 2147483647` })
      .where(and(isWitness(added), eq(witnesses.listed, true)))
      .returning({ id: witnesses.id });
    const displaced = listed.length > 0 && (await displacedBy(tx, added));
    if (!displaced) return;
    await tx.insert(cosignatures).values(added);
    const latest = await latestOf(tx, added);
    for (const { size, time } of displaced) {
      const isKept =
        (size === latest?.size && time === latest.time) ||
        time === (await earliestOf(tx, { ...added, size }))?.time;
      if (!isKept)
        await tx
          .delete(cosignatures)
          .where(and(isBy(added), eq(cosignatures.size, size), eq(cosignatures.time, time)));
    }
  });
}

export function selectSightings(db: Sql, signer: Signer): Promise<Sighting[]> {
  const { size, time } = cosignatures;
  return db.select({ size, time }).from(cosignatures).where(isBy(signer));
}

export async function selectCosignatures(
  db: Sql,
  project: string,
  query: CosignaturesQuery & { size: number },
): Promise<Page<CosignatureRow>> {
  const { witness, size, time, line } = cosignatures;
  const wanted = and(eq(cosignatures.project, project), gte(size, query.from ?? 0), lte(size, query.size));
  const items = await db
    .select({ witness, size, time, note: sql<string>`${entries.checkpoint} || ${line}` })
    .from(cosignatures)
    .innerJoin(entries, and(eq(entries.project, project), eq(entries.index, sql`${size} - 1`)))
    .where(wanted)
    .orderBy(asc(size), asc(witness), asc(time))
    .offset(query.offset)
    .limit(query.limit);
  return pageOf(items, await db.$count(cosignatures, wanted), query);
}
