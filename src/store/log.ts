import { and, asc, eq, gte, inArray, lt, max, or, sql } from 'drizzle-orm';
import { concat } from '../log/bytes.ts';
import type { Frontier, NodeId, TreeNode } from '../log/tree.ts';
import type { Sql } from './connect/index.ts';
import { asBytea, givenRows } from './given-rows.ts';
import { entries, heads, treeNodes } from './schema.ts';

const HASH_BYTES = 32;

export interface Head {
  frontier: Frontier;
  /** The last entry's state, as JSON. */
  state: string;
}

export type StoredEntry = Omit<typeof entries.$inferSelect, 'project'>;

/** Waits for any other append to this project, and holds them off until the transaction ends. */
export async function lockHead(tx: Sql, project: string): Promise<Head> {
  const [row] = await tx.select().from(heads).where(eq(heads.project, project)).for('update');
  const hashes = Array.from({ length: row.frontier.length / HASH_BYTES }, (_, k) =>
    row.frontier.subarray(k * HASH_BYTES, (k + 1) * HASH_BYTES),
  );
  return { frontier: { size: row.size, hashes }, state: row.state };
}

export async function insertEntries(
  tx: Sql,
  project: string,
  { rows, nodes, head }: { rows: StoredEntry[]; nodes: TreeNode[]; head: Head },
): Promise<void> {
  const newEntries = givenRows(
    rows.map((entry) => ({ ...entry, body: asBytea(entry.body) })),
    'index int, type text, subject int, body bytea, checkpoint text, scores jsonb',
  );
  const newNodes = givenRows(
    nodes.map((node) => ({ ...node, hash: asBytea(node.hash) })),
    'level int, index int, hash bytea',
  );
  await tx.execute(sql`with new_entries as (
      insert into entries (project, index, type, subject, body, checkpoint, scores)
      select ${project}::text, * from ${newEntries}
    ), new_nodes as (
      insert into tree_nodes (project, level, index, hash) select ${project}::text, * from ${newNodes}
    )
    insert into heads (project, size, frontier, state)
    values (${project}, ${head.frontier.size}, ${concat(head.frontier.hashes)}, ${head.state})
    on conflict (project) do update set size = excluded.size, frontier = excluded.frontier, state = excluded.state`);
}

/** Entries from `start` up to but not including `end`. */
export function selectEntries(db: Sql, project: string, start: number, end: number): Promise<StoredEntry[]> {
  return db
    .select()
    .from(entries)
    .where(and(eq(entries.project, project), gte(entries.index, start), lt(entries.index, end)))
    .orderBy(asc(entries.index));
}

export function selectSizes(db: Sql, projects: string[]): Promise<{ project: string; size: number }[]> {
  return db
    .select({ project: heads.project, size: heads.size })
    .from(heads)
    .where(inArray(heads.project, projects));
}

/** The reveals and withdrawals of the entries from `start` up to `end`. */
export function selectAbout(db: Sql, project: string, start: number, end: number): Promise<StoredEntry[]> {
  return db
    .select()
    .from(entries)
    .where(and(eq(entries.project, project), gte(entries.subject, start), lt(entries.subject, end)))
    .orderBy(asc(entries.index));
}

/** The reveals and withdrawals, among the first `size` entries, of those from `from` on. In order, and without their bodies. */
export function selectAmendments(
  db: Sql,
  project: string,
  { from, size }: { from: number; size: number },
): Promise<{ index: number; subject: number }[]> {
  return db
    .select({ index: entries.index, subject: sql<number>`${entries.subject}` })
    .from(entries)
    .where(and(eq(entries.project, project), gte(entries.subject, from), lt(entries.index, size)))
    .orderBy(asc(entries.index));
}

/** The index of the last reveal or withdrawal among the first `size` entries, or 0. */
export async function lastAmendment(db: Sql, project: string, size: number): Promise<number> {
  const [row] = await db
    .select({ index: max(entries.index) })
    .from(entries)
    .where(and(eq(entries.project, project), gte(entries.subject, 0), lt(entries.index, size)));
  return row.index ?? 0;
}

/** For an index that is known to be below the log's size. */
export async function getEntry(db: Sql, project: string, index: number): Promise<StoredEntry> {
  const [row] = await selectEntries(db, project, index, index + 1);
  if (!row) throw new Error(`entry ${index} of ${project} is missing from the database`);
  return row;
}

export async function* streamEntries(db: Sql, project: string, size: number): AsyncGenerator<StoredEntry> {
  const PAGE = 200;
  for (let from = 0; from < size; from += PAGE) {
    yield* await selectEntries(db, project, from, Math.min(size, from + PAGE));
  }
}

/** The hashes of complete subtrees, in the order asked. */
export async function getNodes(db: Sql, project: string, ids: readonly NodeId[]): Promise<Uint8Array[]> {
  if (ids.length === 0) return [];
  const matches = ids.map(({ level, index }) => and(eq(treeNodes.level, level), eq(treeNodes.index, index)));
  const rows = await db
    .select()
    .from(treeNodes)
    .where(and(eq(treeNodes.project, project), or(...matches)));
  return ids.map(({ level, index }) => {
    const row = rows.find((node) => node.level === level && node.index === index);
    if (!row) throw new Error(`tree node ${level}/${index} of ${project} is missing from the database`);
    return row.hash;
  });
}
