import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { expect, test, vi } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { collectColumns } from '../../src/tables/cells/collect.ts';
import { parquetSheet } from '../../src/tables/formats/parquet/read.ts';
import { readRuns } from '../../src/tables/formats/parquet/runs.ts';
import { unsnappy } from '../../src/tables/formats/parquet/snappy.ts';
import type { ReadOptions } from '../../src/tables/options.ts';
import { readGroups, readTable } from '../../src/tables/read.ts';
import type { Cell, Sheet } from '../../src/tables/stages.ts';
import { parquet } from './spellings.ts';

const RUNS = { seed: 1, numRuns: 200 };
const LIMIT = 1e8;

const finite = fc.double({ noDefaultInfinity: true });
const KINDS: [string, fc.Arbitrary<unknown>][] = [
  ['DOUBLE', finite],
  ['DOUBLE', fc.option(finite)],
  ['DOUBLE', fc.constantFrom(null, 0.5, -1, 2, Number.NaN)],
  ['DOUBLE', fc.option(fc.double())],
  ['DOUBLE', fc.constant(null)],
  ['FLOAT', fc.option(fc.float())],
  ['INT32', fc.option(fc.integer({ min: -1, max: 1 }))],
  ['STRING', fc.constantFrom('', '1.5', '2%', 'late')],
];

const files = fc.integer({ min: 1, max: 60 }).chain((rows) => {
  const column = fc.constantFrom(...KINDS).chain(([type, value]) =>
    fc.tuple(fc.array(value, { minLength: rows, maxLength: rows }), fc.boolean()).map(([data, required]) => ({
      type,
      data,
      nullable: !required || data.includes(null),
    })),
  );
  const names = fc.shuffledSubarray(['a', 'b', 'c', 'date', 'index', '__index_level_0__'], { minLength: 1 });
  const layout = fc.record({
    codec: fc.constantFrom('SNAPPY', 'UNCOMPRESSED'),
    rowGroupSize: fc.constantFrom(7, 100),
    pageSize: fc.constantFrom(64, 1e6),
  });
  return fc
    .tuple(names, fc.array(column, { minLength: 6, maxLength: 6 }), layout)
    .map(([own, columns, options]) =>
      parquet(
        own.map((name, k) => ({ name, ...columns[k] })),
        options,
      ),
    );
});

test('the cells are those that hyparquet reads', () =>
  fc.assert(
    fc.asyncProperty(files, async (bytes) => {
      const sheet = await parquetSheet(bytes, { maxBytes: LIMIT });
      const rows: Cell[][] = [];
      sheet.scan(({ cells }) => void rows.push(cells));
      const plain = await parquetReadObjects({ file: bytes.buffer });
      const cell = (value: unknown) => (Number.isNaN(value) ? '' : (value ?? ''));
      expect(rows).toEqual(plain.map((row) => sheet.names.map((name) => cell(row[name]))));
    }),
    RUNS,
  ));

test('whole columns give the frame or the error that a scan gives', () => {
  const choices = fc.constantFrom<ReadOptions>(
    {},
    { periodColumn: 'none' },
    { columns: ['b', 'a'] },
    { from: '1' },
  );
  const outcome = (sheet: Sheet, options: ReadOptions) => {
    try {
      const { place, ...frame } = collectColumns(sheet, options);
      return { ...frame, last: place(frame.rows - 1) };
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  return fc.assert(
    fc.asyncProperty(files, choices, async (bytes, options) => {
      const sheet = await parquetSheet(bytes, { maxBytes: LIMIT });
      expect(outcome(sheet, options)).toEqual(outcome({ ...sheet, stored: undefined }, options));
    }),
    RUNS,
  );
});

test('where and by choose among the rows of stored columns', async () => {
  const bytes = parquet([
    { name: 'horizon', data: [1, 2, 1, 2], type: 'DOUBLE' },
    { name: 'a', data: [0.1, 0.2, 0.3, 0.4], type: 'DOUBLE' },
  ]);
  const second = [{ name: 'a', values: Float64Array.of(0.2, 0.4) }];
  expect((await readTable(bytes, { where: ['horizon=2'] })).columns).toEqual(second);
  expect((await readGroups(bytes, {}, ['horizon']))[1].rows.columns).toEqual(second);
});

test('every NaN comes out with the same bits', async () => {
  const bytes = parquet([{ name: 'a', data: [0.5, 1.25], type: 'DOUBLE' }], { codec: 'UNCOMPRESSED' });
  const at = Buffer.from(bytes).indexOf(new Uint8Array(Float64Array.of(0.5, 1.25).buffer));
  const { values } = (await readTable(bytes.fill(255, at, at + 8))).columns[0];
  expect(new Uint8Array(values.buffer)).toEqual(new Uint8Array(Float64Array.of(Number.NaN, 1.25).buffer));
});

test('the number of rows is told once', async () => {
  const onRows = vi.fn();
  await parquetSheet(parquet([{ name: 'a', data: Array(12).fill(1), type: 'DOUBLE' }]), {
    maxBytes: LIMIT,
    onRows,
  });
  expect(onRows.mock.calls).toEqual([[12]]);
});

test('an index outside the dictionary is damage, not a gap', async () => {
  const data = Array.from({ length: 64 }, (_, row) => (row % 3) + 0.5);
  const bytes = parquet([{ name: 'a', data, type: 'DOUBLE' }], { codec: 'UNCOMPRESSED', rowGroupSize: 64 });
  const size = parquetMetadata(bytes).row_groups[0].columns[0].meta_data?.total_compressed_size;
  bytes['PAR1'.length + Number(size) - 1] = 255;
  await expect(readTable(bytes)).rejects.toThrow(/damaged.*outside its dictionary/);
});

test('runs read back at any width, and not when cut short', () => {
  const cases = fc
    .integer({ min: 1, max: 24 })
    .chain((width) =>
      fc.tuple(fc.constant(width), fc.array(fc.nat(2 ** width - 1), { minLength: 1, size: 'medium' })),
    );
  fc.assert(
    fc.property(cases, ([width, values]) => {
      const writer = new ByteWriter();
      writeRleBitPackedHybrid(writer, values, width);
      const bytes = new Uint8Array(writer.getBuffer());
      expect([...readRuns(bytes, width, new Uint32Array(values.length))]).toEqual(values);
      expect(() => readRuns(bytes, width, new Uint32Array(values.length + 8))).toThrow();
    }),
    RUNS,
  );
  expect([...readRuns(Uint8Array.of(3, 1, 0, 0, 128, 2, 0, 0, 0), 32, new Uint32Array(2))]).toEqual([
    2 ** 31 + 1,
    2,
  ]);
});

test('Snappy reads back, and not when cut short', () => {
  const pieces = fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 400, size: 'max' }), fc.nat(9)));
  fc.assert(
    fc.property(pieces, (list) => {
      const plain = Uint8Array.from(
        list.flatMap(([piece, more]) =>
          Array(more + 1)
            .fill([...piece])
            .flat(),
        ),
      );
      const packed = snappyCompress(plain);
      expect(Buffer.compare(unsnappy(packed, new Uint8Array(plain.length)), plain)).toBe(0);
      expect(() => unsnappy(packed.subarray(0, -1), new Uint8Array(plain.length))).toThrow();
    }),
    RUNS,
  );
});
