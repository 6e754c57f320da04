import { and, asc, eq, gte, lt, sql } from 'drizzle-orm';
import type { DiagnosedEntry } from '../../analysis/search/verdict/diagnostics.ts';
import type { Sql } from '../connect/index.ts';
import { givenRows } from '../given-rows.ts';
import { diagnoses, entries } from '../schema.ts';

export async function insertDiagnoses(
  db: Sql,
  project: string,
  diagnosed: readonly DiagnosedEntry[],
): Promise<void> {
  const rows = diagnosed.filter((entry) => entry.diagnoses);
  if (rows.length === 0) return;
  await db.execute(sql`insert into diagnoses (project, index, diagnoses)
    select ${project}::text, * from ${givenRows(rows, 'index int, diagnoses jsonb')} on conflict do nothing`);
}

/** Every entry from `start` up to but not including `end`. */
export function selectDiagnoses(
  db: Sql,
  project: string,
  start: number,
  end: number,
): Promise<(DiagnosedEntry & { type: string })[]> {
  return db
    .select({
      index: entries.index,
      type: entries.type,
      subject: entries.subject,
      diagnoses: diagnoses.diagnoses,
    })
    .from(entries)
    .leftJoin(diagnoses, and(eq(diagnoses.project, entries.project), eq(diagnoses.index, entries.index)))
    .where(and(eq(entries.project, project), gte(entries.index, start), lt(entries.index, end)))
    .orderBy(asc(entries.index)) as Promise<(DiagnosedEntry & { type: string })[]>;
}
