// Checking proofs (RFC 9162, sections 2.1.3.2 and 2.1.4.2). A proof does not authenticate a tree's size:
// take each head from a checkpoint whose signature has been checked.

import { VerificationError } from '../errors.ts';
import { equalBytes } from './bytes.ts';
import { checkCount, checkHash } from './fields.ts';
import { nodeHash } from './tree.ts';

export interface TreeHead {
  size: number;
  root: Uint8Array;
}

interface InclusionClaim {
  /** The entry's `leafHash`, computed by the verifier. */
  leaf: Uint8Array;
  index: number;
  proof: readonly Uint8Array[];
  head: TreeHead;
}

interface ConsistencyClaim {
  older: TreeHead;
  newer: TreeHead;
  proof: readonly Uint8Array[];
}

/** A node's index within its level, and that of the level's last node: the RFC's fn and sn. */
interface Position {
  index: number;
  last: number;
}

interface Sibling {
  hash: Uint8Array;
  isLeft: boolean;
}

export function verifyInclusion({ leaf, index, proof, head }: InclusionClaim): void {
  checkHash(leaf, 'The leaf hash');
  checkCount(index, 'The index');
  checkHead(head, 'tree');
  checkProofHashes(proof);
  if (index >= head.size) throw new VerificationError(`A tree of size ${head.size} has no entry ${index}.`);
  const siblings = placeSiblings(proof, { index, last: head.size - 1 });
  if (!equalBytes(climb(leaf, siblings), head.root)) {
    throw new VerificationError(
      `The proof does not lead from entry ${index} to the root at size ${head.size}.`,
    );
  }
}

/** Checks the claim, and gives the root that the tree had when that entry was its last. */
export function rootAfter(claim: InclusionClaim): Uint8Array {
  verifyInclusion(claim);
  const siblings = placeSiblings(claim.proof, { index: claim.index, last: claim.head.size - 1 });
  return climb(
    claim.leaf,
    siblings.filter((sibling) => sibling.isLeft),
  );
}

/** Refuses an empty older tree: every log extends it, so it is evidence of nothing. */
export function verifyConsistency({ older, newer, proof }: ConsistencyClaim): void {
  checkHead(older, 'older tree');
  checkHead(newer, 'newer tree');
  checkProofHashes(proof);
  if (older.size === 0) throw new VerificationError('Consistency with an empty tree cannot be proved.');
  if (older.size > newer.size) {
    throw new VerificationError(
      `The log shrank from size ${older.size} to ${newer.size}: the answer is stale or the log was rolled back.`,
    );
  }
  if (older.size === newer.size) verifyUnchanged({ older, newer, proof });
  else verifyGrowth({ older, newer, proof });
}

function verifyUnchanged({ older, newer, proof }: ConsistencyClaim): void {
  if (!equalBytes(older.root, newer.root)) {
    throw new VerificationError(`The log has forked: it has two different roots at size ${older.size}.`);
  }
  if (proof.length > 0) throw new VerificationError('The proof is too long: equal sizes need no hashes.');
}

function verifyGrowth({ older, newer, proof }: ConsistencyClaim): void {
  // Start from the old tree's last complete subtree. If that is the whole old tree, the proof leaves it out.
  let position = { index: older.size - 1, last: newer.size - 1 };
  while (position.index % 2 === 1) position = parent(position);
  const [start, ...path] = position.index === 0 ? [older.root, ...proof] : proof;
  if (start === undefined) throw new VerificationError('The proof is too short.');

  const siblings = placeSiblings(path, position);
  const oldSiblings = siblings.filter((sibling) => sibling.isLeft);
  if (!equalBytes(climb(start, oldSiblings), older.root)) {
    throw new VerificationError(`The proof does not lead to the older root, at size ${older.size}.`);
  }
  if (!equalBytes(climb(start, siblings), newer.root)) {
    throw new VerificationError(`The proof does not lead to the newer root, at size ${newer.size}.`);
  }
}

/** Finds the side on which each hash joins the path, and demands that the path end exactly at the root. */
function placeSiblings(path: readonly Uint8Array[], from: Position): Sibling[] {
  const siblings: Sibling[] = [];
  let position = from;
  for (const hash of path) {
    if (position.last === 0) throw new VerificationError('The proof is too long.');
    // A level's last node has no sibling if its index is even. It moves up unchanged until it has one.
    while (position.index === position.last && position.index % 2 === 0) position = parent(position);
    siblings.push({ hash, isLeft: position.index % 2 === 1 });
    position = parent(position);
  }
  if (position.last !== 0) throw new VerificationError('The proof is too short.');
  return siblings;
}

function parent({ index, last }: Position): Position {
  return { index: Math.floor(index / 2), last: Math.floor(last / 2) };
}

function climb(start: Uint8Array, siblings: Sibling[]): Uint8Array {
  return siblings.reduce(
    (node, { hash, isLeft }) => (isLeft ? nodeHash(hash, node) : nodeHash(node, hash)),
    start,
  );
}

function checkHead({ size, root }: TreeHead, tree: string): void {
  checkCount(size, `The size of the ${tree}`);
  checkHash(root, `The root of the ${tree}`);
}

function checkProofHashes(proof: readonly Uint8Array[]): void {
  for (const [i, hash] of proof.entries()) checkHash(hash, `Hash ${i + 1} of the proof`);
}
