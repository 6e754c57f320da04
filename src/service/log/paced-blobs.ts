import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BlobSource } from '../../ledger/blob.ts';
import { joinPieces, openBlob } from '../../store/blobs.ts';
import type { LogHandle } from '../auth/open-project.ts';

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
