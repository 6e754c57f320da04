import { concat, toHex, utf8 } from '../log/bytes.ts';
import { cosignatureFileLine } from '../log/cosignature.ts';
import { leafHash } from '../log/tree.ts';
import type { BlobSource } from './blob.ts';
import type { LogEntry } from './entry.ts';
import { decodeEntry } from './entry-bytes.ts';
import { KINDS, kindOf } from './kinds.ts';

export const EXPORT_FILES = {
  key: 'key',
  checkpoint: 'checkpoint',
  entries: 'entries.jsonl',
  leaves: 'leaves',
  cosignatures: 'cosignatures.jsonl',
} as const;

export function blobPath(digest: string): string {
  return `blobs/${digest}`;
}

/** A log at one size. */
export interface LogSource {
  key: string;
  checkpoint: string;
  entries: AsyncIterable<Uint8Array>;
  blob: BlobSource;
  /** Cosigned checkpoints, of no larger size. */
  cosignatures: AsyncIterableIterator<string>;
}

export interface ExportFile {
  path: string;
  /** Must be read to its end before the next file is asked for. */
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** A log that no witness has signed has no such file. */
async function* cosignaturesFile(notes: AsyncIterableIterator<string>): AsyncGenerator<ExportFile> {
  const first = await notes.next();
  if (first.done) return;
  async function* lines() {
    yield utf8(cosignatureFileLine(first.value));
    for await (const note of notes) yield utf8(cosignatureFileLine(note));
  }
  yield { path: EXPORT_FILES.cosignatures, content: lines() };
}

/** The files of an export, one at a time, so that no more than one blob is ever held. */
export async function* exportFiles({
  key,
  checkpoint,
  entries,
  blob,
  cosignatures,
}: LogSource): AsyncGenerator<ExportFile> {
  const leaves: string[] = [];
  const digests = new Set<string>();
  async function* lines() {
    let opened: { after(entry: LogEntry): string[] } | undefined;
    for await (const bytes of entries) {
      leaves.push(`${toHex(leafHash(bytes))}\n`);
      const entry = decodeEntry(bytes);
      opened ??= KINDS[kindOf(entry)].followBlobs();
      for (const digest of opened.after(entry)) digests.add(digest);
      yield concat([bytes, utf8('\n')]);
    }
  }
  yield { path: EXPORT_FILES.key, content: [utf8(`${key}\n`)] };
  yield { path: EXPORT_FILES.checkpoint, content: [utf8(checkpoint)] };
  yield { path: EXPORT_FILES.entries, content: lines() };
  yield { path: EXPORT_FILES.leaves, content: [utf8(leaves.join(''))] };
  yield* cosignaturesFile(cosignatures);
  for (const digest of digests) yield { path: blobPath(digest), content: [await blob(digest)] };
}
