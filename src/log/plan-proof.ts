// Which hashes a proof is made of (RFC 9162, sections 2.1.3.1 and 2.1.4.1). That depends on the sizes
// alone, so a store can plan first and then fetch every node in one query.
import { isCount } from './fields.ts';
import { type NodeId, nodeHash } from './tree.ts';

export interface ProofPlan {
  nodes: NodeId[];
  /** Turns the hashes of `nodes`, in that order, into the proof. */
  assemble(hashes: Uint8Array[]): Uint8Array[];
}

/** Leaves [start, end). */
interface Range {
  start: number;
  end: number;
}

export function planInclusion(index: number, size: number): ProofPlan {
  if (!isCount(index) || !isCount(size) || index >= size) {
    throw new RangeError(`A tree of size ${size} has no entry ${index}.`);
  }
  return planRoots(inclusionRanges(index, { start: 0, end: size }));
}

export function planConsistency(oldSize: number, newSize: number): ProofPlan {
  if (!isCount(oldSize) || !isCount(newSize) || oldSize === 0 || oldSize > newSize) {
    throw new RangeError(`There is no consistency proof from size ${oldSize} to size ${newSize}.`);
  }
  return planRoots(consistencyRanges(oldSize, { start: 0, end: newSize }));
}

function inclusionRanges(index: number, range: Range): Range[] {
  if (range.end - range.start === 1) return [];
  const [left, right] = split(range);
  return index < left.end
    ? [...inclusionRanges(index, left), right]
    : [...inclusionRanges(index, right), left];
}

function consistencyRanges(oldSize: number, range: Range): Range[] {
  // A range from 0 to the old size is the old tree itself, whose root the verifier already has.
  if (range.end === oldSize) return range.start === 0 ? [] : [range];
  const [left, right] = split(range);
  return oldSize <= left.end
    ? [...consistencyRanges(oldSize, left), right]
    : [...consistencyRanges(oldSize, right), left];
}

/** The left part takes the largest power of two strictly below the length. */
function split({ start, end }: Range): [Range, Range] {
  const middle = start + 2 ** floorLog2(end - start - 1);
  return [
    { start, end: middle },
    { start: middle, end },
  ];
}

/** Only complete subtrees are stored, so a range on the tree's ragged right edge is rebuilt from several. */
function planRoots(ranges: Range[]): ProofPlan {
  const groups = ranges.map(completeSubtrees);
  const nodes = groups.flat();
  return {
    nodes,
    assemble(hashes) {
      if (hashes.length !== nodes.length) {
        throw new RangeError(`The proof needs ${nodes.length} stored hashes, not ${hashes.length}.`);
      }
      const unused = [...hashes];
      return groups.map((group) =>
        unused.splice(0, group.length).reduceRight((right, left) => nodeHash(left, right)),
      );
    },
  };
}

function completeSubtrees({ start, end }: Range): NodeId[] {
  if (start === end) return [];
  const level = floorLog2(end - start);
  return [{ level, index: start / 2 ** level }, ...completeSubtrees({ start: start + 2 ** level, end })];
}

/** Exact, whereas `Math.log2` rounds up just below a large power of two. */
function floorLog2(value: number): number {
  return value.toString(2).length - 1;
}
