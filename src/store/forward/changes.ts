import { and, asc, eq, gte, lt, ne } from 'drizzle-orm';
import type { Sql } from '../connect/index.ts';
import type { StoredEntry } from '../log.ts';
import { entries } from '../schema.ts';

const PAGE = 500;

/** A forward test's entries from `start` up to but not including `end`, but for its predictions. */
export async function* streamChanges(
  db: Sql,
  project: string,
  start: number,
  end: number,
): AsyncGenerator<Pick<StoredEntry, 'index' | 'body' | 'scores'>> {
  const { index, body, scores, type } = entries;
  for (let from = start; from < end; ) {
    const rows = await db
      .select({ index, body, scores })
      .from(entries)
      .where(and(eq(entries.project, project), gte(index, from), lt(index, end), ne(type, 'prediction')))
      .orderBy(asc(index))
      .limit(PAGE);
    yield* rows;
    from = rows.length < PAGE ? end : rows[PAGE - 1].index + 1;
  }
}
