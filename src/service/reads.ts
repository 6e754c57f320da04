import { type Page, type PageRequest, pageOf, type StateQuery } from '../api/common.ts';
import { chooseMeasure, describeState, headlineOf } from '../api/describe-state.ts';
import type { EntryRow } from '../api/log.ts';
import type { State } from '../api/state.ts';
import type { LedgerState } from '../ledger/entries.ts';
import type { LogSource } from '../ledger/export-layout.ts';
import { standingsOf, statusOf } from '../ledger/standing.ts';
import { fromUtf8 } from '../log/bytes.ts';
import { findBlob } from '../store/blobs.ts';
import { getEntry, selectAbout, selectEntries, streamEntries } from '../store/log.ts';
import { blobSource, type OpenProject, requireEntry, sizeAsked } from './access.ts';
import { parseStored } from './history.ts';
import { readCheckpoint, readKey } from './proofs.ts';
import { Refusal } from './refusal.ts';
import { setupOf } from './setups.ts';

export async function readEntryBytes(project: OpenProject, index: number): Promise<Uint8Array> {
  requireEntry(project, index);
  return (await getEntry(project.ledger.db, project.slug, index)).body;
}

export async function stateAt(project: OpenProject, size: number): Promise<LedgerState> {
  return size === project.size
    ? project.state
    : JSON.parse(fromUtf8(await readEntryBytes(project, size - 1))).state;
}

export async function readState(project: OpenProject, query: StateQuery): Promise<State> {
  const size = sizeAsked(project, query.size);
  const entry = { index: size - 1, state: await stateAt(project, size) };
  return describeState(project.definition, entry, { measure: query.measure, source: blobSource(project) });
}

export async function listEntries(
  project: OpenProject,
  query: PageRequest & Pick<StateQuery, 'measure'>,
): Promise<Page<EntryRow>> {
  const { ledger, slug, size, definition } = project;
  const measure = chooseMeasure(definition, query.measure);
  const end = Math.min(size, query.offset + query.limit);
  const stored = await selectEntries(ledger.db, slug, query.offset, end);
  const entries = stored.map(parseStored);
  const amendments = await selectAbout(ledger.db, slug, query.offset, end);
  const standings = await standingsOf([...entries, ...amendments.map(parseStored)]);
  const items = entries.map(({ index, type, team, time, state }, k) => {
    const standing = standings.get(index);
    const after = headlineOf(definition, state, measure);
    return {
      index,
      type,
      team,
      time,
      status: standing && statusOf(standing),
      after,
      entry: fromUtf8(stored[k].body),
    };
  });
  return pageOf(items, size, query);
}

export async function readBlob({ ledger, slug }: OpenProject, digest: string): Promise<Uint8Array> {
  const bytes = await findBlob(ledger.db, slug, digest);
  if (!bytes) throw new Refusal('not-found', `the project has no blob ${digest}`);
  return bytes;
}

export async function readResamples(project: OpenProject): Promise<Uint8Array> {
  // A copy, because a response cannot be made from shared memory.
  return (await setupOf(project)).blocks.slice();
}

export async function* entryBytes({ ledger, slug }: OpenProject, size: number): AsyncGenerator<Uint8Array> {
  for await (const { body } of streamEntries(ledger.db, slug, 0, size)) yield body;
}

/** The whole log as it stood when the request arrived, for an export. */
export async function logSource(project: OpenProject): Promise<LogSource> {
  return {
    key: readKey(project),
    checkpoint: await readCheckpoint(project),
    entries: entryBytes(project, project.size),
    blob: (digest) => readBlob(project, digest),
  };
}
