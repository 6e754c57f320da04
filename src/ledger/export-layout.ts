import { concat, toHex, utf8 } from '../log/bytes.ts';
import { leafHash } from '../log/tree.ts';
import type { BlobSource } from './blob.ts';
import type { Entry } from './search/entries.ts';
import { heldBlobsNamedBy } from './search/holdout/held.ts';
import { decodeEntry } from './stored.ts';

export const EXPORT_FILES = {
  key: 'key',
  checkpoint: 'checkpoint',
  entries: 'entries.jsonl',
  leaves: 'leaves',
} as const;

export function blobPath(digest: string): string {
  return `blobs/${digest}`;
}

function ownBlobs(entry: Entry): string[] {
  switch (entry.type) {
    case 'project':
      return Object.values(entry.definition.data);
    case 'contribution':
    case 'reveal': {
      const { disclosed, summaries } = entry;
      return [
        ...(disclosed
          ? [
              disclosed.names,
              ...(disclosed.params ? [disclosed.params] : []),
              ...disclosed.series.map((chunk) => chunk.sha256),
            ]
          : []),
        ...Object.values(summaries).map((summary) => summary.draws),
      ];
    }
    case 'test':
      return [entry.data, entry.result];
    case 'withdrawal':
    case 'closing':
      return [];
  }
}

/** Every blob that an entry names, its state's included, but for held ones. */
export function blobsNamedBy(entry: Entry): string[] {
  const views = Object.values(entry.state.measures).flatMap((each) => Object.values(each));
  return [...ownBlobs(entry), ...views.flatMap((view) => view?.draws ?? [])];
}

/** A log at one size. */
export interface LogSource {
  key: string;
  checkpoint: string;
  entries: AsyncIterable<Uint8Array>;
  blob: BlobSource;
}

export interface ExportFile {
  path: string;
  /** Must be read to its end before the next file is asked for. */
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** The files of an export, one at a time, so that no more than one blob is ever held. */
export async function* exportFiles({
  key,
  checkpoint,
  entries,
  blob,
}: LogSource): AsyncGenerator<ExportFile> {
  const leaves: string[] = [];
  const digests = new Set<string>();
  const held: string[] = [];
  async function* lines() {
    for await (const bytes of entries) {
      leaves.push(`${toHex(leafHash(bytes))}\n`);
      const entry = decodeEntry(bytes);
      held.push(...heldBlobsNamedBy(entry));
      for (const digest of [...blobsNamedBy(entry), ...(entry.state.closed ? held.splice(0) : [])])
        digests.add(digest);
      yield concat([bytes, utf8('\n')]);
    }
  }
  yield { path: EXPORT_FILES.key, content: [utf8(`${key}\n`)] };
  yield { path: EXPORT_FILES.checkpoint, content: [utf8(checkpoint)] };
  yield { path: EXPORT_FILES.entries, content: lines() };
  yield { path: EXPORT_FILES.leaves, content: [utf8(leaves.join(''))] };
  for (const digest of digests) yield { path: blobPath(digest), content: [await blob(digest)] };
}
