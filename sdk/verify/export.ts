import { describeState } from '../../src/analysis/search/state.ts';
import { loadUnits } from '../../src/analysis/search/stored-units.ts';
import type { State } from '../../src/api/search/state.ts';
import { VerificationError } from '../../src/errors.ts';
import { type BlobSource, digestOf } from '../../src/ledger/blob.ts';
import { blobPath, EXPORT_FILES } from '../../src/ledger/export-layout.ts';
import { statusOf } from '../../src/ledger/search/contribution-history.ts';
import type { Entry } from '../../src/ledger/search/entries.ts';
import { fromHex, fromUtf8 } from '../../src/log/bytes.ts';
import type { Trust } from '../checkpoint-tracker.ts';
import type { Scoring } from '../search/batches.ts';
import { type ExportReader, readLines, readWhole } from './files.ts';
import { Replay } from './search/replay.ts';
import { BadEntryError, checkTree, signedEntries } from './signed-log.ts';

export interface VerifyOptions extends Trust {
  onProgress?(progress: { entries: number; total: number }): void;
}

export interface Audit {
  origin: string;
  title: string;
  size: number;
  closed: boolean;
  key: string;
  /** False when the key came from the export itself, which then proves only that it agrees with itself. */
  keyPinned: boolean;
  /** Series that were scored again. */
  rescored: number;
  /** Recomputed, one for each measure. */
  states: State[];
  /** Recorded tests, each with the conclusion of its rerun. */
  tests: Replay['tests'];
  /** Faults that format 1 tolerates. Absent when there are none, as always in format 2. */
  irregularities?: Replay['irregularities'];
  /** Periods whose values are still shut: only their salted digests were checked. */
  shut?: number;
  /** Contributions whose summaries nobody can recompute. */
  onTrust: { entry: number; team: string; models: number; status: string }[];
}

async function readKey(read: ExportReader, pinned?: string): Promise<string> {
  const text = fromUtf8(await readWhole(read, EXPORT_FILES.key));
  if (!text.endsWith('\n')) throw new VerificationError('the key file does not end with a newline');
  const key = text.slice(0, -1);
  if (pinned !== undefined && pinned.trim() !== key)
    throw new VerificationError(`the export's key is not the pinned one, but ${key}`);
  return key;
}

async function readLeaves(read: ExportReader): Promise<Uint8Array[]> {
  const leaves: Uint8Array[] = [];
  for await (const line of readLines(read, EXPORT_FILES.leaves)) {
    const text = fromUtf8(line);
    if (!/^[0-9a-f]{64}$/.test(text))
      throw new VerificationError(`line ${leaves.length + 1} of leaves is not a hash`);
    leaves.push(fromHex(text));
  }
  return leaves;
}

function blobsOf(read: ExportReader): BlobSource {
  return async (digest) => {
    const bytes = await readWhole(read, blobPath(digest));
    if (digestOf(bytes) !== digest) throw new VerificationError(`blob ${digest} has been altered`);
    return bytes;
  };
}

/** Checks an export from its signature down to every series, trusting nothing that the server computed. */
export async function verifyExport(
  read: ExportReader,
  options: VerifyOptions & Scoring = {},
): Promise<Audit> {
  const key = await readKey(read, options.key);
  const checkpoint = fromUtf8(await readWhole(read, EXPORT_FILES.checkpoint));
  const leaves = await readLeaves(read);
  const { origin, size } = checkTree({ key, checkpoint, leaves, earlier: options.checkpoint });

  const source = blobsOf(read);
  let last: { replay: Replay; entry: Entry } | undefined;
  for await (const entry of signedEntries(readLines(read, EXPORT_FILES.entries), { leaves, origin })) {
    try {
      last = { replay: last?.replay ?? (await Replay.begin(entry, source, options.scorer)), entry };
      await last.replay.apply(entry);
    } catch (cause) {
      throw new BadEntryError(entry.index, cause);
    }
    options.onProgress?.({ entries: entry.index + 1, total: size });
  }
  if (!last) throw new VerificationError('the log is empty');

  const { replay, entry } = last;
  const { definition, rescored, tests, irregularities } = replay;
  const states = await Promise.all(
    definition.measures.map(async (measure) => {
      const units = await loadUnits(definition, measure, {
        blob: source,
        heldBlob: entry.state.holdout && source,
      });
      return describeState(definition, entry, {
        measure,
        source,
        units,
        diagnostics: replay.diagnostics.at(size),
      });
    }),
  );
  const onTrust = [...replay.histories.values()]
    .filter(({ contribution, reveal }) => !contribution.disclosed && !reveal)
    .map((history) => {
      const { index, team, models } = history.contribution;
      return { entry: index, team, models, status: statusOf(history) };
    });
  return {
    origin,
    title: definition.title,
    size,
    closed: entry.state.closed,
    key,
    keyPinned: options.key !== undefined,
    rescored,
    states,
    tests,
    ...(irregularities.length > 0 && { irregularities }),
    ...(definition.holdout && !entry.state.closed && { shut: definition.holdout }),
    onTrust,
  };
}
