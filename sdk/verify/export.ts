import { z } from 'zod';
import type { Witnessed } from '../../src/api/witnesses.ts';
import { VerificationError } from '../../src/errors.ts';
import { type BlobSource, digestOf } from '../../src/ledger/blob.ts';
import { blobPath, EXPORT_FILES } from '../../src/ledger/export-layout.ts';
import { conform } from '../../src/ledger/json.ts';
import { fromHex, fromUtf8, toBase64 } from '../../src/log/bytes.ts';
import { appendLeaf, EMPTY_TREE, rootHash } from '../../src/log/tree.ts';
import { count } from '../../src/wording.ts';
import type { Trust } from '../checkpoint-tracker.ts';
import type { Wanted } from '../kinds.ts';
import { type ExportReader, readLines, readWhole } from './files.ts';
import { type Details, type Findings, type ReplayOptions, requireWanted } from './kinds.ts';
import { type Irregularity, LogReplay } from './replay.ts';
import { BadEntryError, checkTree, signedEntries } from './signed-log.ts';
import { checkWitnesses, type WitnessOptions } from './witnesses.ts';

export const citedSchema = z.object({
  size: z
    .int()
    .min(1)
    .optional()
    .describe('Take the log as it stood after so many entries, as a paper cites it'),
  root: z
    .string()
    .optional()
    .describe('Fail unless the log has this root at that size, in base64 as a citation gives it'),
});

export interface VerifyOptions extends Trust, WitnessOptions, z.infer<typeof citedSchema> {
  onProgress?(progress: { entries: number; total: number }): void;
}

export interface LogAudit {
  origin: string;
  title: string;
  size: number;
  /** At that size, in base64. */
  root: string;
  /** How many more entries the export has. They are under its signature, but were not replayed. */
  later?: number;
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

function citedHead(
  { leaves, signed }: { leaves: readonly Uint8Array[]; signed: Uint8Array },
  options: VerifyOptions,
): { size: number; root: string } {
  const { size = leaves.length, root: cited } = conform(citedSchema, options);
  if (size > leaves.length)
    throw new VerificationError(
      `the export has ${count(leaves.length, 'entry')}, and so lacks the state at size ${size}`,
    );
  const earlier = () =>
    leaves.slice(0, size).reduce((tree, leaf) => appendLeaf(tree, leaf).frontier, EMPTY_TREE);
  const root = toBase64(size === leaves.length ? signed : rootHash(earlier()));
  if (cited !== undefined && cited.trim() !== root)
    throw new VerificationError(`at size ${size} the export's root is not the cited one, but ${root}`);
  return { size, root };
}

/** An export that has been verified, with what a report reads of it. */
export interface Replayed<Kind extends Wanted> {
  audit: Audit<Kind>;
  details(): Promise<Details>;
  entries(size: number): AsyncGenerator<Uint8Array>;
  blob: BlobSource;
}

export async function replayExport<Kind extends Wanted = 'search'>(
  read: ExportReader,
  options: VerifyOptions & ReplayOptions & { kind?: Kind } = {},
): Promise<Replayed<Kind>> {
  const key = await readKey(read, options.key);
  const checkpoint = fromUtf8(await readWhole(read, EXPORT_FILES.checkpoint));
  const leaves = await readLeaves(read);
  const { origin, root: signed } = checkTree({ key, checkpoint, leaves, earlier: options.checkpoint });
  const { size, root } = citedHead({ leaves, signed }, options);
  const later = leaves.length - size;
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
    if (later > 0 && entry.index + 1 === size) break;
  }
  if (!replay) throw new VerificationError('the log is empty');
  const log = { origin, size, root, ...(later > 0 && { later }), key, keyPinned: options.key !== undefined };
  const witnessed = judge?.(size, replay.deadlines());
  const findings = await replay.findings();
  const audit: LogAudit = { ...log, ...findings, ...(witnessed && { witnessed }) };
  return {
    audit: audit as Audit<Kind>,
    details: () => replay.details(findings),
    async *entries(most) {
      let taken = 0;
      for await (const line of readLines(read, EXPORT_FILES.entries)) {
        yield line;
        if (++taken === most) return;
      }
    },
    blob: blobsOf(read),
  };
}

/** Checks an export from its signature down to every series, trusting nothing that the server computed. It is a search's, unless `kind` says otherwise. */
export async function verifyExport<Kind extends Wanted = 'search'>(
  read: ExportReader,
  options: VerifyOptions & ReplayOptions & { kind?: Kind } = {},
): Promise<Audit<Kind>> {
  return (await replayExport(read, options)).audit;
}
