import { setImmediate as nextTurn } from 'node:timers/promises';
import { Refusal } from '../../errors.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { getBlob, joinPieces, openBlob } from '../../store/blobs.ts';
import type { Sql } from '../../store/connect/index.ts';
import { getEntry } from '../../store/log.ts';
import type { LogHandle, OpenProject } from '../auth/open-project.ts';
import { Shelf } from '../cache.ts';

export const smallBlobs: Shelf<Uint8Array> = new Shelf('log', (bytes) => bytes.length);

/** A project's small blobs, through the cache. Inside a transaction, pass it. */
export function blobSource({ ledger, slug }: LogHandle, db: Sql = ledger.db): BlobSource {
  // Loads are not shared: a transaction must never wait for a query that is itself waiting for the connection.
  return async (digest) => {
    const key = `${slug}/${digest}`;
    const bytes = smallBlobs.peek(ledger, key) ?? (await getBlob(db, slug, digest));
    smallBlobs.set(ledger, key, bytes);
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

export async function stateAt<Project extends OpenProject>(
  project: Project,
  size: number,
): Promise<Project['state']> {
  return size === project.size ? project.state : parseEntry(await readEntryBytes(project, size - 1)).state;
}

/** Large blobs. The embedded database answers without a turn of the event loop, so other requests get one between pieces. */
export function pacedBlobSource({ ledger, slug }: LogHandle, signal?: AbortSignal): BlobSource {
  async function* piecesOf(digest: string) {
    const pieces = await openBlob(ledger.db, slug, digest);
    if (!pieces) throw new Error(`blob ${digest} of ${slug} is missing from the database`);
    for await (const piece of pieces) {
      yield piece;
      await nextTurn(undefined, { signal });
    }
  }
  return (digest) => joinPieces(piecesOf(digest));
}
