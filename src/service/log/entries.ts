import { Refusal } from '../../errors.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import { type ContributionHistory, historiesOf } from '../../ledger/search/contribution-history.ts';
import type { LedgerState } from '../../ledger/search/entries.ts';
import type { EarlierEntries } from '../../ledger/search/fold.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { getBlob } from '../../store/blobs.ts';
import type { Sql } from '../../store/connect/index.ts';
import { getEntry, selectAbout, selectEntries, streamEntries } from '../../store/log.ts';
import { heldName } from '../../store/pieces.ts';
import type { OpenProject } from '../auth/open-project.ts';

export type ProjectHandle = Pick<OpenProject, 'ledger' | 'slug' | 'definition'>;

export async function findHistory(
  db: Sql,
  slug: string,
  index: number,
): Promise<ContributionHistory | undefined> {
  const stored = [
    ...(await selectEntries(db, slug, index, index + 1)),
    ...(await selectAbout(db, slug, index, index + 1)),
  ];
  return (await historiesOf(stored.map(({ body }) => parseEntry(body)))).get(index);
}

/** The first `size` entries as the fold sees them, read inside the transaction that appends the next. */
export function earlierEntries(project: ProjectHandle, tx: Sql, size: number): EarlierEntries {
  async function* entries() {
    for await (const stored of streamEntries(tx, project.slug, 0, size)) yield parseEntry(stored.body);
  }
  return {
    definition: project.definition,
    blob: blobSource(project, tx),
    history: (index) => findHistory(tx, project.slug, index),
    histories: async () => (await historiesOf(entries())).values(),
  };
}

/** A project's small blobs, through the cache. Inside a transaction, pass it. */
export function blobSource(
  { ledger, slug }: Pick<OpenProject, 'ledger' | 'slug'>,
  db: Sql = ledger.db,
): BlobSource {
  // Loads are not shared: a transaction must never wait for a query that is itself waiting for the connection.
  return async (digest) => {
    const key = `${slug}/${digest}`;
    const bytes = ledger.caches.blobs.peek(key) ?? (await getBlob(db, slug, digest));
    ledger.caches.blobs.set(key, bytes);
    return bytes;
  };
}

/** The size that a read is about. */
export function sizeAsked(project: OpenProject, size: number = project.size): number {
  if (size > project.size) {
    throw new Refusal('not-found', `size: the log has ${project.size} entries, not ${size}`);
  }
  return size;
}

export function requireEntry(project: OpenProject, index: number): void {
  if (index >= project.size) {
    throw new Refusal('not-found', `there is no entry ${index}: the last is ${project.size - 1}`);
  }
}

export async function readEntryBytes(project: OpenProject, index: number): Promise<Uint8Array> {
  requireEntry(project, index);
  return (await getEntry(project.ledger.db, project.slug, index)).body;
}

export async function stateAt(project: OpenProject, size: number): Promise<LedgerState> {
  return size === project.size ? project.state : parseEntry(await readEntryBytes(project, size - 1)).state;
}

/** Held blobs. Only the closing, and what follows it, may call this. */
export function heldBlobSource(
  { ledger, slug }: Pick<OpenProject, 'ledger' | 'slug'>,
  db: Sql = ledger.db,
): BlobSource {
  return (digest) => getBlob(db, slug, heldName(digest));
}
