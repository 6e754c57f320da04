import { describe, expect, test } from 'vitest';
import { VerificationError } from '../../src/errors.ts';
import { leafHash } from '../../src/log/tree.ts';
import { verifyConsistency, verifyInclusion } from '../../src/log/verify-proof.ts';
import { auditPath, hash, subproof, treeHash } from './rfc6962.ts';
import { entries, expectRefusal, flip, headAt, upTo } from './support.ts';

const log = entries(13);
const head = headAt(13);

describe('inclusion', () => {
  const leaf = leafHash(log[5]);
  const proof = auditPath(5, log);
  const claim = { leaf, index: 5, proof, head };

  test('accepts the true claim', () => expect(() => verifyInclusion(claim)).not.toThrow());

  test.each([
    ['another entry', { leaf: leafHash(log[4]) }, /does not lead/],
    ['an entry hashed without its prefix', { leaf: hash(log[5]) }, /does not lead/],
    ['another index', { index: 4 }, /does not lead/],
    ['an index equal to the size', { index: 13 }, /no entry 13/],
    ['an index that is right in its low 32 bits', { index: 5 + 2 ** 32 }, /no entry/],
    ['a negative index', { index: -1 }, /index must be a whole/],
    ['a fractional index', { index: 5.5 }, /index must be a whole/],
    ['an empty tree', { index: 0, proof: [], head: headAt(0) }, /no entry 0/],
    ['a size that is no number', { head: { ...head, size: Number.NaN } }, /size of the tree/],
    ['a deeper tree', { head: { ...head, size: 26 } }, /too short/],
    ['a shallower tree', { head: { ...head, size: 8 } }, /too long/],
    ['another root', { head: { ...head, root: flip(head.root) } }, /does not lead/],
    ['an empty proof', { proof: [] }, /too short/],
    ['a missing hash', { proof: proof.slice(0, -1) }, /too short/],
    ['an extra hash', { proof: [...proof, head.root] }, /too long/],
    ['hashes from the top down', { proof: proof.toReversed() }, /does not lead/],
    ['a cut hash', { proof: proof.with(1, proof[1].slice(1)) }, /Hash 2 of the proof must be 32 bytes/],
    [
      'an inner node as the leaf',
      { leaf: treeHash(log.slice(4, 6)), index: 2, proof: proof.slice(1) },
      /too short/,
    ],
    [
      'a byte moved from the leaf to its sibling',
      { leaf: leaf.slice(1), proof: proof.with(0, Uint8Array.of(...proof[0], leaf[0])) },
      /leaf hash must be 32 bytes/,
    ],
  ])('refuses %s', (_, change, cause) =>
    expectRefusal(() => verifyInclusion({ ...claim, ...change }), cause),
  );
});

describe('consistency', () => {
  const older = headAt(6);
  const proof = subproof(6, log);
  const claim = { older, newer: head, proof };
  const rewritten = log.with(2, Uint8Array.of(1));

  test('accepts the true claim', () => expect(() => verifyConsistency(claim)).not.toThrow());

  test.each([
    ['another older root', { older: { ...older, root: flip(older.root) } }, /older root/],
    ['another newer root', { newer: { ...head, root: flip(head.root) } }, /newer root/],
    [
      'a rewritten entry',
      { newer: { size: 13, root: treeHash(rewritten) }, proof: subproof(6, rewritten) },
      /older root/,
    ],
    ['a rollback', { older: head, newer: older }, /shrank from size 13 to 6/],
    ['a fork', { newer: { ...older, root: flip(older.root) }, proof: [] }, /forked/],
    ['hashes between equal sizes', { newer: older }, /too long/],
    ['an empty older tree', { older: headAt(0), proof: [] }, /empty tree/],
    ['two empty trees', { older: headAt(0), newer: headAt(0), proof: [] }, /empty tree/],
    ['an empty proof', { proof: [] }, /too short/],
    ['an empty proof from a power of two', { older: headAt(4), proof: [] }, /too short/],
    [
      'an older root that should be left out',
      { older: headAt(4), proof: [headAt(4).root, ...subproof(4, log)] },
      /too long/,
    ],
    ['a missing hash', { proof: proof.slice(0, -1) }, /too short/],
    ['an extra hash', { proof: [...proof, head.root] }, /too long/],
    ['hashes from the top down', { proof: proof.toReversed() }, /older root/],
    ['a fractional size', { older: { ...older, size: 6.5 } }, /size of the older tree/],
    ['an infinite size', { newer: { ...head, size: Number.POSITIVE_INFINITY } }, /size of the newer tree/],
    ['a cut root', { older: { ...older, root: older.root.slice(1) } }, /32 bytes/],
    ['a cut hash', { proof: proof.with(0, new Uint8Array()) }, /32 bytes/],
  ])('refuses %s', (_, change, cause) =>
    expectRefusal(() => verifyConsistency({ ...claim, ...change }), cause),
  );
});

test('every hash of every proof up to size 17 matters', () => {
  const corruptions = (proof: Uint8Array[]) => [
    ...proof.flatMap((sibling, i) => [proof.with(i, flip(sibling)), proof.toSpliced(i, 1)]),
    [...proof, hash()],
  ];
  for (const newer of upTo(18).map(headAt)) {
    const all = entries(newer.size);
    for (const index of upTo(newer.size)) {
      const leaf = leafHash(all[index]);
      const older = headAt(index + 1);
      for (const proof of corruptions(auditPath(index, all))) {
        expect(() => verifyInclusion({ leaf, index, proof, head: newer })).toThrow(VerificationError);
      }
      for (const proof of corruptions(subproof(older.size, all))) {
        expect(() => verifyConsistency({ older, newer, proof })).toThrow(VerificationError);
      }
    }
  }
});
