import { readdirSync, readFileSync } from 'node:fs';
import { parquetMetadata } from 'hyparquet';
import { describe, expect, test } from 'vitest';
import { requireNoHeldPeriod } from '../../src/analysis/search/holdout/held-periods.ts';
import { verifiedPages } from '../../src/tables/formats/parquet/chunks.ts';
import { parquetSheet } from '../../src/tables/formats/parquet/read.ts';
import { canonicalPeriods, matchPeriods } from '../../src/tables/periods.ts';
import { readTable } from '../../src/tables/read.ts';
import { sourceOf } from '../../src/tables/source.ts';
import { contentOf, read, refusal } from './files.ts';

const folder = new URL('../fixtures/writers/', import.meta.url);
const bytesOf = (path: string) => Uint8Array.from(readFileSync(new URL(path, folder)));
const named = (start: string) =>
  ['pages/', 'times/']
    .flatMap((inner) => readdirSync(new URL(inner, folder)).map((name) => inner + name))
    .filter((path) => path.startsWith(start));
const open = async (path: string) => contentOf(await readTable(bytesOf(path)));

const none = Number.NaN;
const a = [0.5, -0.25, 0.125, 2];

test.each(named('pages/checksums'))(
  'a flipped bit in any byte of any page of %s is refused',
  async (path) => {
    expect(await open(path)).toEqual({ float: [0.5, -0.25, none, 0.5], whole: [7, none, 3, 9] });
    const bytes = bytesOf(path);
    for (const { meta_data: chunk } of parquetMetadata(bytes.buffer).row_groups[0].columns) {
      const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
      const pages = verifiedPages(sourceOf(bytes), chunk, (length) => new Uint8Array(length));
      expect(pages).toHaveLength(path.includes('dictionary') ? 3 : 2);
      for (const at of pages.flatMap(({ stored }) =>
        [...stored.keys()].map((k) => start + stored.byteOffset + k),
      )) {
        await expect(readTable(bytes.with(at, bytes[at] ^ (1 << (at % 8))))).rejects.toMatchObject(
          refusal(new RegExp(`column "${chunk.path_in_schema[0]}".* does not match its checksum`)),
        );
      }
    }
  },
);

test('LZ4 with a row group of nulls', async () => {
  expect(await open('pages/nulls-lz4.parquet')).toEqual({
    float: [none, none, 0.5, 1.5],
    whole: [3, 1, none, none],
    full: [2, 1, 4, 3],
  });
});

test("DuckDB's delta-encoded integers, signed and unsigned", async () => {
  const { stored = [] } = await parquetSheet(bytesOf('pages/deltas-duckdb.parquet'), { maxBytes: 1e6 });
  const rows = Array.from({ length: 40 }, (_, row) => BigInt(row));
  const swing = (low: bigint, end: bigint) => rows.map((i) => Number(i % 2n ? low + i : end - 1n - i));
  expect(stored.map((column) => [...column])).toEqual([
    ...[8n, 16n, 32n, 64n].map((bits) => swing(0n, 2n ** bits)),
    ...[31n, 63n].map((bits) => swing(-(2n ** bits), 2n ** bits)),
    rows.map((i) => Number(2147961295n + i * i)),
  ]);
});

test("DuckDB's intervals are refused by name, and not as damage", async () => {
  await expect(open('times/interval.parquet')).rejects.toMatchObject(
    refusal(/^Column "lag" holds intervals/),
  );
});

const hours = (day: string, list: number[], zone = '') =>
  list.map((hour) => `${day}T${String(hour).padStart(2, '0')}:00:00${zone}`);

describe.each(
  Object.entries({
    winter: [...hours('2021-01-04', [23], 'Z'), ...hours('2021-01-05', [0, 1, 2], 'Z')],
    spring: hours('2021-03-14', [5, 6, 7, 8], 'Z'),
    autumn: hours('2021-11-07', [4, 5, 6, 7], 'Z'),
    london: hours('2021-01-04', [0, 1, 2, 3], 'Z'),
    micro: ['', '.0001', '.0002', '.0003'].map((fraction) => `2021-01-04T09:30:00${fraction}`),
    nano: [
      '1969-12-31T23:59:59.999999998Z',
      '1969-12-31T23:59:59.999999999Z',
      '1970-01-01T00:00:00Z',
      '1970-01-01T00:00:00.000000001Z',
    ],
    lags: ['1 days', '2 days', '3 days', '10 days'],
    spans: ['-1 days +23:00:00', '0 days 00:00:00', '0 days 01:30:00', '2 days 01:00:00'],
  }),
)('one frame has the same periods in every file: %s', (name, periods) => {
  test.each(named(`times/${name}`))('%s', async (path) => {
    expect(await open(path)).toEqual({ periods, a });
  });
});

describe('periods that were stored on a local clock', () => {
  const winter = hours('2021-01-04', [18, 19, 20, 21]);

  test.each([
    ...named('times/winter').map((path) => [path, winter]),
    ...named('times/spring').map((path) => [path, hours('2021-03-14', [0, 1, 3, 4])]),
    ['times/london-pandas.parquet', hours('2021-01-04', [0, 1, 2, 3])],
  ])('are those of %s', async (path, periods) => {
    expect(contentOf(await readTable(bytesOf(path), { localClock: true }))).toEqual({ periods, a });
  });

  test.each(named('times/autumn'))('bound a range on that clock in %s', async (path) => {
    const table = await readTable(bytesOf(path), { localClock: true, from: '2021-11-07T02:00' });
    expect(contentOf(table)).toEqual({ periods: hours('2021-11-07', [2]), a: [2] });
  });

  test('match stamps in UTC only once their zone is named', async () => {
    const text = `time,a\n${hours('2021-01-04', [18, 19, 20, 21], 'Z').join(',1\n')},1`;
    const { periods } = await read(text, { localClock: true });
    expect(() => matchPeriods(winter, periods)).toThrow(/on a local clock, but these are in UTC/);
    expect((await read(text, { localClock: true, zone: 'America/New_York' })).periods).toEqual(
      hours('2021-01-04', [13, 14, 15, 16]),
    );
  });

  test('match a list with offsets', () => {
    const given = winter.map((time) => `${time}-05:00`).reverse();
    expect([...matchPeriods(winter, canonicalPeriods(given, {}, winter))]).toEqual([3, 2, 1, 0]);
  });

  test('keep their holdout from stamps in UTC that look earlier', () => {
    const tokyo = { search: hours('2021-01-04', [9, 10]), held: hours('2021-01-04', [11, 12]) };
    expect(() => requireNoHeldPeriod(hours('2021-01-04', [2, 3], 'Z'), tokyo)).toThrow(/may be a held one/);
    expect(() => requireNoHeldPeriod(hours('2021-01-03', [2, 3], 'Z'), tokyo)).not.toThrow();
  });
});

test('durations match as pandas or NumPy spells them', () => {
  const wanted = ['-1 days +23:00:00', '0 days 00:00:00.000100', '2 days'];
  for (const given of [
    ['2 days 00:00:00.000000', '0 days 00:00:00.000100000', '-1 days +23:00:00.000000'],
    ['172800000000 microseconds', '100000 nanoseconds', '-3600 seconds'],
  ])
    expect([...matchPeriods(wanted, given)]).toEqual([2, 1, 0]);
  expect(() => matchPeriods(wanted, wanted.with(1, '0 days 00:00:00.0002'))).toThrow(/do not match/);
});

test('stamps match those that were stored cut to the millisecond, and no others', () => {
  const at = (...fractions: string[]) => fractions.map((fraction) => `2021-01-04T09:30:00${fraction}`);
  expect([...matchPeriods(at('', '.12'), at('.120456', '.0004'))]).toEqual([1, 0]);
  expect(() => matchPeriods(at('', '.1204'), at('', '.1205'))).toThrow(/do not match/);
});
