import { ModelTable } from '../../analysis/model-table.ts';
import { chooseMeasure } from '../../analysis/state.ts';
import type { StateQuery } from '../../api/common.ts';
import { loadLabels } from '../../ledger/disclosure.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { loadSummary } from '../../ledger/stored-summary.ts';
import type { Measure } from '../../stats/snooping/inputs.ts';
import { lastAmendment, type StoredEntry, selectAbout, streamEntries } from '../../store/log.ts';
import { unpackScores } from '../../workers/score-bytes.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { sizeAsked } from '../log/entries.ts';
import { type ReadProject, readOnce } from '../reads/run-read.ts';
import { pacedBlobSource } from './paced-blobs.ts';

async function extend(
  table: ModelTable,
  project: OpenProject,
  size: number,
  signal?: AbortSignal,
): Promise<ModelTable> {
  const { ledger, slug, definition } = project;
  const blob = pacedBlobSource(project, signal);
  const amendments = (await selectAbout(ledger.db, slug, table.size, size)).filter(
    ({ index }) => index < size,
  );
  const bySubject = (type: string) =>
    new Map<number | null, StoredEntry>(
      amendments.filter((each) => each.type === type).map((each) => [each.subject, each]),
    );
  const [withdrawals, reveals] = [bySubject('withdrawal'), bySubject('reveal')];

  for await (const original of streamEntries(ledger.db, slug, table.size, size)) {
    if (original.type !== 'contribution') continue;
    if (withdrawals.has(original.index)) {
      const { team, models } = parseEntry<'contribution'>(original.body);
      table.withdrawn.set(team, (table.withdrawn.get(team) ?? 0) + models);
      continue;
    }
    // Revealed models take the place that their sealed summary had.
    const row = reveals.get(original.index) ?? original;
    const entry = parseEntry(row.body);
    if (entry.type !== 'contribution' && entry.type !== 'reveal') continue;
    const from = { entry: original.index, team: entry.team };
    const stored = entry.summaries[table.measure];
    if (entry.disclosed) {
      const labels = await loadLabels(entry.disclosed, blob);
      for (const [k, scores] of (row.scores?.[table.measure] ?? []).entries()) {
        const { models, sha256: series } = entry.disclosed.series[k];
        table.addModels(from, labels.splice(0, models), unpackScores(await blob(scores), definition));
        table.chunks.push({ models, series, scores });
      }
    } else if (stored) {
      table.addSealed(from, loadSummary(stored, await blob(stored.draws)));
    }
  }
  table.size = size;
  return table;
}

/** Lends `read` the table at the size asked. The present one grows with the log; past ones are built aside, one at a time. */
export async function withModelTable<Result>(
  project: ReadProject,
  query: StateQuery,
  read: (table: ModelTable) => Result,
): Promise<Result> {
  const { caches, loads, db } = project.ledger;
  const measure: Measure = chooseMeasure(project.definition, query.measure);
  const size = sizeAsked(project, query.size);
  const empty = () => new ModelTable(project.definition, measure);
  // A withdrawal or a reveal changes what came before it, so it starts a new table.
  const key = `${project.slug}/${measure}/${await lastAmendment(db, project.slug, size)}`;
  const mayBePresent = size === project.size || caches.modelTables.peek(key)?.size === size;
  const present =
    mayBePresent &&
    (await loads.run(key, async () => {
      const table = caches.modelTables.peek(key) ?? empty();
      if (table.size > size && query.size !== undefined) return undefined;
      if (table.size < size) {
        // Out of the cache while it grows, so that a failure cannot leave half of a contribution in it.
        caches.modelTables.delete(key);
        caches.modelTables.set(key, await extend(table, project, size));
      }
      return { result: read(table) };
    }));
  if (present) return present.result;
  const past = { lane: 'main', cache: caches.pastModelTables, key: `${key}/${size}` } as const;
  return read(await readOnce(project, past, () => extend(empty(), project, size, project.reader.signal)));
}
