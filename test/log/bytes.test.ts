import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  concat,
  equalBytes,
  fromBase64,
  fromHex,
  fromUtf8,
  sha256,
  toBase64,
  toHex,
  utf8,
} from '../../src/log/bytes.ts';
import { hash } from './rfc6962.ts';
import { base64, expectRefusal, hex } from './support.ts';

test('encodings and SHA-256 agree with Node', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), (bytes) => {
      expect(toHex(bytes)).toBe(hex(bytes));
      expect(toBase64(bytes)).toBe(base64(bytes));
      expect(fromHex(hex(bytes))).toEqual(bytes);
      expect(fromBase64(base64(bytes))).toEqual(bytes);
      expect(sha256(bytes)).toEqual(hash(bytes));
    }),
  );
});

test('base64 takes more bytes than a call takes arguments', () => {
  const bytes = new Uint8Array(500_000).map((_, i) => i % 251);
  expect(toBase64(bytes)).toBe(base64(bytes));
  expect(hex(fromBase64(base64(bytes)))).toBe(hex(bytes));
});

test.each([
  ['the URL alphabet', '-_8='],
  ['missing padding', 'QQ'],
  ['extra padding', 'QUJD='],
  ['padding in the middle', 'QQ==QQ=='],
  ['stray low bits', 'QR=='],
  ['a space', 'QU JD'],
  ['a final newline', 'QUJD\n'],
  ['junk', 'QU!JD'],
  ['a byte order mark', '\ufeffQUJD'],
])('base64 refuses %s', (_, text) => expectRefusal(() => fromBase64(text), /base64/));

test.each(['a', '0g', '0x00', ' 00 '])('hex refuses %j', (text) => {
  expectRefusal(() => fromHex(text), /hexadecimal/);
});

test('UTF-8 keeps a byte order mark and white space', () => {
  const bytes = Uint8Array.of(0xef, 0xbb, 0xbf, 0x20, 0xe2, 0x80, 0x94, 0x0a);
  expect(fromUtf8(bytes)).toBe('\ufeff \u2014\n');
  expect(utf8('\ufeff \u2014\n')).toEqual(bytes);
});

test.each([
  ['a stray byte', 'ff'],
  ['a cut sequence', 'e280'],
  ['an overlong form', 'c08a'],
  ['a surrogate', 'eda080'],
])('UTF-8 refuses %s', (_, bytes) => expectRefusal(() => fromUtf8(fromHex(bytes)), /UTF-8/));

test('concat respects views into larger buffers', () => {
  const view = Uint8Array.of(1, 2, 3, 4).subarray(1, 3);
  expect(concat([view, new Uint8Array(), Uint8Array.of(9)])).toEqual(Uint8Array.of(2, 3, 9));
});

test('equalBytes compares length and content', () => {
  expect(equalBytes(Uint8Array.of(1, 2), Buffer.from([1, 2]))).toBe(true);
  expect(equalBytes(Uint8Array.of(1, 2), Uint8Array.of(1, 3))).toBe(false);
  expect(equalBytes(Uint8Array.of(1), Uint8Array.of(1, 2))).toBe(false);
});
