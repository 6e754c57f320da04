import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeEntry } from '../../src/ledger/entry-bytes.ts';
import { canonicalBytes } from '../../src/ledger/json.ts';

const entriesOf = (format) =>
  readFileSync(`test/fixtures/format-${format}/export/entries.jsonl`, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each([
  [1, 0, (entry) => (entry.definition.cost = 0.001), 'cost: needs a project in format 2'],
  [1, 0, (entry) => (entry.definition.ledgerFormat = 1), 'ledgerFormat: needs a project in format 2'],
  [1, 0, (entry) => (entry.definition.input = 'weight'), 'an input or a measure that its format lacks'],
  [1, 0, (entry) => (entry.definition.data.riskFree = '0'.repeat(64)), 'riskFree: needs'],
  [1, 1, (entry) => (entry.search = 'fixed'), 'search: needs'],
  [1, 1, (entry) => (entry.disclosed.params = '0'.repeat(64)), 'params: needs'],
  [2, 0, (entry) => delete entry.definition.calibrated, 'calibrated: is missing'],
  [2, 0, (entry) => (entry.definition.ledgerFormat = 1), 'does not state the format of its entry'],
  [2, 0, (entry) => (entry.definition.data.logLong = '0'.repeat(64)), 'logLong: needs a project in format 1'],
  [2, 0, (entry) => delete entry.definition.finalists, 'go together'],
  [2, 1, (entry) => (entry.kind = 'search'), 'kind'],
  [2, 1, (entry) => (entry.kind = 'other'), 'kind'],
])('format %i holds entry %i to its own schema: %#', (format, index, change, message) => {
  const entry = entriesOf(format)[index];
  expect(decodeEntry(canonicalBytes(entry))).toEqual(entry);
  change(entry);
  expect(() => decodeEntry(canonicalBytes(entry))).toThrow(message);
});

test("only the table of formats compares a format's number", () => {
  const comparison = /format(Of\([^)]*\))?\)? *([=!]==?|[<>]=?) *\d|switch \([\w.]*format(Of|\))/i;
  expect(
    ['formatOf(project) > 1', 'entry.format !== 1', 'switch (entry.format)'].filter(
      (code) => !comparison.test(code),
    ),
  ).toEqual([]);
  const files = ['src', 'sdk']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => /\.tsx?$/.test(file));
  expect(files.filter((file) => comparison.test(readFileSync(file, 'utf8')))).toEqual([]);
});
