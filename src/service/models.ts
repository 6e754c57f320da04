import { type Page, pageOf, type StateQuery } from '../api/common.ts';
import { chooseMeasure } from '../api/describe-state.ts';
import type { ModelRow, ModelsQuery, PathQuery, PathStep } from '../api/models.ts';
import type { Entry } from '../ledger/entries.ts';
import { fromUtf8 } from '../log/bytes.ts';
import type { Measure } from '../stats/snooping/inputs.ts';
import { getBlob } from '../store/blobs.ts';
import { streamEntries } from '../store/log.ts';
import { type OpenProject, sizeAsked } from './access.ts';
import { Roster } from './roster.ts';
import { unpackScores } from './score-bytes.ts';

async function extend(roster: Roster, project: OpenProject, measure: Measure, size: number): Promise<void> {
  const { ledger, slug, definition } = project;
  for await (const stored of streamEntries(ledger.db, slug, roster.size, size)) {
    const entry: Entry = JSON.parse(fromUtf8(stored.body));
    if (entry.type !== 'contribution') continue;
    const names: string[] = JSON.parse(fromUtf8(await getBlob(ledger.db, slug, entry.disclosed.names)));
    for (const digest of stored.scores?.[measure] ?? []) {
      const scores = unpackScores(await getBlob(ledger.db, slug, digest), definition.B);
      roster.addModels({ entry: entry.index, team: entry.team }, names.splice(0, scores.v.length), scores);
    }
  }
  roster.size = size;
}

/** Lends `read` the roster at the size asked. Only what is new since the last call is loaded. */
function withRoster<Result>(
  project: OpenProject,
  query: StateQuery,
  read: (roster: Roster) => Result,
): Promise<Result> {
  const { caches, rosterTurns } = project.ledger;
  const measure = chooseMeasure(project.definition, query.measure);
  const size = sizeAsked(project, query.size);
  const latest = `${project.slug}/${measure}`;
  return rosterTurns.take(latest, async () => {
    const isPast = query.size !== undefined && (caches.rosters.peek(latest)?.size ?? 0) > size;
    const key = isPast ? `${latest}/${size}` : latest;
    const roster = caches.rosters.peek(key) ?? new Roster(project.definition);
    if (roster.size < size) {
      // Out of the cache while it grows, so that a failure cannot leave half of a contribution in it.
      caches.rosters.delete(key);
      await extend(roster, project, measure, size);
      caches.rosters.set(key, roster);
    }
    return read(roster);
  });
}

function sortRows(rows: readonly ModelRow[], { sort, order }: ModelsQuery): ModelRow[] {
  const descending = order ? order === 'desc' : sort === 'value' || sort === 't';
  return rows.toSorted((one, other) => {
    const [a, b] = [one[sort], other[sort]];
    if (a === b) return 0;
    if (a === null || b === null) return a === null ? 1 : -1;
    return a < b === descending ? 1 : -1;
  });
}

export function listModels(project: OpenProject, query: ModelsQuery): Promise<Page<ModelRow>> {
  const { offset, limit } = query;
  return withRoster(project, query, ({ rows }) =>
    pageOf(sortRows(rows, query).slice(offset, offset + limit), rows.length, query),
  );
}

export function readPath(project: OpenProject, query: PathQuery): Promise<Page<PathStep>> {
  const { offset, limit } = query;
  return withRoster(project, query, ({ path }) =>
    pageOf(path.slice(offset, offset + limit), path.length, query),
  );
}
