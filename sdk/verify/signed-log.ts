import { VerificationError } from '../../src/errors.ts';
import { decodeEntry } from '../../src/ledger/entry-bytes.ts';
import type { AnyEntry } from '../../src/ledger/kinds.ts';
import { equalBytes } from '../../src/log/bytes.ts';
import { type Checkpoint, openCheckpoint } from '../../src/log/checkpoint.ts';
import { parseVerifierKey } from '../../src/log/keys.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../../src/log/tree.ts';
import { RollbackError } from '../errors.ts';

/** The first entry at which a log fails. All before it hold. */
export class BadEntryError extends VerificationError {
  override name = 'BadEntryError';
  readonly index: number;

  constructor(index: number, cause: unknown) {
    super(`entry ${index}: ${cause instanceof Error ? cause.message : cause}`, { cause });
    this.index = index;
  }
}

export interface SignedLog {
  key: string;
  checkpoint: string;
  leaves: readonly Uint8Array[];
  /** A checkpoint saved earlier, which this log must extend. */
  earlier?: string;
}

/** Checks the signature, and that the leaf hashes give the signed root. */
export function checkTree({ key, checkpoint, leaves, earlier }: SignedLog): Checkpoint {
  const verifier = parseVerifierKey(key);
  const head = openCheckpoint(checkpoint, verifier);
  const saved = earlier === undefined ? undefined : openCheckpoint(earlier, verifier);
  let tree = EMPTY_TREE;
  let extendsSaved = false;
  for (const leaf of leaves) {
    tree = appendLeaf(tree, leaf).frontier;
    if (tree.size === saved?.size) extendsSaved = equalBytes(rootHash(tree), saved.root);
  }
  if (head.size === 0) throw new VerificationError('the log is empty');
  if (tree.size !== head.size)
    throw new VerificationError(
      `the checkpoint signs ${head.size} entries, but there are ${tree.size} leaf hashes`,
    );
  if (!equalBytes(rootHash(tree), head.root))
    throw new VerificationError('the leaf hashes do not give the signed root');
  if (earlier !== undefined && !extendsSaved) {
    throw new RollbackError(
      `this log of ${head.size} entries does not extend the saved checkpoint of ${saved?.size}`,
      [earlier, checkpoint],
    );
  }
  return head;
}

/** The entries, each once it is known to be the one that was signed at its place. */
export async function* signedEntries(
  lines: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  { leaves, origin }: { leaves: readonly Uint8Array[]; origin: string },
): AsyncGenerator<AnyEntry> {
  let index = 0;
  try {
    for await (const bytes of lines) {
      if (index >= leaves.length) throw new Error('it is past the end of the signed log');
      if (!equalBytes(leafHash(bytes), leaves[index]))
        throw new Error('it is not the entry that was signed at this place');
      const entry = decodeEntry(bytes);
      if (entry.index !== index) throw new Error(`it calls itself entry ${entry.index}`);
      if (
        entry.type === 'project' &&
        (entry.origin !== origin || !origin.endsWith(`/${entry.definition.slug}`))
      )
        throw new Error("it belongs to another log than the checkpoint's");
      yield entry;
      index++;
    }
    if (index < leaves.length) throw new Error('it is missing');
  } catch (cause) {
    throw new BadEntryError(index, cause);
  }
}
