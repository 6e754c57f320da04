import { existsSync, readFileSync } from 'node:fs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readGroups, readTable } from '../../src/tables/read.ts';
import { describeReading } from '../../src/tables/reading.ts';
import { contentOf, read, refusal } from './files.ts';
import { parquet, workbook } from './spellings.ts';

const periods = ['2020-01-02', '2020-01-03'];
const body = '2020-01-02,1,2,3,4\n2020-01-03,5,6,7,8\n';
const namesOf = ({ columns }) => columns.map(({ name }) => name);

test.each([
  [
    'two tickers from Yahoo',
    'Price,Close,Close,High,High\nTicker,A,B,A,B\nDate,,,,\n',
    {},
    ['Close A', 'Close B', 'High A', 'High B'],
  ],
  ['levels from pandas', ',m,m,n,n\n,x,y,x,y\ndate,,,,\n', {}, ['m x', 'm y', 'n x', 'n y']],
  ['merged cells', ',m,,n,\ndate,x,y,x,y\n', {}, ['m x', 'm y', 'n x', 'n y']],
  [
    'rows that are joined on request',
    'id,a,b,c,d\nid,e,f,g,h\n',
    { headerRows: 2 },
    ['a e', 'b f', 'c g', 'd h'],
  ],
])('several header rows: %s', async (_, header, options, names) => {
  const table = await read(header + body, options);
  expect([namesOf(table), table.periods, table.columns[3].values[0]]).toEqual([names, periods, 4]);
});

test('of two tables the first is read, the skip is reported, and options pick either', async () => {
  const text = 'Monthly\n,a,b\n192607,1,2\n192608,3,4\n\nAnnual Factors\n,a,b\n1927,5,6\n1928,7,8\n';
  const first = await read(text);
  expect(contentOf(first)).toEqual({ periods: ['1926-07', '1926-08'], a: [1, 3], b: [2, 4] });
  expect(describeReading(first.reading)).toContain('Skipped 2 rows, a second table below: line 8, line 9.');
  expect((await read(text, { headerLine: 7 })).periods).toEqual(['1927', '1928']);
  expect((await read(text, { lastLine: 3 })).periods).toEqual(['1926-07']);
});

describe('long tables', () => {
  test('numbered periods and models may come in any order, and an absent pair is missing', async () => {
    expect(contentOf(await read('period,model,value\n10,7,1\n2,7,2\n9,8,3\n9,7,4\n2,8,5\n'))).toEqual({
      periods: ['2', '9', '10'],
      7: [2, 4, 1],
      8: [5, 3, NaN],
    });
  });

  test('options name the columns of a wider one, and choose among its models', async () => {
    const text =
      'date,ticker,open,close\n2020-01-02,A,1,2\n2020-01-02,B,3,4\n2020-01-03,A,5,6\n2020-01-03,B,7,8\n';
    await expect(read(text)).rejects.toThrow('repeated');
    expect(contentOf(await read(text, { valueColumn: 'close', columns: ['B'] }))).toEqual({
      periods,
      B: [4, 8],
    });
  });

  test('a repeated pair is refused', async () => {
    await expect(read('date,model,value\n2020-01-02,a,1\n2020-01-02,a,2\n')).rejects.toMatchObject(
      refusal(/"a".*twice, at line 2 and line 3/),
    );
  });

  test('a model named "mean" is no row of totals', async () => {
    expect(namesOf(await read('model,t,value\nar,1,1\nar,2,2\nmean,1,3\nmean,2,4\n'))).toEqual([
      'ar',
      'mean',
    ]);
  });

  test('one model beside a column of remarks stays wide', async () => {
    expect(contentOf(await read('date,a,Remarks\n2020-01-02,1,checked\n2020-01-03,2,checked\n'))).toEqual({
      periods,
      a: [1, 2],
    });
  });

  test('a wide table with a model named "model" stays wide', async () => {
    expect(namesOf(await read('date,model,other\n2020-01-02,1,1\n2020-01-03,1,2\n'))).toEqual([
      'model',
      'other',
    ]);
  });
});

test("counts of days that could be Stata's or R's need their origin", async () => {
  const text = 'date,a\n21916,1\n21917,2\n';
  await expect(read(text)).rejects.toMatchObject(refusal(/dateOrigin/));
  const first = async (dateOrigin) => (await read(text, { dateOrigin })).periods[0];
  expect(await Promise.all(['stata', 'excel', 'excel1904', 'unix', 'none'].map(first))).toEqual([
    '2020-01-02',
    '1960-01-01',
    '1964-01-02',
    '2030-01-02',
    '21916',
  ]);
});

test('prices become returns across holidays, from the price before the range', async () => {
  const text = 'date,p\n2019-12-30,80\n2019-12-31,100\n2020-01-01,.\n2020-01-02,150\n2020-01-03,75\n';
  expect(contentOf(await read(text, { price: 'p', dropMissing: true, from: '2020' }))).toEqual({
    periods,
    p: [0.5, -0.5],
  });
  expect(contentOf(await read(text, { price: 'p' })).p).toEqual([0.25, NaN, NaN, -0.5]);
  await expect(read(text.replace('150', '0'), { price: 'p' })).rejects.toMatchObject(
    refusal(/line 5.*must be positive/),
  );
});

describe('workbooks', () => {
  const book = () => workbook({ One: [['a'], [1], [2]], Two: [['b'], [3], [4]] });

  test('a sheet is chosen by name or number, and the others are reported', async () => {
    expect((await readTable(await book())).reading).toMatchObject({ sheet: 'One', otherSheets: ['Two'] });
    for (const sheet of ['Two', '2'])
      expect(namesOf(await readTable(await book(), { sheet }))).toEqual(['b']);
    await expect(readTable(await book(), { sheet: 'Three' })).rejects.toMatchObject(refusal(/"One", "Two"/));
  });

  test('limits apply to what a small file unpacks to', async () => {
    const parts = unzipSync(await book());
    await expect(
      readTable(zipSync({ ...parts, 'pad.xml': new Uint8Array(2e6) }), { maxBytes: 1e6 }),
    ).rejects.toThrow('Once decompressed');
    const far = strToU8(
      '<worksheet><sheetData><row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData></worksheet>',
    );
    await expect(readTable(zipSync({ ...parts, 'xl/worksheets/sheet1.xml': far }))).rejects.toThrow(
      'may span at most',
    );
  });

  const data = '../shared/data';
  test.skipIf(!existsSync(data))("Goyal and Welch's workbook agrees with its export as CSV", async () => {
    const bytes = readFileSync(`${data}/PredictorData2018.xlsx`);
    const [sheet, csv] = [
      await readTable(bytes),
      await readTable(readFileSync(`${data}/goyal_welch_monthly_2018.csv`)),
    ];
    expect([sheet.periods, namesOf(sheet)]).toEqual([csv.periods, namesOf(csv)]);
    // The export has the digits that the sheet displayed, four decimals at the fewest outside the index.
    const differing = csv.columns.filter(({ name, values }, k) =>
      values.some(
        (x, t) =>
          !Object.is(x, sheet.columns[k].values[t]) &&
          !(Math.abs(x - sheet.columns[k].values[t]) <= (name === 'Index' ? 0.00501 : 0.0000501)),
      ),
    );
    expect(namesOf({ columns: differing })).toEqual([]);
    expect((await readTable(bytes, { sheet: 'Quarterly' })).periods.at(-1)).toBe('2018-Q4');
  });
});

describe('Parquet', () => {
  test("a day in Tokyo stays that day, whatever this machine's zone", async () => {
    const pandas = JSON.stringify({
      columns: [{ field_name: 'date', metadata: { timezone: 'Asia/Tokyo' } }],
    });
    const columns = [
      { name: 'a', data: [1n, -1n], type: 'INT64' },
      { name: 'date', data: periods.map((day) => new Date(`${day}T00:00:00+09:00`)), type: 'TIMESTAMP' },
    ];
    expect(
      contentOf(await readTable(parquet(columns, { kvMetadata: [{ key: 'pandas', value: pandas }] }))),
    ).toEqual({ periods, a: [1, -1] });
  });

  test('the limit applies after decompression', async () => {
    const bytes = parquet([{ name: 'a', data: Array(200_000).fill(1), type: 'DOUBLE' }], {
      rowGroupSize: 200_000,
    });
    await expect(readTable(bytes, { maxBytes: 1e6 })).rejects.toThrow('Once decompressed');
  });
});

test.each([
  ['a counter that starts anywhere', 't,a\n101,1\n102,2\n103,4\n', { a: [1, 2, 4] }],
  ['totals under an index', ',a\n0,1\n1,2\nMean,1.5\nStd,0.7\n', { a: [1, 2] }],
  ['a numbered header level', ',A,B\n,20,50\n0,.1,.2\n1,.3,.4\n', { 'A 20': [0.1, 0.3], 'B 50': [0.2, 0.4] }],
  [
    'a named, numbered level',
    'model,A,A\nh,1,2\ndate,,\n2020-01-02,5,6\n2020-01-03,7,8\n',
    { periods, 'A 1': [5, 7], 'A 2': [6, 8] },
  ],
  [
    'a long table that spells a day two ways',
    'date,model,value\n2020-01-02,a,1\n2020-01-02 00:00:00,b,2\n',
    { periods: [periods[0]], a: [1], b: [2] },
  ],
])('%s is not taken for data', async (_, text, expected) => {
  expect(contentOf(await read(text))).toEqual(expected);
});

test.each([
  ['seconds as serial dates', 'time,a\n34200,1\n34260,2\n', /dateOrigin/],
  ['yymmdd as serial dates', 'date,a\n50103,1\n50104,2\n', /dateOrigin/],
])('it refuses to read %s', async (_, text, message) => {
  await expect(read(text)).rejects.toMatchObject(refusal(message));
});

test("a gap beside the prices does not stretch the next day's return", async () => {
  const text = 'date,p,b\n2020-01-01,100,\n2020-01-02,200,1\n2020-01-03,100,\n2020-01-06,150,1\n';
  expect(contentOf(await read(text, { price: 'p', dropMissing: true })).p).toEqual([1, 0.5]);
});

test("pandas' named index in Parquet gives the periods", async () => {
  const columns = [
    { name: 'a', data: [1, 2], type: 'DOUBLE' },
    { name: 'year', data: [1999, 2000], type: 'INT32' },
  ];
  const kvMetadata = [{ key: 'pandas', value: '{"index_columns": ["year"]}' }];
  expect(contentOf(await readTable(parquet(columns, { kvMetadata })))).toEqual({
    periods: ['1999', '2000'],
    a: [1, 2],
  });
});

test('a name is one model, group or choice, however its accent is encoded', async () => {
  const text =
    'date,model,value\n2020-01-02,\u00e9,1\n2020-01-03,e\u0301,2\n2020-01-02,b,3\n2020-01-03,b,4\n';
  expect(contentOf(await read(text))).toEqual({ periods, '\u00e9': [1, 2], b: [3, 4] });
  expect(contentOf(await read(text, { where: ['model=\u00e9'] }))).toEqual({ periods, value: [1, 2] });
  const groups = await readGroups(new TextEncoder().encode(text), {}, ['model']);
  expect(groups.map(({ rows }) => rows.periods)).toEqual([periods, periods]);
});
