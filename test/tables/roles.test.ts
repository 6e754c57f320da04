import { expect, test } from 'vitest';
import { tableFromColumns } from '../../src/tables/from-columns.ts';
import { readTable } from '../../src/tables/read.ts';
import { selectRows } from '../../src/tables/select.ts';
import { contentOf, npy, read, refusal } from './files.ts';

const ROWS = Array.from({ length: 24 }, (_, row) => row);
const noise = (row: number) => Math.round(1000 * Math.sin(7 * row + 1)) / 1e5;
const file = (header: string, cells: (row: number) => string | number) =>
  [`a,${header}`, ...ROWS.map((row) => `${noise(row)},${cells(row)}`)].join('\n');
const weekday = (row: number) => 1614556800 + 86400 * (row + 2 * Math.floor(row / 5));
const stamp = (seconds: number) => new Date(1000 * seconds).toISOString();
const year = (row: number, inYear = 12) => 2001 + Math.floor(row / inYear);

test.each<[string, (row: number) => string | number, string?, string?]>([
  ['x', (row) => row + 1],
  ['x', (row) => 500 - row],
  ['x', (row) => row % 12],
  ['x', (row) => 100 + 5 * row, '100', '215'],
  ['x', weekday, '2021-03-01', '2021-04-01'],
  ['x', (row) => 1e9 * weekday(row), '2021-03-01', '2021-04-01'],
  ['x', (row) => 1e3 * (weekday(0) + 300 * row), '2021-03-01T00:00:00Z', '2021-03-01T01:55:00Z'],
  ['x', (row) => (2001 + row / 12).toFixed(3), '2001-01', '2002-12'],
  ['x', (row) => 2001 + row / 4, '2001-Q1', '2006-Q4'],
  ['x', (row) => Number((year(row) + ((row % 12) + 1) / 100).toFixed(2)), '2001-01', '2002-12'],
  ['year,month', (row) => `${year(row)},${(row % 12) + 1}`, '2001-01', '2002-12'],
  ['x,y', (row) => `${year(row, 4)},${(row % 4) + 1}`, '2001-Q1', '2006-Q4'],
  ['year,month,day', (row) => `2001,2,${row + 1}`, '2001-02-01', '2001-02-24'],
  ['date,time', (row) => `2021-03-01,${row}:30`, '2021-03-01T00:30:00', '2021-03-01T23:30:00'],
  ['cutoff,ds', (row) => `2020-12-31,2021-01-${row + 1}`, '2021-01-01', '2021-01-24'],
])('an index is no series: %s, case %#', async (header, cells, first, last) => {
  for (const options of [{}, { columns: ['a'] }]) {
    const { columns, periods } = await read(file(header, cells), options);
    expect([columns.map(({ name }) => name), periods?.[0], periods?.at(-1)]).toEqual([['a'], first, last]);
  }
});

test.each<(row: number) => string | number>([
  (row) => (row % 3) - 1,
  () => 0.0001,
  (row) => (100 * 1.0001 ** row).toFixed(2),
  (row) => Math.round(1e9 * 1.001 ** row),
  (row) => (2000 + 3 * row + Math.sin(row)).toFixed(2),
])('an honest series stays, case %#', async (cells) => {
  expect((await read(file('x', cells))).columns).toHaveLength(2);
});

test('a counter is a series by no way in, unless it is listed', async () => {
  const data = { n: ROWS, a: ROWS.map(noise) };
  expect(tableFromColumns({ data }, {}).reading.indexColumns).toEqual(['n']);
  expect(tableFromColumns({ data }, { columns: ['n', 'a'] }).columns).toHaveLength(2);
  const array = npy('<f8', [24, 2], Float64Array.from([...data.n, ...data.a]), true);
  expect((await readTable(array)).reading.indexColumns).toEqual(['model_1']);
});

test('True and False are 1 and 0', async () => {
  expect(contentOf(await read('a,b\nTrue,FALSE\nfalse,TRUE\n'))).toEqual({ a: [1, 0], b: [0, 1] });
});

test('midnight elsewhere asks for zone, and closing times do not', async () => {
  const berlin = file('date', (row) => stamp(weekday(row) - (row < 20 ? 3600 : 7200)));
  await expect(read(berlin)).rejects.toMatchObject(refusal(/line 2.*Setting zone/));
  const { periods } = await read(berlin, { zone: 'Europe/Berlin' });
  expect(periods).toEqual(ROWS.map((row) => stamp(weekday(row)).slice(0, 10)));
  await expect(read(berlin, { zone: 'Mars' })).rejects.toMatchObject(refusal(/Option zone/));
  expect((await read(file('date', (row) => stamp(weekday(row) + 21 * 3600)))).periods).toEqual(periods);
});

test('a code among small values asks for missing', async () => {
  const text = 'date,a\n2001,-99.99\n2002,1\n2003,2\n';
  await expect(read(text)).rejects.toMatchObject(refusal(/"a" holds -99.99 at line 2.*empty list/));
  expect(contentOf(await read(text, { missing: [-99.99] }))).toMatchObject({ a: [Number.NaN, 1, 2] });
  expect(contentOf(await read(text, { missing: [] }))).toMatchObject({ a: [-99.99, 1, 2] });
  expect((await read(text, { from: '2002' })).rows).toBe(2);
});

test('only the cells that are used must be numbers', async () => {
  const text = 'date,a\n2001,-inf\n2002,1\n2003,2\n';
  expect(contentOf(await read(text, { from: '2002' }))).toMatchObject({ a: [1, 2] });
  for (const options of [{ to: '2002' }, { from: '2002', price: 'a' }])
    await expect(read(text, options)).rejects.toMatchObject(refusal(/"-inf" at line 2/));
  const long = 'date,model,value\n2001,a,oops\n2002,a,1\n';
  await expect(read(long, { to: '2002' })).rejects.toMatchObject(refusal(/line 2/));
});

test('rows before from are kept on request, and so are params', () => {
  const columns = [{ name: 'a', values: Float64Array.of(1, 2, 4, 2), params: { fast: 5 } }];
  const frame = {
    rows: 4,
    columns,
    labels: [2001, 2002, 2003, 2004],
    place: String,
    facts: { format: 'csv' as const },
  };
  expect(selectRows(frame, { from: '2004', leadRows: 1 }).periods).toEqual(['2003', '2004']);
  expect(selectRows(frame, { from: '2004', leadRows: 9, price: 'a' }).columns).toEqual([
    { name: 'a', values: Float64Array.of(1, 1, -0.5), params: { fast: 5 } },
  ]);
});

test.each([0, 23])('one huge value among zeros, at row %i, is a series and no clock', (at) => {
  const data = { a: ROWS.map(noise), x: ROWS.map((row) => (row === at ? 5e11 : 0)) };
  expect(tableFromColumns({ data }, {}).columns.map(({ name }) => name)).toEqual(['a', 'x']);
});
