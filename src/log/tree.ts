// The Merkle tree of RFC 6962, section 2.1. Sizes may pass 2^32, where JavaScript's bitwise operators
// cut numbers short, so this folder divides instead of shifting.
import { concat, sha256 } from './bytes.ts';
import { isCount } from './fields.ts';

/** The complete subtree over leaves [index·2^level, (index+1)·2^level). Its hash never changes as the log grows. */
export interface NodeId {
  level: number;
  index: number;
}

export interface TreeNode extends NodeId {
  hash: Uint8Array;
}

/** All that is needed to extend a tree or find its root. */
export interface Frontier {
  size: number;
  /** Roots of the complete subtrees, largest first: one for each 1 in the binary form of `size`. */
  hashes: Uint8Array[];
}

export interface AppendedLeaf {
  frontier: Frontier;
  /** The subtrees that the leaf completed, from the leaf itself upwards. */
  nodes: TreeNode[];
  /** Inclusion of the leaf in the new tree. */
  proof: Uint8Array[];
}

export const EMPTY_TREE: Frontier = { size: 0, hashes: [] };

// Different prefixes keep an entry from posing as a pair of children.
const LEAF_PREFIX = Uint8Array.of(0);
const NODE_PREFIX = Uint8Array.of(1);

export function leafHash(entry: Uint8Array): Uint8Array {
  return sha256(concat([LEAF_PREFIX, entry]));
}

export function nodeHash(left: Uint8Array, right: Uint8Array): Uint8Array {
  return sha256(concat([NODE_PREFIX, left, right]));
}

/** Adds a leaf hash the way a binary counter adds one: subtrees of equal size merge and carry. */
export function appendLeaf(frontier: Frontier, leaf: Uint8Array): AppendedLeaf {
  checkFrontier(frontier);
  // Everything else in the tree lies to the left of the last leaf, so the old frontier is its proof.
  const proof = frontier.hashes.toReversed();
  let top: TreeNode = { level: 0, index: frontier.size, hash: leaf };
  const nodes = [top];
  for (const sibling of proof) {
    if (top.index % 2 === 0) break;
    top = { level: top.level + 1, index: (top.index - 1) / 2, hash: nodeHash(sibling, top.hash) };
    nodes.push(top);
  }
  const unmerged = frontier.hashes.slice(0, frontier.hashes.length - top.level);
  return { frontier: { size: frontier.size + 1, hashes: [...unmerged, top.hash] }, nodes, proof };
}

export function rootHash(frontier: Frontier): Uint8Array {
  checkFrontier(frontier);
  if (frontier.size === 0) return sha256(new Uint8Array());
  return frontier.hashes.reduceRight((right, left) => nodeHash(left, right));
}

/** A damaged frontier would yield a wrong root, and a signature on that root cannot be taken back. */
function checkFrontier({ size, hashes }: Frontier): void {
  if (!isCount(size) || hashes.length !== size.toString(2).replaceAll('0', '').length) {
    throw new RangeError(`A tree of size ${size} cannot have a frontier of ${hashes.length} hashes.`);
  }
}
