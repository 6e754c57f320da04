import { expect, it } from 'vitest';
import {
  adjustedPValue,
  dailyReturns,
  joinSearches,
  PAPER_BOOTSTRAP,
  searcherOf,
} from '../../examples/local-search.ts';
import { calendarFamilies } from '../../examples/rules/full/calendar.ts';
import { filterFromExtrema, latestExtrema } from '../../examples/rules/full/extrema.ts';
import { technicalFamilies } from '../../examples/rules/full/technical.ts';
import type { Prices, Rule } from '../../examples/rules/index.ts';
import { drawResamples } from '../../src/stats/resampling/stationary.ts';
import { createUniform } from '../support/random.ts';

const DAYS = 400;
const FIRST = 3;
const random = createUniform('ran2', -1);
const dates = Array.from({ length: 2 * DAYS }, (_, day) => new Date(Date.UTC(1950, 0, day + 2)))
  .filter((date) => date.getUTCDay() !== 0)
  .slice(0, DAYS)
  .map((date) => date.toISOString().slice(0, 10));
const close = new Float64Array(DAYS).fill(100);
for (let day = 1; day < DAYS; day++) close[day] = close[day - 1] * (1 + (random() - 0.5) / 40);
const prices = { dates, close, volume: close.map(() => 1e6 * random()) };

const flat = (families: Record<string, Iterable<Rule>>) =>
  Object.values(families).flatMap((rules) => [...rules]);
const counts = (families: Record<string, Iterable<Rule>>) =>
  Object.values(families).map((rules) => [...rules].length);
const technical = (given: Prices) => flat(technicalFamilies(given, FIRST));
const calendar = flat(calendarFamilies(prices, FIRST));

it("has the paper's number of rules in each family, no two of one name", () => {
  expect(counts(calendarFamilies(prices, FIRST))).toEqual([60, 60, 8188, 100, 8, 12, 1024]);
  expect(counts(technicalFamilies(prices, FIRST))).toEqual([497, 2049, 1220, 2040, 2040]);
  expect(technical({ dates, close })).toHaveLength(5806);
  expect(new Set([...calendar, ...technical(prices)].map((rule) => rule.name)).size).toBe(17_298);
});

it.each([
  [
    'Long on Tuesdays, Wednesdays, Thursdays and Fridays, else out',
    (day: Date) => Number(day.getUTCDay() !== 1),
  ],
  ['Short in March and May, else out', (day: Date) => ([2, 4].includes(day.getUTCMonth()) ? -1 : 0)],
  [
    'Long except in the first half of January, else out',
    (day: Date) => Number(day.getUTCMonth() > 0 || day.getUTCDate() > 15),
  ],
])('%s', (name, position) => {
  const { values = [] } = calendar.find((rule) => rule.name === name) ?? {};
  expect([...values]).toEqual(dates.slice(FIRST).map((date) => position(new Date(date))));
});

it('the weekday rules can stay out on Saturdays', () => {
  const rules = [...calendarFamilies(prices, FIRST, { outOnWeekends: true })['Day of week']];
  const { values = [] } = rules.find((rule) => rule.name === 'Long on Fridays, else out') ?? {};
  expect([...values]).toEqual(dates.slice(FIRST).map((date) => Number(new Date(date).getUTCDay() === 5)));
});

it.each([40, 260, DAYS - 1])('no technical rule sees day %i before trading on it', (cut) => {
  const known = ({ values }: Rule) => Buffer.from(values.subarray(0, cut - FIRST + 1));
  const [up, down] = [1e3, 1e-3].map((by) => {
    const scaled = (series: Float64Array) => series.map((x, day) => (day < cut ? x : x * by));
    return technical({ dates, close: scaled(close), volume: scaled(prices.volume) });
  });
  expect(up.filter((rule, k) => !known(rule).equals(known(down[k]))).map((rule) => rule.name)).toEqual([]);
});

it('filters from the latest close that was over, or under, the two before it', () => {
  const series = Float64Array.of(100, 102, 99, 101, 105, 104, 98);
  const extrema = latestExtrema(series, 2);
  expect([...extrema.lower.subarray(2)]).toEqual([Number.NaN, 99, 99, 99, 99]);
  expect([...extrema.upper.subarray(4)]).toEqual([Number.NaN, 105, 105]);
  expect([...filterFromExtrema(series, extrema, 5)]).toEqual([0, 0, 0, 0, 1, 1, -1]);
});

it('a delayed break of support or resistance is held from its second close', () => {
  const given = {
    dates: dates.slice(0, 14),
    close: Float64Array.of(9, 9, 9, 9, 9, 10, 11, 11, 11, 11, 11, 11, 11, 11),
  };
  const name = 'Support and resistance 5 days, delay 2 days, hold 5 days';
  expect(
    technical(given)
      .find((rule) => rule.name === name)
      ?.values.join(''),
  ).toBe('00001111100');
});

it('a search, whole or in parts, matches a plain Reality Check', () => {
  const target = dailyReturns({ prices, first: FIRST });
  const n = target.length;
  const rules = calendar.slice(0, 300);
  const gains = rules.map(({ values }) => target.map((y, t) => Math.log1p(values[t] * y) - Math.log1p(y)));
  const leads = gains.map((gain) => gain.reduce((sum, x) => sum + x) / n);
  const { blocks, offsets, B } = drawResamples({ n, ...PAPER_BOOTSTRAP });
  let exceedances = 0;
  for (let i = 0; i < B; i++) {
    const days: number[] = [];
    for (let block = offsets[i]; block < offsets[i + 1]; block++) {
      for (let k = 0; k < blocks[2 * block + 1]; k++) days.push((blocks[2 * block] + k) % n);
    }
    const draws = gains.map((gain, k) => days.reduce((sum, day) => sum + gain[day], 0) / n - leads[k]);
    if (Math.max(...draws) >= Math.max(...leads)) exceedances++;
  }
  const search = searcherOf(target);
  const whole = search(rules);
  expect(whole.best.lead).toBeCloseTo(Math.max(...leads), 12);
  expect(adjustedPValue(whole)).toBe((1 + exceedances) / (B + 1));
  expect(joinSearches([search(rules.slice(0, 7)), search([]), search(rules.slice(7))])).toEqual(whole);
});
