import { expect, test } from 'vitest';
import { readTable } from '../../src/tables/read.ts';
import { contentOf, npy, refusal } from './files.ts';

const byRow = [1, 2, 3, 4, 5, 6];
const doubles = Float64Array.from(byRow);

test.each([
  ['<f8', npy('<f8', [3, 2], doubles)],
  ['Fortran order', npy('<f8', [3, 2], Float64Array.of(1, 3, 5, 2, 4, 6), true)],
  ['version 2', npy('<f8', [3, 2], doubles, false, 2)],
  ['>f8', npy('>f8', [3, 2], Buffer.from(doubles.slice().buffer).swap64())],
  ['<f4', npy('<f4', [3, 2], Float32Array.from(byRow))],
  ['<i8', npy('<i8', [3, 2], BigInt64Array.from(byRow, BigInt))],
  ['<u2', npy('<u2', [3, 2], Uint16Array.from(byRow))],
  ['an unaligned buffer', Buffer.concat([Buffer.of(0), npy('<f8', [3, 2], doubles)]).subarray(1)],
])('reads %s', async (_, bytes) => {
  expect(contentOf(await readTable(bytes))).toEqual({ model_1: [1, 3, 5], model_2: [2, 4, 6] });
});

test.each([
  ['|i1', Int8Array.of(-1, 0, 1), [-1, 0, 1]],
  ['|b1', Uint8Array.of(1, 0, 1), [1, 0, 1]],
  ['<i8', BigInt64Array.of(-(2n ** 53n) - 3n, -1n, 2n ** 62n + 513n), [-(2 ** 53) - 4, -1, 2 ** 62 + 1024]],
  ['<u8', BigUint64Array.of(2n ** 64n - 1n, 0n, 2n ** 31n), [2 ** 64, 0, 2 ** 31]],
  ['>i2', Uint8Array.of(255, 254, 1, 0, 0, 1), [-2, 256, 1]],
  ['<i4', Int32Array.of(-70000, 0, 1), [-70000, 0, 1]],
  ['<f2', Uint16Array.of(0xc100, 0x0001, 0x7e00), [-2.5, 2 ** -24, NaN]],
])('reads one dimension of %s', async (descr, data, expected) => {
  expect(contentOf(await readTable(npy(descr, [3], data)))).toEqual({ model_1: expected });
});

test('takes periods and columns by name', async () => {
  const bytes = npy('<f8', [2, 3], Float64Array.of(192601, 1, 2, 192602, 3, 4));
  const table = await readTable(bytes, { periodColumn: 'model_1', columns: ['model_3'] });
  expect(contentOf(table)).toEqual({ periods: ['1926-01', '1926-02'], model_3: [2, 4] });
});

test.each<[RegExp, Uint8Array]>([
  [/cut short/, npy('<f8', [4, 2], doubles)],
  [/more than one array/, npy('<f8', [2, 2], doubles)],
  [/3 dimensions/, npy('<f8', [1, 3, 2], doubles)],
  [/type "O"/, npy('|O', [6], doubles)],
  [/row 2, column "model_1", is infinite/, npy('<f8', [2], Float64Array.of(1, Infinity))],
])('refuses: %s', async (message, bytes) => {
  await expect(readTable(bytes)).rejects.toMatchObject(refusal(message));
});

test.each([
  [70_000, 3, false],
  [70_000, 3, true],
  [21, 9000, false],
])(
  'an array of %i by %i keeps every value in its place, across stretches (by column: %s)',
  async (rows, columns, byColumn) => {
    const cells = Float64Array.from({ length: rows * columns }, (_, cell) => Math.sin(cell));
    const table = await readTable(npy('<f8', [rows, columns], cells, byColumn));
    const misplaced = table.columns.filter(({ values }, k) =>
      values.some((value, row) => value !== cells[byColumn ? k * rows + row : row * columns + k]),
    );
    expect([table.rows, table.columns.length, misplaced.length]).toEqual([rows, columns, 0]);
  },
);
