import type { Witnessed } from '../../src/api/witnesses.ts';
import { VerificationError } from '../../src/errors.ts';
import { type BlobSource, digestOf } from '../../src/ledger/blob.ts';
import { blobPath, EXPORT_FILES } from '../../src/ledger/export-layout.ts';
import { fromHex, fromUtf8 } from '../../src/log/bytes.ts';
import type { Trust } from '../checkpoint-tracker.ts';
import type { Wanted } from '../kinds.ts';
import { type ExportReader, readLines, readWhole } from './files.ts';
import { type Findings, type ReplayOptions, requireWanted } from './kinds.ts';
import { type Irregularity, LogReplay } from './replay.ts';
import { BadEntryError, checkTree, signedEntries } from './signed-log.ts';
import { checkWitnesses, type WitnessOptions } from './witnesses.ts';

export interface VerifyOptions extends Trust, WitnessOptions {
  onProgress?(progress: { entries: number; total: number }): void;
}

export interface LogAudit {
  origin: string;
  title: string;
  size: number;
  closed: boolean;
  key: string;
  /** False when the key came from the export itself, which then proves only that it agrees with itself. */
  keyPinned: boolean;
  /** What the witnesses that were named vouch for. */
  witnessed?: Witnessed;
  /** Faults that format 1 tolerates. Absent when there are none, as always in later formats. */
  irregularities?: Irregularity[];
}
export type Audit<Kind extends Wanted = 'search'> = LogAudit & Findings<Kind>;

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

/** Checks an export from its signature down to every series, trusting nothing that the server computed. It is a search's, unless `kind` says otherwise. */
export async function verifyExport<Kind extends Wanted = 'search'>(
  read: ExportReader,
  options: VerifyOptions & ReplayOptions & { kind?: Kind } = {},
): Promise<Audit<Kind>> {
  const key = await readKey(read, options.key);
  const checkpoint = fromUtf8(await readWhole(read, EXPORT_FILES.checkpoint));
  const leaves = await readLeaves(read);
  const { origin, size } = checkTree({ key, checkpoint, leaves, earlier: options.checkpoint });
  const judge = await checkWitnesses(read, { key, origin, leaves }, options);

  let replay: LogReplay | undefined;
  for await (const entry of signedEntries(readLines(read, EXPORT_FILES.entries), { leaves, origin })) {
    if (!replay) requireWanted(entry, options);
    try {
      replay ??= await LogReplay.begin(entry, blobsOf(read), options);
      await replay.apply(entry);
    } catch (cause) {
      throw new BadEntryError(entry.index, cause);
    }
    options.onProgress?.({ entries: entry.index + 1, total: size });
  }
  if (!replay) throw new VerificationError('the log is empty');
  const log = { origin, size, key, keyPinned: options.key !== undefined };
  const witnessed = judge?.(size, replay.deadlines());
  const audit: LogAudit = { ...log, ...(await replay.findings()), ...(witnessed && { witnessed }) };
  return audit as Audit<Kind>;
}
