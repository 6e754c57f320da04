import { and, asc, between, eq, gte, lt, sql } from 'drizzle-orm';
import type { Sql } from '../connect/index.ts';
import { givenRows } from '../given-rows.ts';
import { predictions } from '../schema.ts';

/** What one entry predicts for one round. */
export type StoredPrediction = Omit<typeof predictions.$inferSelect, 'project'>;

/** Rounds from `first` to `last`, both included. */
export interface RoundRange {
  first: number;
  last: number;
}

const ofRounds = (project: string, { first, last }: RoundRange) =>
  and(eq(predictions.project, project), between(predictions.round, first, last));

export async function insertPredictions(tx: Sql, project: string, rows: StoredPrediction[]): Promise<void> {
  if (rows.length === 0) return;
  await tx.execute(sql`insert into predictions (project, round, index, team, entrants, sha256)
    select ${project}::text, * from ${givenRows(rows, 'round int, index int, team text, entrants jsonb, sha256 text')}`);
}

/** Those among the first `size` entries, by round and then in the log's order. */
export function selectPredictions(
  db: Sql,
  project: string,
  { size, team, ...range }: RoundRange & { size: number; team?: string },
): Promise<StoredPrediction[]> {
  const byTeam = team === undefined ? undefined : eq(predictions.team, team);
  return db
    .select()
    .from(predictions)
    .where(and(ofRounds(project, range), lt(predictions.index, size), byTeam))
    .orderBy(asc(predictions.round), asc(predictions.index));
}

/** Whether these rounds have a prediction beyond the first `size` entries. */
export async function hasPredictionSince(
  db: Sql,
  project: string,
  range: RoundRange,
  size: number,
): Promise<boolean> {
  return (await db.$count(predictions, and(ofRounds(project, range), gte(predictions.index, size)))) > 0;
}

export async function findPrediction(
  db: Sql,
  project: string,
  sha256: string,
): Promise<StoredPrediction | undefined> {
  const [row] = await db
    .select()
    .from(predictions)
    .where(and(eq(predictions.project, project), eq(predictions.sha256, sha256)));
  return row;
}
