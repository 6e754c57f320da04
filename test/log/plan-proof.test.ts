import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type ProofPlan, planConsistency, planInclusion } from '../../src/log/plan-proof.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../../src/log/tree.ts';
import { verifyConsistency, verifyInclusion } from '../../src/log/verify-proof.ts';
import { auditPath, hash, splitPoint, subproof, treeHash } from './rfc6962.ts';
import { entries, headAt, hex, upTo } from './support.ts';

/** Carries out plans from the nodes that appending `size` entries stored, and from no others. */
function prover(size: number) {
  const stored: Record<string, Uint8Array> = {};
  let tree = EMPTY_TREE;
  for (const entry of entries(size)) {
    const { frontier, nodes } = appendLeaf(tree, leafHash(entry));
    for (const node of nodes) stored[`${node.level}/${node.index}`] = node.hash;
    tree = frontier;
  }
  return (plan: ProofPlan) =>
    plan.assemble(plan.nodes.map(({ level, index }) => stored[`${level}/${index}`]));
}

const heads = upTo(71).map(headAt);

test.each(heads.slice(1))("every proof at size $size is the RFC's and verifies", (head) => {
  const log = entries(head.size);
  const prove = prover(head.size);
  for (const index of upTo(head.size)) {
    const inclusion = prove(planInclusion(index, head.size));
    expect(inclusion.map(hex)).toEqual(auditPath(index, log).map(hex));
    verifyInclusion({ leaf: leafHash(log[index]), index, proof: inclusion, head });

    const older = heads[index + 1];
    const consistency = prove(planConsistency(older.size, head.size));
    expect(consistency.map(hex)).toEqual(subproof(older.size, log).map(hex));
    verifyConsistency({ older, newer: head, proof: consistency });
  }
});

test.each([
  ['inclusion of 3', planInclusion(3, 7), '2-3 0-2 4-7'],
  ['inclusion of 6', planInclusion(6, 7), '4-6 0-4'],
  ['consistency from 3', planConsistency(3, 7), '2-3 3-4 0-2 4-7'],
  ['consistency from 4', planConsistency(4, 7), '4-7'],
  ['consistency from 6', planConsistency(6, 7), '4-6 6-7 0-4'],
])('on seven leaves, %s has the known shape', (_, plan, ranges) => {
  const roots = ranges.split(' ').map((range) => treeHash(entries(7).slice(...range.split('-').map(Number))));
  expect(prover(7)(plan)).toEqual(roots);
});

test.each([
  [7, 7],
  [0, 0],
  [-1, 7],
  [0.5, 7],
  [0, Number.NaN],
  [0, 2 ** 53],
])('there is no plan for index %d at size %d', (index, size) => {
  expect(() => planInclusion(index, size)).toThrow(/has no entry/);
});

test.each([
  [0, 7],
  [8, 7],
  [1.5, 7],
  [1, Number.POSITIVE_INFINITY],
])('there is no plan from size %d to %d', (oldSize, newSize) => {
  expect(() => planConsistency(oldSize, newSize)).toThrow(/no consistency proof/);
});

test('a proof is not assembled when a stored node is missing', () => {
  expect(() => planInclusion(3, 7).assemble([hash(), hash(), hash()])).toThrow(
    /needs 4 stored hashes, not 3/,
  );
});

describe('past 2^32 entries', () => {
  const filler = leafHash(Uint8Array.of(0));
  const marked = leafHash(Uint8Array.of(1));

  /** Roots of ranges in a log whose leaves are all alike but one, which makes any size cheap to hash. */
  function sparseLog(markedIndex: number) {
    const plainRoots = new Map([[1, filler]]);
    return function root(start: number, length: number): Uint8Array {
      const isPlain = markedIndex < start || markedIndex >= start + length;
      const known = isPlain ? plainRoots.get(length) : undefined;
      if (known) return known;
      if (length === 1) return marked;
      const k = splitPoint(length);
      const value = hash(Uint8Array.of(1), root(start, k), root(start + k, length - k));
      if (isPlain) plainRoots.set(length, value);
      return value;
    };
  }

  function checkProofs(index: number, size: number) {
    const root = sparseLog(index);
    const prove = ({ nodes, assemble }: ProofPlan) => {
      expect(
        nodes.every((node) => Number.isInteger(node.index) && (node.index + 1) * 2 ** node.level <= size),
      ).toBe(true);
      return assemble(nodes.map((node) => root(node.index * 2 ** node.level, 2 ** node.level)));
    };
    const head = { size, root: root(0, size) };
    const older = { size: index + 1, root: root(0, index + 1) };
    verifyInclusion({ leaf: marked, index, proof: prove(planInclusion(index, size)), head });
    verifyConsistency({ older, newer: head, proof: prove(planConsistency(older.size, size)) });
  }

  test.each([
    [0, 2 ** 32 + 1],
    [2 ** 32 - 1, 2 ** 32 + 1],
    [2 ** 32, 2 ** 32 + 1],
    [2 ** 31, 2 ** 33],
    [2 ** 52 - 2, 2 ** 52],
    [2 ** 53 - 2, 2 ** 53 - 1],
  ])('proofs hold for index %d at size %d', checkProofs);

  test('proofs hold at random places', () => {
    const count = fc.bigInt(2n ** 32n, 2n ** 52n - 1n).map(Number);
    fc.assert(fc.property(count, count, (index, rest) => checkProofs(index, index + rest)));
  });

  test('an append carries through 40 levels', () => {
    const root = sparseLog(2 ** 40 - 1);
    const hashes = upTo(40).map((i) => root(0, 2 ** (39 - i)));
    const { frontier, nodes } = appendLeaf({ size: 2 ** 40 - 1, hashes }, marked);
    expect(rootHash(frontier)).toEqual(root(0, 2 ** 40));
    expect(nodes.map((node) => node.index)).toEqual(upTo(41).map((level) => 2 ** (40 - level) - 1));
  });
});
