import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkSecret } from '../../src/exchange/search/secret.ts';
import { decodeEntry } from '../../src/ledger/entry-bytes.ts';
import { parseEntry, parseLabels } from '../../src/ledger/stored.ts';
import { utf8 } from '../../src/log/bytes.ts';

const [first] = readFileSync('test/fixtures/format-1/export/entries.jsonl', 'utf8').split('\n');
const future = first.replace('"format":1', '"format":99');

test.each([
  ['an entry from outside', () => decodeEntry(utf8(future))],
  ['an entry from the database', () => parseEntry(future)],
  ['a sealing secret', () => checkSecret({ format: 99, parts: [] }, 'the secret')],
])('%s in an unknown format asks for an upgrade', (_, read) => {
  expect(read).toThrow(/has format 99.*upgrade to read this/);
});

test('both ways in give the same entry', () => {
  expect(parseEntry(first)).toEqual(decodeEntry(utf8(first)));
});

test('a list of labels holds only text', () => {
  expect(() => parseLabels('["a", 1]', 'the list of names')).toThrow(
    'the list of names is not a list of texts',
  );
});
