import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VerificationError } from '../../src/errors.ts';
import { openCheckpoint, signCheckpoint } from '../../src/log/checkpoint.ts';
import { formatSignerKey, formatVerifierKey, parseSignerKey, parseVerifierKey } from '../../src/log/keys.ts';
import { formatProofFile, parseProofFile } from '../../src/log/proof-file.ts';
import { leafHash } from '../../src/log/tree.ts';
import { verifyConsistency, verifyInclusion } from '../../src/log/verify-proof.ts';
import { auditPath } from './rfc6962.ts';
import { entries, headAt, ORIGIN, SEED, signer, upTo } from './support.ts';

const log = entries(7);
const checkpoint = signCheckpoint(headAt(7), signer);

function verifyProofFile(text: string) {
  const { index, proof, checkpoint: note } = parseProofFile(text);
  verifyInclusion({ leaf: leafHash(log[3]), index, proof, head: openCheckpoint(note, signer.key) });
}

const insertion = fc.oneof(
  fc.constantFrom('', '\n', '\n\n', '\r', ' ', '+', '=', '0', 'A', '—', '\ufeff', '\u0085', '\ud800'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);

test.each([
  ['verifier key', formatVerifierKey(signer.key), parseVerifierKey],
  ['signing key', formatSignerKey({ name: ORIGIN, seed: SEED }), parseSignerKey],
  ['checkpoint', checkpoint, (text: string) => openCheckpoint(text, signer.key)],
  ['proof file', formatProofFile({ index: 3, proof: auditPath(3, log), checkpoint }), verifyProofFile],
])('any cut or edit of a %s gives a VerificationError', (_, original, accept) => {
  expect(() => accept(original)).not.toThrow();
  for (const length of upTo(original.length)) {
    expect(() => accept(original.slice(0, length))).toThrow(VerificationError);
  }
  const edit = fc.property(fc.nat(original.length), fc.nat(3), insertion, (at, removed, inserted) => {
    const mangled = original.slice(0, at) + inserted + original.slice(at + removed);
    fc.pre(mangled !== original);
    expect(() => accept(mangled)).toThrow(VerificationError);
  });
  fc.assert(edit, { numRuns: 400 });
});

test('arbitrary claims give a VerificationError', () => {
  const count = fc.oneof(fc.nat(20), fc.maxSafeInteger(), fc.double());
  const ofLength = (minLength: number, maxLength: number) => fc.uint8Array({ minLength, maxLength });
  const hash = fc.oneof({ arbitrary: ofLength(32, 32), weight: 20 }, ofLength(0, 40));
  const claim = fc.property(
    count,
    count,
    hash,
    fc.array(hash, { maxLength: 6 }),
    (index, size, leaf, proof) => {
      const head = { size, root: headAt(7).root };
      const older = { size: index, root: leaf };
      expect(() => verifyInclusion({ leaf, index, proof, head })).toThrow(VerificationError);
      expect(() => verifyConsistency({ older, newer: head, proof })).toThrow(VerificationError);
    },
  );
  fc.assert(claim, { numRuns: 1000 });
});
