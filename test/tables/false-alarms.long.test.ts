import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadMarket } from '../../examples/prices.ts';
import { calendarRules, technicalRules } from '../../examples/rules/index.ts';
import { tableFromColumns } from '../../src/tables/from-columns.ts';
import { readTable } from '../../src/tables/read.ts';
import { readingNotices } from '../../src/tables/reading-notices.ts';

const DATA = '../shared/data';
const OPTIONS = { named: [], dropMissing: true };
const windows = (length, size) =>
  Array.from({ length: Math.floor(length / size) }, (_, k) => [k * size, (k + 1) * size]);

/** How many files there are, and how many get each warning. */
function tally(files: Iterable<Record<string, ArrayLike<number>>>) {
  const counts = { files: 0, 'set-aside': 0, 'values-dropped': 0 };
  for (const data of files) {
    counts.files++;
    for (const { code } of readingNotices(tableFromColumns({ data }, OPTIONS).reading)) counts[code]++;
  }
  console.log(counts);
  return counts;
}

test("the demo's rules, with holidays and late starts, lose no column and raise no alarm", async () => {
  const { prices, first } = await loadMarket('node_modules/vega-datasets/data/sp500-2000.csv', {});
  const y = prices.close.slice(first).map((close, k) => close / prices.close[first + k - 1] - 1);
  const rules = [...calendarRules(prices, first), ...technicalRules(prices, first)];
  function* files() {
    for (const [start, end] of windows(1000, 250))
      for (const [from, to] of windows(rules.length, 10))
        for (const value of [(_, x) => x, (r, x) => r * x, (r, x) => (r - x / 1000) ** 2]) {
          const series = (values, k) =>
            Float64Array.from({ length: end - start }, (_, t) =>
              t < 5 * k || t % 28 === 0 ? Number.NaN : value(y[start + t], values[start + t]),
            );
          yield Object.fromEntries(
            rules.slice(from, to).map(({ name, values }, k) => [name, series(values, k)]),
          );
        }
  }
  expect(tally(files())).toMatchObject({ 'set-aside': 0, 'values-dropped': 0 });
});

test.skipIf(!existsSync(DATA))('nor do exchange rates that share their holidays, year by year', async () => {
  const rates = await Promise.all(
    ['DEXUSEU', 'DEXUSUK', 'DEXCAUS'].map((name) =>
      readTable(readFileSync(`${DATA}/${name}.csv`), { from: '2000', to: '2018' }),
    ),
  );
  const files = windows(Math.min(...rates.map(({ rows }) => rows)), 260).map(([start, end]) =>
    Object.fromEntries(rates.map(({ columns: [{ name, values }] }) => [name, values.slice(start, end)])),
  );
  expect(tally(files)).toMatchObject({ 'set-aside': 0, 'values-dropped': 0 });
});

test.skipIf(!existsSync(DATA))('published tables of many series keep them all', async () => {
  for (const name of ['fredmd_2019-09.csv', 'goyal_welch_monthly_2018.csv']) {
    const { reading } = await readTable(readFileSync(`${DATA}/${name}`), { named: [] });
    expect(readingNotices(reading)).toEqual([]);
  }
});
