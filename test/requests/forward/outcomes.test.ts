import { expect, test } from 'vitest';
import { readOutcomeTable } from '../../../src/requests/forward/tables.ts';
import { csv, HUB, observed, SINGLE, WEIGHTS } from './files.ts';

const NA = Number.NaN;

test('a wide file may hold other columns, and gaps', async () => {
  const file = csv('date,BBB,CCC,note,AAA', '2027-01-05,0.25,9,fine,0.5', '2027-01-04,,9,late,0.125');
  expect(await observed(WEIGHTS, file)).toEqual({
    rows: [
      ['2027-01-04', 0.125, NA, 0],
      ['2027-01-05', 0.5, 0.25, 0],
    ],
    codes: ['other-columns'],
  });
});

test.each([
  [
    'date,location,location_name,value,weekly_rate',
    (place: string, y: number) => `2027-01-09,${place},Name,${y},0.5`,
  ],
  ['unique_id,ds,y', (place: string, y: number) => `${place},2027-01-09,${y}`],
  [
    'location,target_end_date,target,observation',
    (place: string, y: number) => `${place},2027-01-09,flu,${y}`,
  ],
])('a long file is read with the header %s', async (header, row) => {
  const { rows, codes } = await observed(HUB, csv(header, row('US', 70), row('01', 3), row('06', 20)));
  expect(rows).toEqual([['2027-01-09', 70, 20, 0]]);
  expect(codes).toContain('other-series');
});

test("a hub's oracle output gives the observed values, as last published", async () => {
  const file = csv(
    'as_of,target_end_date,location,output_type,output_type_id,oracle_value',
    '2027-01-20,2027-01-09,US,quantile,NA,71',
    '2027-01-13,2027-01-09,US,quantile,NA,70',
    '2027-01-13,2027-01-09,06,quantile,NA,20',
    '2027-01-13,2027-01-09,06,pmf,high,1',
  );
  expect(await observed(HUB, file)).toEqual({
    rows: [['2027-01-09', 71, 20, 0]],
    codes: ['other-output-types', 'older-rows'],
  });
});

test.each([
  [['date,AAA,BBB,rf', '2027-01-04,8,4,0', '2027-01-05,10,3,0.001']],
  [
    [
      'date,ticker,close,rf',
      '2027-01-04,AAA,8,0',
      '2027-01-04,BBB,4,0',
      '2027-01-05,AAA,10,0.001',
      '2027-01-05,BBB,3,0.001',
    ],
  ],
  [
    [
      'date,ticker,close',
      '2027-01-04,AAA,8',
      '2027-01-04,BBB,4',
      '2027-01-05,AAA,10',
      '2027-01-05,BBB,3',
      '2027-01-05,rf,0.001',
    ],
  ],
])('prices become returns, and the risk-free rate does not: %j', async (lines) => {
  const { rows } = await observed(WEIGHTS, csv(...lines), { levels: 'true', riskFree: 'rf' });
  expect(rows).toEqual([['2027-01-05', 0.25, -0.25, 0.001]]);
});

test('one column of prices skips holidays, as for a search', async () => {
  const file = csv('Date,Open,Close', '2027-01-04,1,8', '2027-01-05,1,.', '2027-01-06,1,10');
  const { rows } = await observed({ ...WEIGHTS, series: ['SPY'] }, file, {
    price: 'Close',
    dropMissing: 'true',
    riskFree: '0.5',
  });
  expect(rows).toEqual([['2027-01-06', 0.25, 0.5]]);
});

test('an unnamed series takes the only column, and an option gives the period', async () => {
  expect((await observed(SINGLE, csv('date,cpi', '2027-01,3'))).rows).toEqual([['2027-01', 3, 0]]);
  expect((await observed(SINGLE, csv('cpi', '3'), { period: 'r1' })).rows).toEqual([['r1', 3, 0]]);
});

test('a series that rises like a counter is still read', async () => {
  const lines = Array.from({ length: 12 }, (_, t) => `2027-01-${10 + t},${t},${100 + t}`);
  expect((await observed(WEIGHTS, csv('date,AAA,BBB', ...lines))).rows.at(-1)).toEqual([
    '2027-01-21',
    11,
    111,
    0,
  ]);
});

test.each([
  [
    ['date,AAA,CCC', '2027-01-04,1,2'],
    /nothing for the series "BBB". Its columns of numbers are "AAA", "CCC"/,
  ],
  [['date,ticker,value', '2027-01-04,AAA,1'], /nothing for the series "BBB". Column "ticker" has "AAA"/],
  [
    ['date,ticker,open,close', '2027-01-04,AAA,1,2', '2027-01-04,BBB,1,2'],
    /Any of "open", "close" could hold/,
  ],
  [
    ['date,ticker,age,value', '2027-01-04,AAA,old,1', '2027-01-04,BBB,old,1', '2027-01-04,AAA,young,2'],
    /at line 2 and line 4. Those rows differ in column "age"/,
  ],
  [['AAA,BBB', '1,2'], /does not say which period/],
  [['date,AAA,BBB', '2027-01-04,0.1,-999', '2027-01-05,0.1,0.1'], /looks like a code/],
])('%j is refused', async (lines, message) => {
  await expect(observed(WEIGHTS, csv(...lines))).rejects.toThrow(message);
});

test('prices are not posted as returns, unless the sender insists', async () => {
  const prices = csv('date,AAA,BBB', '2027-01-04,100,50', '2027-01-05,125,25');
  await expect(observed(WEIGHTS, prices)).rejects.toMatchObject({ code: 'not-returns' });
  expect((await observed(WEIGHTS, prices, { levels: 'true' })).rows).toEqual([['2027-01-05', 0.25, -0.5, 0]]);
  const rally = csv('date,AAA,BBB', '2027-01-04,0.9,0.3');
  expect((await observed(WEIGHTS, rally, { levels: 'false' })).rows).toEqual([['2027-01-04', 0.9, 0.3, 0]]);
});

test("a series is found in any letter case, but Nixtla's columns are no tickers", async () => {
  const expected = [['2027-01-04', 0.01, -0.02, 0]];
  expect((await observed(WEIGHTS, csv('Date,bbb,Aaa', '2027-01-04,-0.02,0.01'))).rows).toEqual(expected);
  const long = csv('unique_id,ds,y', 'Y,2027-01-04,0.01', 'DS,2027-01-04,-0.02');
  expect((await observed({ ...WEIGHTS, series: ['Y', 'DS'] }, long)).rows).toEqual(expected);
});

test('flat gives a missing return the risk-free rate, and leaves rounds to come blank', async () => {
  const file = csv(
    'date,AAA,BBB,riskFree',
    '2027-01-04,0.125,,0.001',
    '2027-01-05,,,0.002',
    '2027-01-06,0.25,0.125,0',
    '2027-01-07,,,0',
  );
  expect(await observed(WEIGHTS, file, { gaps: 'flat' })).toEqual({
    rows: [
      ['2027-01-04', 0.125, 0.001, 0.001],
      ['2027-01-05', 0.002, 0.002, 0.002],
      ['2027-01-06', 0.25, 0.125, 0],
      ['2027-01-07', NA, NA, 0],
    ],
    codes: ['gaps-filled'],
  });
});

test('with flat, the return after a missing price starts at the last one known', async () => {
  const file = csv('date,AAA,BBB', '2027-01-04,100,8', '2027-01-05,,10', '2027-01-06,150,10');
  expect((await observed(WEIGHTS, file, { gaps: 'flat', levels: 'true' })).rows).toEqual([
    ['2027-01-05', 0, 0.25, 0],
    ['2027-01-06', 0.5, 0, 0],
  ]);
});

test('a missing return is a fault that offers flat, unless its round may be still to come', async () => {
  const bytes = csv('date,AAA,BBB', '2027-01-04,0.125,', '2027-01-05,,');
  const { outcomes } = await readOutcomeTable({ bytes, query: {} }, WEIGHTS);
  expect(outcomes.map(({ fault }) => fault?.remedies)).toMatchObject([
    [{ option: 'gaps', value: 'flat' }],
    undefined,
  ]);
});
