import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readTable } from '../../src/tables/read.ts';
import { getColumn } from '../../src/tables/table.ts';

const root = new URL('../../', import.meta.url);
const data = '../shared/data';

// Rows, first and last period, then the gaps and the sum of one column, as Python's csv module finds them.
test.for<[string, number, string, string, string, number, number]>([
  [`${data}/DEXCAUS.csv`, 13750, '1971-01-04', '2023-09-15', 'DEXCAUS', 525, 16237.3999],
  [`${data}/DEXUSEU.csv`, 5935, '1999-01-04', '2021-10-01', 'DEXUSEU', 225, 6851.0619],
  [`${data}/DEXUSUK.csv`, 13240, '1971-01-04', '2021-10-01', 'DEXUSUK', 509, 21770.9985],
  [`${data}/djia_measuringworth_1885_2019.csv`, 36863, '1885-05-02', '2019-12-24', 'DJIA', 0, 94200576.5521],
  [`${data}/djia_stooq_1896_2020.csv`, 32241, '1896-05-27', '2020-10-21', 'Volume', 8441, 1334094238990.0],
  [`${data}/fredmd_2019-09.csv`, 728, '1959-01-01', '2019-08-01', 'ACOGNO', 398, 50503262.0],
  [`${data}/goyal_welch_monthly_2018.csv`, 1776, '1871-01', '2018-12', 'Index', 0, 479815.16],
  [
    'node_modules/vega-datasets/data/sp500-2000.csv',
    5105,
    '2000-01-03',
    '2020-04-17',
    'close',
    0,
    8145749.72648,
  ],
])('%s loads untouched', async ([path, rows, first, last, name, gaps, sum], { skip }) => {
  const file = new URL(path, root);
  skip(!existsSync(file));
  const table = await readTable(readFileSync(file));
  const present = getColumn(table, name).values.filter((value) => !Number.isNaN(value));
  expect([table.rows, table.periods?.[0], table.periods?.at(-1)]).toEqual([rows, first, last]);
  expect(rows - present.length).toBe(gaps);
  expect(present.reduce((total, value) => total + value)).toBeCloseTo(sum, 4);
});
