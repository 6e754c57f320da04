import { createPrivateKey, createPublicKey, sign, verify } from 'node:crypto';
import { expect, test } from 'vitest';
import { utf8 } from '../../src/log/bytes.ts';
import {
  createSigner,
  formatSignerKey,
  formatVerifierKey,
  parseSignerKey,
  parseVerifierKey,
  verifierKey,
} from '../../src/log/keys.ts';
import { openNote, signNote } from '../../src/log/note.ts';
import { base64, expectRefusal, hex, ORIGIN, SEED, signer, upTo } from './support.ts';

// The published example of Go's golang.org/x/mod/sumdb/note.
const GO_SECRET = 'AYEKFALVFGyNhPJEMzD1QIDr+Y7hfZx09iUvxdXHKDFz';
const GO_SIGNER = `PRIVATE+KEY+PeterNeumann+c74f20a3+${GO_SECRET}`;
const GO_VERIFIER = 'PeterNeumann+c74f20a3+ARpc2QcUPDhMQegwxbzhKqiBfsVkmqq/LDE4izWy10TW';
const GO_TEXT =
  "If you think cryptography is the answer to your problem,\nthen you don't know what your problem is.\n";
const GO_SIGNATURE =
  'x08go/ZJkuBS9UG/SffcvIAQxVBtiFupLLr8pAcElZInNIuGUgYN1FFYC2pZSNXgKvqfqdngotpRZb6KE6RyyBwJnAM=';

test("keys and notes match Go's byte for byte", () => {
  const { name, seed, publicKey } = parseSignerKey(GO_SIGNER);
  const note = `${GO_TEXT}\n— PeterNeumann ${GO_SIGNATURE}\n`;
  expect(formatSignerKey({ name, seed })).toBe(GO_SIGNER);
  expect(formatVerifierKey(verifierKey(name, publicKey))).toBe(GO_VERIFIER);
  expect(signNote(GO_TEXT, createSigner(name, seed))).toBe(note);
  expect(openNote(note, parseVerifierKey(GO_VERIFIER))).toBe(GO_TEXT);
});

test('signatures agree with node:crypto', () => {
  const pkcs8 = Buffer.from(`302e020100300506032b657004220420${hex(SEED)}`, 'hex');
  const privateKey = createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' });
  const x = Buffer.from(signer.key.publicKey).toString('base64url');
  const publicKey = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
  const message = utf8('größer\n');
  expect(hex(signer.sign(message))).toBe(hex(sign(null, message, privateKey)));
  expect(verify(null, message, publicKey, signer.sign(message))).toBe(true);
});

test('a verifier key may have plus signs in its base64', () => {
  const keys = upTo(10).map((i) => createSigner(ORIGIN, new Uint8Array(32).fill(i)).key);
  expect(keys.some((key) => formatVerifierKey(key).split('+').length > 3)).toBe(true);
  expect(keys.map(formatVerifierKey).map((text) => parseVerifierKey(text))).toEqual(keys);
});

test('a signer outlives the wiping of its seed', () => {
  const seed = Buffer.from(SEED);
  const own = createSigner(ORIGIN, seed);
  seed.fill(0);
  expect(own.sign(utf8('a'))).toEqual(signer.sign(utf8('a')));
});

test.each([
  ['nothing', ''],
  ['a plus sign', 'a+b'],
  ['a space', 'a b'],
  ['a newline', 'a\nb'],
  ['U+0085', 'a\u0085b'],
  ['a no-break space', 'a\u00a0b'],
  ['a control character', 'a\u0001b'],
  ['a lone surrogate', 'a\ud800b'],
])('a key name with %s is refused', (_, name) => expectRefusal(() => createSigner(name, SEED), /key name/));

test.each(['a\ufeffb', 'größe/📈'])('%j is a valid key name', (name) => {
  const own = createSigner(name, SEED);
  expect(openNote(signNote('a\n', own), parseVerifierKey(formatVerifierKey(own.key)))).toBe('a\n');
});

test.each([
  ['no key material', 'PeterNeumann+c74f20a3', /must hold a name/],
  ['an upper-case id', GO_VERIFIER.replace('c74f', 'C74F'), /lowercase/],
  ['another id', GO_VERIFIER.replace('c74f', 'c74e'), /id does not match/],
  ['another name', `x${GO_VERIFIER}`, /id does not match/],
  ['a byte order mark', `\ufeff${GO_VERIFIER}`, /id does not match/],
  ['a final newline', `${GO_VERIFIER}\n`, /base64/],
  ['the URL alphabet', GO_VERIFIER.replace('/', '_'), /base64/],
  ['a cut key', GO_VERIFIER.slice(0, -4), /32 bytes/],
  ['another algorithm', `a+c74f20a3+${base64(Uint8Array.of(2, ...SEED))}`, /not an Ed25519/],
  ['the signing prefix', GO_SIGNER, /secret signing key/],
])('a verifier key with %s is refused', (_, text, cause) =>
  expectRefusal(() => parseVerifierKey(text), cause),
);

test.each([
  ['no prefix', GO_SECRET, /must start with/],
  ['no name or id', `PRIVATE+KEY+${GO_SECRET}`, /must hold a name/],
  ['another id', GO_SIGNER.replace('c74f', 'c74e'), /id does not match/],
  ['a bad name', GO_SIGNER.replace('Peter', 'Peter '), /key name/],
  ['a final newline', `${GO_SIGNER}\n`, /base64/],
  ['a cut seed', GO_SIGNER.slice(0, -4), /32 bytes/],
])('a signing key with %s is refused without being echoed', (_, text, cause) => {
  expectRefusal(() => parseSignerKey(text), cause);
  for (const parse of [parseSignerKey, parseVerifierKey]) {
    for (const part of GO_SECRET.split('+')) expect(() => parse(text)).not.toThrow(part.slice(0, 8));
  }
});
