// C2SP tlog-checkpoint: a signed note whose lines are the log's origin, its size and its root.

import { VerificationError } from '../errors.ts';
import { equalBytes, toBase64 } from './bytes.ts';
import { parseCount, parseHash } from './fields.ts';
import type { Signer, VerifierKey } from './keys.ts';
import { openNote, parseNote, signNote } from './note.ts';
import { EMPTY_TREE, rootHash } from './tree.ts';
import type { TreeHead } from './verify-proof.ts';

export interface Checkpoint extends TreeHead {
  origin: string;
}

/** The origin is the name of the signer's key. */
export function signCheckpoint(head: TreeHead, signer: Signer): string {
  const text = `${signer.key.name}\n${head.size}\n${toBase64(head.root)}\n`;
  // Never sign what a verifier would refuse to read.
  parseCheckpointText(text);
  return signNote(text, signer);
}

/** Checks the signature, and that the checkpoint is of the log the key is named after. */
export function openCheckpoint(note: string, key: VerifierKey): Checkpoint {
  const checkpoint = parseCheckpointText(openNote(note, key));
  if (checkpoint.origin !== key.name) {
    throw new VerificationError(
      `The checkpoint's origin is ${JSON.stringify(checkpoint.origin)}, not "${key.name}".`,
    );
  }
  return checkpoint;
}

/** Parses without verifying. Use `openCheckpoint` on anything that comes from someone else. */
export function readCheckpoint(note: string): Checkpoint {
  return parseCheckpointText(parseNote(note).text);
}

function parseCheckpointText(text: string): Checkpoint {
  const lines = text.slice(0, -1).split('\n');
  // Lines after the third are extensions, which the format allows and nothing here uses.
  if (lines.length < 3 || lines.includes('')) {
    throw new VerificationError('A checkpoint must have an origin, a size and a root, and no empty line.');
  }
  const size = parseCount(lines[1], "The checkpoint's size");
  const root = parseHash(lines[2], "The checkpoint's root");
  if (size === 0 && !equalBytes(root, rootHash(EMPTY_TREE))) {
    throw new VerificationError('A checkpoint of size 0 must have the root of the empty tree.');
  }
  return { origin: lines[0], size, root };
}

/** A checkpoint's size and root as a citation gives them. Its signature is not checked. */
export function headOf(note: string): { size: number; root: string } {
  const { size, root } = readCheckpoint(note);
  return { size, root: toBase64(root) };
}
