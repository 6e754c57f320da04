import { expect, test } from 'vitest';
import { fromHex } from '../../src/log/bytes.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../../src/log/tree.ts';
import { auditPath, treeHash } from './rfc6962.ts';
import { entries, hex, upTo } from './support.ts';

const grow = (log: Uint8Array[]) =>
  log.reduce((tree, entry) => appendLeaf(tree, leafHash(entry)).frontier, EMPTY_TREE);

// The Certificate Transparency vectors, as published in transparency-dev/merkle.
const LEAVES = [
  '',
  '00',
  '10',
  '2021',
  '3031',
  '40414243',
  '5051525354555657',
  '606162636465666768696a6b6c6d6e6f',
];

test.each([
  [0, 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'],
  [1, '6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d'],
  [3, 'aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77'],
  [7, 'ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c'],
  [8, '5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328'],
])('the root at size %i is the published one', (size, root) => {
  const log = LEAVES.slice(0, size).map((leaf) => fromHex(leaf));
  expect(hex(rootHash(grow(log)))).toBe(root);
  expect(hex(treeHash(log))).toBe(root);
});

test("every append up to size 70 gives the RFC's root, proof and completed subtrees", () => {
  for (const index of upTo(70)) {
    const size = index + 1;
    const log = entries(size);
    const { frontier, nodes, proof } = appendLeaf(grow(log.slice(0, index)), leafHash(log[index]));
    const completed = upTo(7)
      .filter((level) => size % 2 ** level === 0)
      .map((level) => ({
        level,
        index: size / 2 ** level - 1,
        hash: treeHash(log.slice(size - 2 ** level)),
      }));
    expect(frontier.size).toBe(size);
    expect(rootHash(frontier)).toEqual(treeHash(log));
    expect(proof).toEqual(auditPath(index, log));
    expect(nodes).toEqual(completed);
  }
});

test('appending leaves the old frontier as it was, so a failed write can start again from it', () => {
  const frontier = grow(entries(7));
  appendLeaf(frontier, leafHash(Uint8Array.of(1)));
  expect(frontier).toEqual(grow(entries(7)));
});

test('a frontier that does not fit its size is refused', () => {
  const damaged = { ...grow(entries(7)), size: 6 };
  expect(() => rootHash(damaged)).toThrow(/size 6 cannot have a frontier of 3/);
  expect(() => appendLeaf(damaged, leafHash(Uint8Array.of(1)))).toThrow(RangeError);
});
