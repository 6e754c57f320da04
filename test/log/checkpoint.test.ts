import { expect, test } from 'vitest';
import { openCheckpoint, readCheckpoint, signCheckpoint } from '../../src/log/checkpoint.ts';
import { signNote } from '../../src/log/note.ts';
import { base64, expectRefusal, headAt, ORIGIN, signer } from './support.ts';

const head = headAt(7);
const root = base64(head.root);
const signed = (...lines: string[]) => signNote(`${lines.join('\n')}\n`, signer);

test.each([headAt(0), head, { ...head, size: 2 ** 53 - 1 }])(
  'a checkpoint of size $size is three lines',
  (tree) => {
    const note = signCheckpoint(tree, signer);
    expect(note).toBe(signed(ORIGIN, String(tree.size), base64(tree.root)));
    expect(openCheckpoint(note, signer.key)).toEqual({ origin: ORIGIN, ...tree });
  },
);

test('extension lines are allowed', () => {
  expect(openCheckpoint(signed(ORIGIN, '7', root, 'more'), signer.key)).toEqual({ origin: ORIGIN, ...head });
});

test('an altered checkpoint can be read but not opened', () => {
  const altered = signCheckpoint(head, signer).replace('\n7\n', '\n8\n');
  expect(readCheckpoint(altered)).toEqual({ origin: ORIGIN, size: 8, root: head.root });
  expectRefusal(() => openCheckpoint(altered, signer.key), /not valid/);
});

test.each(['ledger.example/other', `${ORIGIN}/`, `\ufeff${ORIGIN}`])(
  'the origin %j is refused though signed',
  (origin) => {
    expectRefusal(() => openCheckpoint(signed(origin, '7', root), signer.key), /origin is/);
  },
);

test.each([
  ['no root', [ORIGIN, '7'], /must have an origin/],
  ['an empty origin', ['', '7', root], /must have an origin/],
  ['an empty extension', [ORIGIN, '7', root, ''], /no empty line/],
  ['a leading zero', [ORIGIN, '07', root], /decimal/],
  ['a sign', [ORIGIN, '+7', root], /decimal/],
  ['an exponent', [ORIGIN, '7e0', root], /decimal/],
  ['a space after the size', [ORIGIN, '7 ', root], /decimal/],
  ['a size that would be rounded', [ORIGIN, '9007199254740993', root], /2\^53/],
  ['an unpadded root', [ORIGIN, '7', root.slice(0, -1)], /base64/],
  ['a cut root', [ORIGIN, '7', base64(head.root.slice(1))], /32 bytes/],
  ['size 0 and the root of a larger tree', [ORIGIN, '0', root], /empty tree/],
])('a checkpoint with %s is refused', (_, lines, cause) => {
  expectRefusal(() => openCheckpoint(signed(...lines), signer.key), cause);
  expectRefusal(() => readCheckpoint(signed(...lines)), cause);
});

test.each([-1, 0, 1.5, Number.NaN])('an impossible head of size %d is never signed', (size) => {
  expectRefusal(() => signCheckpoint({ ...head, size }, signer), /size/);
});
