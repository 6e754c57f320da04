import { setImmediate as nextTurn } from 'node:timers/promises';
import { ModelTable } from '../../../analysis/search/models/table.ts';
import { chooseMeasure } from '../../../analysis/search/state.ts';
import type { StateQuery } from '../../../api/common.ts';
import type { BlobSource } from '../../../ledger/blob.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import type { EntryOf } from '../../../ledger/search/entries.ts';
import { loadLabels } from '../../../ledger/search/series/disclosure.ts';
import { loadSummary } from '../../../ledger/search/summaries/stored-summary.ts';
import { parseEntry } from '../../../ledger/stored.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { findSmallBlobs } from '../../../store/blobs.ts';
import { lastAmendment, type StoredEntry, selectAbout, selectEntries } from '../../../store/log.ts';
import { unpackScores } from '../../../workers/search/score-bytes.ts';
import { Shelf } from '../../cache.ts';
import { pacedBlobSource, sizeAsked } from '../../log/entries.ts';
import { readOnce } from '../../reads/run-read.ts';
import type { OpenSearch, ReadSearch } from '../project.ts';

const modelTables = new Shelf<ModelTable>('present', (table) => table.bytes);
const pastModelTables = new Shelf<ModelTable>('asked', (table) => table.bytes);

/** The entries whose small blobs are read in one query. */
const PAGE = 50;

/** A contribution that counts, or the reveal that has taken its place. */
interface Counted {
  index: number;
  entry: EntryOf<'contribution' | 'reveal'>;
  /** The digests of its chunks' scores. */
  scores: readonly string[];
}

/** All that a small contribution needs; a large one reads the rest as it goes. */
function firstBlobsOf({ entry: { disclosed, summaries }, scores }: Counted, measure: Measure): string[] {
  const digests = disclosed ? [disclosed.names, disclosed.params, scores[0]] : [summaries[measure]?.draws];
  return digests.filter((digest) => typeof digest === 'string');
}

async function add(
  table: ModelTable,
  { index, entry, scores }: Counted,
  { definition, blob }: { definition: Definition; blob: BlobSource },
): Promise<void> {
  const from = { entry: index, team: entry.team };
  const stored = entry.summaries[table.measure];
  if (entry.disclosed) {
    const labels = await loadLabels(entry.disclosed, blob);
    for (const [k, digest] of scores.entries()) {
      const { models, sha256: series } = entry.disclosed.series[k];
      table.addModels(from, labels.splice(0, models), unpackScores(await blob(digest), definition));
      table.chunks.push({ models, series, scores: digest });
    }
  } else if (stored) {
    table.addSealed(from, loadSummary(stored, await blob(stored.draws)));
  }
}

async function extend(
  table: ModelTable,
  project: OpenSearch,
  size: number,
  signal?: AbortSignal,
): Promise<ModelTable> {
  const { ledger, slug, definition } = project;
  const paced = pacedBlobSource(project, signal);
  const amendments = (await selectAbout(ledger.db, slug, table.size, size)).filter(
    ({ index }) => index < size,
  );
  const bySubject = (type: string) =>
    new Map<number | null, StoredEntry>(
      amendments.filter((each) => each.type === type).map((each) => [each.subject, each]),
    );
  const [withdrawals, reveals] = [bySubject('withdrawal'), bySubject('reveal')];

  for (let start = table.size; start < size; start += PAGE) {
    const page: Counted[] = [];
    for (const { index, type, ...original } of await selectEntries(
      ledger.db,
      slug,
      start,
      Math.min(size, start + PAGE),
    )) {
      if (type !== 'contribution') continue;
      if (withdrawals.has(index)) {
        const { team, models } = parseEntry<EntryOf<'contribution'>>(original.body);
        table.withdrawn.set(team, (table.withdrawn.get(team) ?? 0) + models);
        continue;
      }
      // Revealed models take the place that their sealed summary had.
      const { body, scores } = reveals.get(index) ?? original;
      page.push({
        index,
        entry: parseEntry<EntryOf<'contribution' | 'reveal'>>(body),
        scores: scores?.[table.measure] ?? [],
      });
    }
    const wanted = new Set(page.flatMap((counted) => firstBlobsOf(counted, table.measure)));
    const found = await findSmallBlobs(ledger.db, slug, [...wanted]);
    const blob: BlobSource = async (digest) => {
      const bytes = found.get(digest);
      // A copy, because doubles must be aligned and the driver's buffers need not be.
      return bytes ? new Uint8Array(bytes) : paced(digest);
    };
    for (const counted of page) {
      await add(table, counted, { definition, blob });
      // The embedded database answers without a turn of the event loop, so other requests need to be given one.
      await nextTurn(undefined, { signal });
    }
  }
  table.size = size;
  return table;
}

/** Lends `read` the table at the size asked. The present one grows with the log; past ones are built aside, one at a time. */
export async function withModelTable<Result>(
  project: ReadSearch,
  query: StateQuery,
  read: (table: ModelTable) => Result,
): Promise<Result> {
  const { ledger } = project;
  const { loads, db } = ledger;
  const measure: Measure = chooseMeasure(project.definition, query.measure);
  const size = sizeAsked(project, query.size);
  const empty = () => new ModelTable(project.definition, measure);
  // A withdrawal or a reveal changes what came before it, so it starts a new table.
  const key = `${project.slug}/${measure}/${await lastAmendment(db, project.slug, size)}`;
  const mayBePresent = size === project.size || modelTables.peek(ledger, key)?.size === size;
  const present =
    mayBePresent &&
    (await loads.run(key, async () => {
      const table = modelTables.peek(ledger, key) ?? empty();
      if (table.size > size && query.size !== undefined) return undefined;
      if (table.size < size) {
        // Out of the cache while it grows, so that a failure cannot leave half of a contribution in it.
        modelTables.delete(ledger, key);
        modelTables.set(ledger, key, await extend(table, project, size));
      }
      return { result: read(table) };
    }));
  if (present) return present.result;
  const past = { lane: 'main', shelf: pastModelTables, key: `${key}/${size}` } as const;
  return read(await readOnce(project, past, () => extend(empty(), project, size, project.reader.signal)));
}
