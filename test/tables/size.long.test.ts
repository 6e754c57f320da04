import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LimitError } from '../../src/errors.ts';
import { readTable } from '../../src/tables/read.ts';
import { getColumn } from '../../src/tables/table.ts';
import { npy, read } from './files.ts';

const values = Array.from({ length: 100_000 }, (_, column) => column + 0.5);
const names = values.map((_, column) => `model_${column + 1}`);

test.each([
  ['CSV', () => Buffer.from(`${names}\n${values}\n${values}\n`)],
  ['JSON', () => Buffer.from(JSON.stringify(Object.fromEntries(names.map((n, k) => [n, [0, values[k]]]))))],
  ['.npy', () => npy('<f8', [2, values.length], Float64Array.from([...values, ...values]))],
])('100,000 columns of %s', async (_, bytes) => {
  const table = await readTable(bytes());
  expect([table.rows, table.columns.length]).toEqual([2, 100_000]);
  expect(getColumn(table, 'model_100000').values[1]).toBe(99_999.5);
});

test('more rows than one block of storage', async () => {
  const counts = Array.from({ length: 140_000 }, (_, row) => row);
  const table = await read(`a,b\n${counts.map((row) => `0,${row}`).join('\n')}`, { columns: ['a', 'b'] });
  expect(table.columns[1].values.findIndex((value, row) => value !== row)).toBe(-1);
  expect(table.rows).toBe(counts.length);
});

test.each([
  ['bytes', Buffer.from('date,a\n1999-01-04,1\n'), 10],
  ['bytes after decompression', gzipSync(`a\n${'1\n'.repeat(5000)}`), 1000],
  ['a declared shape', npy('<f8', [1e6, 1e5], Float64Array.of(1)), undefined],
  ['a line of separators', Buffer.from(','.repeat(300_000)), undefined],
  ['short rows', Buffer.from(`${names}\n${'1\n'.repeat(100)}`), undefined],
])('a limit on %s', async (_, bytes, maxBytes) => {
  await expect(readTable(bytes, { maxBytes })).rejects.toThrow(LimitError);
});
