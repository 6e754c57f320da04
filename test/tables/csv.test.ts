import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../src/tables/read.ts';
import { contentOf, type Options, read, refusal } from './files.ts';

const periods = ['2020-01-02', '2020-01-13'];
const clean = { periods, a: [0.011, -2], b: [1234.5, NaN] };
const rows = '2020-01-02,0.011,1234.5\n2020-01-13,-2,\n';

describe('an ordinary file reads like the clean one', () => {
  test.each([
    ['clean', `date,a,b\n${rows}`],
    ['byte-order mark and mixed line ends', '\ufeffdate,a,b\r\n2020-01-02,0.011,1234.5\r2020-01-13,-2,NA\n'],
    ['padding', 'date , "a" , b\n 2020-01-02 , 0.011 , 1234.5\n2020-01-13 , -2 , .'],
    ['notes above', `Prices, daily, in USD\n\n"Source: a, b"\nSaved,2021-01-01\ndate,a,b\n${rows}`],
    ['notes and totals below', `date,a,b\n${rows}\nTotal,-1.989,1234.5\nSource: somewhere\n`],
    ['codes row', `date,a,b\nTransform:,5,2\n${rows}`],
    ['units row', `date,a,b\n,(log),index points\n${rows}`],
    ['yfinance header', `Price,a,b\nTicker,X,X\nDate,,\n${rows}`],
    ['short row', 'date,a,b\n2020-01-02,0.011,1234.5\n2020-01-13,-2'],
    ['empty edge columns', ',date,a,b,\n,2020-01-02,0.011,1234.5,\n,2020-01-13,-2,,\n,,,,\n'],
    ['pandas date index', `,a,b\n${rows}`],
    ['pandas row index', ',date,a,b\n0,2020-01-02,0.011,1234.5\n1,2020-01-13,-2,\n'],
    [
      'pandas saved twice',
      ',Unnamed: 0,index,date,a,b\n0,0,0,2020-01-02,0.011,1234.5\n1,1,1,2020-01-13,-2,\n',
    ],
    ['R write.csv', '"","date","a","b"\n"1",2020-01-02,0.011,1234.5\n"2",2020-01-13,-2,NA\n'],
    ['R write.table', '"a" "b"\n"2020-01-02" 0.011 1234.5\n"2020-01-13" -2 NA\n'],
    ['R write.csv2', '"";"a";"b"\n"2020-01-02";0,011;1234,5\n"2020-01-13";-2;NA\n'],
    ['German Excel', 'sep=;\nDatum;a;b\n02.01.2020;0,011;1.234,5\n13.01.2020;-2;\n'],
    ['dressed numbers', 'date\ta\tb\n1/2/2020\t1.1%\t$1,234.50\n1/13/2020\t−200%\t#N/A\n'],
    ['newest first, dates last', 'a,b,when\n(2),NaN,13 Jan 2020\n1.1e-2,"1,234.5",2 Jan 2020\n'],
  ])('%s', async (_, text) => {
    expect(contentOf(await read(text))).toEqual(clean);
  });

  test.each([
    ['UTF-16', Buffer.from('\ufeffé€\n1\n', 'utf16le')],
    ['big-endian UTF-16', Buffer.from('\ufeffé€\n1\n', 'utf16le').swap16()],
    ['windows-1252', Buffer.from('\xe9\x80\n1\n', 'latin1')],
    ['gzip', gzipSync('é€\n1\n')],
  ])('%s', async (_, bytes) => {
    expect(contentOf(await readTable(bytes))).toEqual({ 'é€': [1] });
  });
});

test.each<[string, string, object]>([
  ['an index is no model', ',a\n5,0.5\n9,1\n', { a: [0.5, 1] }],
  ['nor are row names', '"a"\n"1",0.5\n"2",1\n', { a: [0.5, 1] }],
  ['a price called Index is one', 'Index,b\n4.44,1\n4.5,2\n', { Index: [4.44, 4.5], b: [1, 2] }],
  ['numbers can be names', ',0,1\n0,0.5,1\n1,2,3\n', { 0: [0.5, 2], 1: [1, 3] }],
  ['also beside dates', 'date,5,10\n2020-01-02,1,2\n2020-01-13,3,4', { periods, 5: [1, 3], 10: [2, 4] }],
  ['no header', '1.5e-01 2.5e-01\n3.5e-01 4.5e-01\n', { model_1: [0.15, 0.35], model_2: [0.25, 0.45] }],
  ['no header, with dates', '2020-01-02,1\n2020-01-13,2\n', { periods, model_1: [1, 2] }],
  ['a header in a comment', '# a,b\n1,2\n3,4\n', { a: [1, 3], b: [2, 4] }],
  ['a blank line in one column is a gap', 'a\n""\n1\n\n2\n\n', { a: [NaN, 1, NaN, 2] }],
  ['so is a row of empty cells', 'a,b\n,\n1,2\n,\n3,4\n', { a: [NaN, 1, NaN, 3], b: [NaN, 2, NaN, 4] }],
  ['and a first row of NA', 'a,b\nNA,NA\n1,2\n3,4\n', { a: [NaN, 1, 3], b: [NaN, 2, 4] }],
  ['one row and no header', '0.125,0.125\n', { model_1: [0.125], model_2: [0.125] }],
  ['a title over a first row of gaps', 'Returns\n,a\n2020-01-02,\n2020-01-13,1\n', { periods, a: [NaN, 1] }],
  ['labels keep their order', 'period,a\nw2,1\nw1,2\n', { periods: ['w2', 'w1'], a: [1, 2] }],
])('%s', async (_, text, expected) => {
  expect(contentOf(await read(text))).toEqual(expected);
});

test.each<[string, RegExp]>([
  ['', /empty/],
  ['date,a\n', /no rows/],
  ['a,b,a\n1,2,3\n', /"a" is repeated, in columns 1 and 3/],
  ['date,a\n2020-01-02,1\n2020-01-02,2\n', /"2020-01-02" is repeated, at line 2 and line 3/],
  ['date,a\n2020-01-02,1\n,2\n2020-01-06,3\n', /period at line 3 is empty/],
  ['date,a\n2020-01-02,oops\n2020-01-03,2\n', /"oops" at line 2, column "a"/],
  ['date,a\n2020-01-0x,1\n2020-01-03,2\n2020-01-06,2\n', /"2020-01-0x" at line 2 is not a date/],
  ['date,a\n2020-01-02,1\n2020-01-03,2\n2020-01-0x', /line 4/],
  ['a,b\nx,1\n2,3\n4,5\n', /"x" at line 2, column "a"/],
  ['a,b\n1,2\n3,4\nx,y\n', /"x" at line 4/],
  ['a\n1\n2\noops\n', /"oops" at line 4/],
  ['"a\nb",c\n1,2\n3,0x10\n', /"0x10" at line 4/],
  ['a,b\n1,2\n3,-\n', /"-" at line 3/],
  ['a,b\n1,2\n3,inf\n', /"inf" at line 3/],
  ['a,b\n1,2\n3,1e999\n', /line 3, column "b", is too large/],
  ['date,a\n2020-01-02,1,234.5\n2020-01-03,1,235.5\n', /3 cells at line 2/],
  ['a,,b\n1,2,3\n', /Column 2 has no name/],
  ['a b c\n1 2 3\n4 6\n7 8 9\n', /2 cells at line 3/],
  ['a,b\n1,2\n3,"4\n', /line 3 is not closed/],
  ['a,b\n1%,2\n3,4\n', /line 3, column "a", mixes/],
  ['a;b\n1,5;2,5\n3.5;4,5\n', /"3.5" at line 3.*decimal comma/],
  [`a,b\n${'1.234,2.345\n'.repeat(5)}"1,23",2.345\n`, /Setting decimal/],
  [`date,a,b\n${rows}\ndate,a,b\n2021-01-04,1,2\n`, /ends at line 5.*line 6.*lastLine/],
  ['a,b\n1,yes\n2,no\n', /"yes" at line 2/],
  ['<!DOCTYPE html><p>Not found', /web page/],
  ['PK\x03\x04', /workbook is damaged/],
])('refuses %j', async (text, message) => {
  await expect(read(text)).rejects.toMatchObject(refusal(message));
});

test.each<[string, Options, object]>([
  ['a;b\n1,234;2\n', { decimal: 'comma' }, { a: [1.234], b: [2] }],
  ['a;b\n1.234;2\n', { decimal: 'comma' }, { a: [1234], b: [2] }],
  ['a,b\n"1,234",2\n', { decimal: 'point' }, { a: [1234], b: [2] }],
  ['a\n0,5\n0,25\n', { delimiter: 'semicolon' }, { a: [0.5, 0.25] }],
  ['date,a\n01/02/2020,1\n', { dateOrder: 'dmy' }, { periods: ['2020-02-01'], a: [1] }],
  ['date,a\n1/13/99,1\n', { earliestYear: 1950 }, { periods: ['1999-01-13'], a: [1] }],
  ['0,1\n0.5,0.25\n', { headerLine: 1 }, { 0: [0.5], 1: [0.25] }],
  ['0,1\n0.5,0.25\n', { headerLine: 0 }, { model_1: [0, 0.5], model_2: [1, 0.25] }],
  ['Returns\na\n1\n2\n', { headerLine: 2 }, { a: [1, 2] }],
  ['name,a\nx,1\ny,2\n', { periodColumn: 'name' }, { periods: ['x', 'y'], a: [1, 2] }],
  ['a,who,b,who\n1,1x,2,2y\n', { columns: ['b', 'a'] }, { a: [1], b: [2] }],
])('%j is refused until %j settles it', async (text, options = {}, expected) => {
  await expect(read(text)).rejects.toMatchObject(refusal(/./));
  if (!options.columns) await expect(read(text)).rejects.toThrow(Object.keys(options)[0]);
  expect(contentOf(await read(text, options))).toEqual(expected);
});

test('options override what would be found', async () => {
  expect(contentOf(await read('year,a\n1999,1\n', { periodColumn: 'none' }))).toEqual({
    year: [1999],
    a: [1],
  });
  expect(contentOf(await read('[1],b\n1,2\n', { format: 'csv' }))).toEqual({ '[1]': [1], b: [2] });
  const czech = await readTable(Buffer.from('\xe8\n1\n', 'latin1'), { encoding: 'windows-1250' });
  expect(czech.columns[0].name).toBe('č');
});

test('another alphabet is not taken for windows-1252', async () => {
  const russian = Buffer.from('a,\xf6\xe5\xed\xe0\n1,2\n', 'latin1');
  await expect(readTable(russian)).rejects.toMatchObject(refusal(/line 1.*Setting encoding/));
  expect(contentOf(await readTable(russian, { encoding: 'windows-1251' }))).toEqual({ a: [1], цена: [2] });
});
