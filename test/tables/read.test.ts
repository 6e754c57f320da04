import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { readTable } from '../../src/tables/read.ts';
import { describeReading, readingSchema } from '../../src/tables/reading.ts';
import { getColumn } from '../../src/tables/table.ts';
import { contentOf, npy, read } from './files.ts';

const prices = 'Closes\ndate,a,b\n2000-01-03,4,4\n1999-02-01,3,.\n1999-01-05,.,2\n1999-01-04,1,1\n';

describe('choosing rows', () => {
  test.each([
    [{ from: '1999-01-05' }, [NaN, 3, 4]],
    [{ to: '199901' }, [1, NaN]],
    [{ from: '1999-02', to: '1999' }, [3]],
    [{ dropMissing: true }, [1, 4]],
    [{ dropMissing: true, columns: ['a'] }, [1, 3, 4]],
  ])('%j', async (options, expected) => {
    expect([...getColumn(await read(prices, options), 'a').values]).toEqual(expected);
  });

  test('a range of labels', async () => {
    const table = await read('period,a\nz,1\ny,2\nx,3\n', { from: 'y' });
    expect(contentOf(table)).toEqual({ periods: ['y', 'x'], a: [2, 3] });
  });

  test('a choice that cannot be met is refused', async () => {
    await expect(read(prices, { from: '2001' })).rejects.toThrow(/runs from 1999-01-04 to 2000-01-03/);
    await expect(read(prices, { to: 'soon' })).rejects.toThrow(/Option to is "soon"/);
    await expect(read('a\n1\n', { from: '1999' })).rejects.toThrow(/periodColumn/);
    const table = await read(prices);
    expect(() => getColumn(table, 'c')).toThrow('There is no column "c". The columns are "a", "b".');
  });

  test('the reading accounts for every line, and places follow their rows', async () => {
    const { reading, place } = await read(prices, { to: '1999', dropMissing: true, columns: ['a'] });
    expect(place(1)).toBe('line 4 (1999-02-01)');
    expect(readingSchema.parse(JSON.parse(JSON.stringify(reading)))).toStrictEqual(reading);
    expect(describeReading(reading)).toEqual([
      'Read 2 rows and 1 column from CSV (utf-8, comma-separated, header on line 2).',
      'Periods: days from column "date", 1999-01-04 to 1999-02-01.',
      'The rows were reversed to put the oldest first.',
      'Numbers: decimal point.',
      'Skipped 1 row, notes above the header: line 1.',
      'Skipped 1 row, with a missing value: line 5 (1999-01-05).',
      'Skipped 1 row, outside the range asked for: line 3 (2000-01-03).',
    ]);
  });
});

test('any table of doubles comes back exactly from each spelling', async () => {
  const cell = fc.oneof(fc.double({ noDefaultInfinity: true }), fc.integer(), fc.constant(NaN));
  const tables = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 20 });
  const styles = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    gap: fc.constantFrom('', 'NA', '.', 'NaN'),
    decimal: fc.constantFrom('point', 'comma'),
    title: fc.constantFrom([], [['Some notes'], []]),
    newestFirst: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(
      tables,
      styles,
      async (rows, { delimiter, lineEnd, gap, decimal, title, newestFirst }) => {
        const periods = rows.map((_, row) => `1999-01-${String(row + 1).padStart(2, '0')}`);
        const numeral = (x: number) => (decimal === 'point' ? `${x}` : `"${`${x}`.replace('.', ',')}"`);
        const body = rows.map((row, k) => [
          periods[k],
          ...row.map((x) => (Number.isNaN(x) ? gap : numeral(x))),
        ]);
        const lines = [...title, ['date', 'a', 'b'], ...(newestFirst ? body.toReversed() : body)];
        const table = await read(lines.map((line) => line.join(delimiter)).join(lineEnd), { decimal });
        expect(contentOf(table)).toEqual({
          periods,
          a: rows.map(([a]) => a + 0),
          b: rows.map(([, b]) => b + 0),
        });
      },
    ),
    { numRuns: 300 },
  );
});

test('mangled or truncated input gives a sound table or an InputError', async () => {
  const samples = [
    Buffer.from(prices),
    Buffer.from('"a";"b"\n"1/13/1999 9:30+01";1,5%;2\n"1/13/1999 9:31+01";2%;3\n'),
    Buffer.from('{"models":[{"name":"a","values":[1,NaN]}],"periods":[1999,"2000"]}'),
    Buffer.from('[{"a":1,"b":2},{"a":3}]'),
    npy('<f8', [2, 1], Float64Array.of(1, 2)),
    gzipSync(prices),
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n,; "09.-[]{}')));
  const edits = fc.array(fc.tuple(fc.nat(), byte), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...samples), edits, fc.nat(250), async (sample, changes, length) => {
      const bytes = Uint8Array.from(sample);
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      const result = await readTable(bytes.subarray(0, length)).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
      else for (const { values } of result.columns) expect(values).toHaveLength(result.rows);
    }),
    { numRuns: 3000 },
  );
});
