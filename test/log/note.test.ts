import { expect, test } from 'vitest';
import { concat, fromUtf8, utf8 } from '../../src/log/bytes.ts';
import { createSigner, verifierKey } from '../../src/log/keys.ts';
import { openNote, signNote } from '../../src/log/note.ts';
import { base64, expectRefusal, flip, ORIGIN, signer } from './support.ts';

const TEXT = 'first\nsecond\n';
const { id } = signer.key;
const signature = signer.sign(utf8(TEXT));

const line = (name: string, ...payload: Uint8Array[]) => `— ${name} ${base64(concat(payload))}\n`;
const noteWith = (...lines: string[]) => `${TEXT}\n${lines.join('')}`;
const own = line(ORIGIN, id, signature);
const junk = line('witness.example', new Uint8Array(68));
const note = noteWith(own);

test('a note is the text, an empty line and the signature', () => expect(signNote(TEXT, signer)).toBe(note));

test.each([
  ['empty lines', 'a\n\nb\n\n'],
  ['a signed note', note],
  ['outer spaces', ' a \n'],
  ['a byte order mark', '\ufeffa\n'],
])('a text with %s comes back unchanged', (_, text) => {
  expect(openNote(fromUtf8(utf8(signNote(text, signer))), signer.key)).toBe(text);
});

test.each([
  ['of an unknown key', junk],
  ['under our name with another id', line(ORIGIN, flip(id), flip(signature))],
  ['under our id with another name', line('witness.example', id, flip(signature))],
  ['of five bytes', line('witness.example', new Uint8Array(5))],
  ['of several kB', line('witness.example', new Uint8Array(5000))],
  ['99 times over', junk.repeat(99)],
])('a junk signature %s is passed over', (_, other) => {
  expect(openNote(noteWith(other, own), signer.key)).toBe(TEXT);
  expect(openNote(noteWith(own, other), signer.key)).toBe(TEXT);
  expectRefusal(() => openNote(noteWith(other), signer.key), /no signature by the key/);
});

test.each([
  ['altered text', note.replace('first', 'First'), /not valid/],
  ['an added byte order mark', `\ufeff${note}`, /not valid/],
  ['an added space', ` ${note}`, /not valid/],
  ['an altered signature', noteWith(line(ORIGIN, id, flip(signature))), /not valid/],
  ['a cut signature', noteWith(line(ORIGIN, id, signature.slice(1))), /not valid/],
  [
    'a bad signature of ours beside a good one',
    noteWith(own, line(ORIGIN, id, flip(signature))),
    /not valid/,
  ],
  [
    'another key of the same name',
    signNote(TEXT, createSigner(ORIGIN, new Uint8Array(32))),
    /no signature by/,
  ],
  ['no signature', noteWith(), /no signature after/],
  ['no empty line', TEXT + own, /no empty line/],
  ['no final newline', note.trimEnd(), /end in a newline/],
  ['a final empty line', `${note}\n`, /no signature after/],
  ['carriage returns', note.replaceAll('\n', '\r\n'), /control character/],
  ['a hyphen for the dash', note.replace('—', '-'), /em dash/],
  ['two spaces', note.replace('— ', '—  '), /single spaces/],
  ['missing padding', note.replace('=\n', '\n'), /base64/],
  ['U+0085 in a name', noteWith(own, line('a\u0085b', id, signature)), /Signature 2 .* key name/],
  ['a key id alone', noteWith(own, line('witness.example', id)), /Signature 2 .* too short/],
  ['101 signatures', noteWith(own, junk.repeat(100)), /more than 100/],
])('a note with %s is refused', (_, bad, cause) => expectRefusal(() => openNote(bad, signer.key), cause));

test('a lone surrogate cannot stand in for the U+FFFD it would be encoded as', () => {
  const swapped = signNote('\ufffd\n', signer).replace('\ufffd', '\ud800');
  expectRefusal(() => openNote(swapped, signer.key), /invalid Unicode/);
});

test('the neutral point, under which one signature fits every text, verifies nothing', () => {
  const neutral = new Uint8Array(32).with(0, 1);
  const key = verifierKey(ORIGIN, neutral);
  expectRefusal(
    () => openNote(noteWith(line(ORIGIN, key.id, neutral, new Uint8Array(32))), key),
    /not valid/,
  );
});

test.each(['', 'no newline', 'a\tb\n'])('%j is not signed', (text) => {
  expectRefusal(() => signNote(text, signer), /newline|control character/);
});
