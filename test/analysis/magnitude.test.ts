import { describe, expect, test } from 'vitest';
import { realityCheck } from '../../sdk/stats.ts';
import { criticalValue } from '../../src/stats/snooping/bounds.ts';
import { countExceedances, pValue } from '../../src/stats/snooping/p-values.ts';
import { periodsPerYear } from '../../src/tables/dates/frequency.ts';
import { quantity } from '../../src/wording.ts';
import { days, noise } from '../support/models.ts';

const months = (n) =>
  Array.from(
    { length: n },
    (_, t) => `${2000 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')}`,
  );
const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;
const column = (seed, change = (x, _t) => x) => noise(1, 120, seed)[0].values.map(change);
const check = (data, options) => realityCheck({ data, B: 199, ...options });

describe('units', () => {
  const [a, b, y] = [column('a'), column('b'), column('y')];
  const periods = months(120);

  test('returns are given a year, in the units that they came in', () => {
    const { magnitude } = check({ a, b }, { input: 'performance', benchmark: 'b', periods });
    expect(magnitude.unit.name).toBe('per-year');
    expect(magnitude.advantage).toBeCloseTo(12 * (mean(a) - mean(b)), 8);
  });

  test('those of positions are percentages', () => {
    const returns = y.map((x) => x / 100);
    const out = returns.map(() => 0);
    const { magnitude } = check({ out, returns }, { input: 'position', target: 'returns', periods });
    expect(magnitude.unit.name).toBe('percent-per-year');
    expect(magnitude.advantage).toBeCloseTo(-1200 * mean(returns.map(Math.log1p)), 8);
  });

  test('a Sharpe ratio grows with the root of the periods', () => {
    const { magnitude } = check({ a }, { input: 'performance', measure: 'sharpe', periods });
    const deviation = Math.sqrt(mean(a.map((x) => (x - mean(a)) ** 2)));
    expect(magnitude.advantage).toBeCloseTo((Math.sqrt(12) * mean(a)) / deviation, 8);
  });

  test.each([
    ['mse', (x, y) => (x - y) ** 2],
    ['mae', (x, y) => Math.abs(x - y)],
    ['qlike', (x, y) => y / x - Math.log(y / x) - 1],
  ])('%s is a percentage of the benchmark’s', (measure, loss) => {
    const data = Object.fromEntries(Object.entries({ a, b, y }).map(([k, x]) => [k, x.map(Math.exp)]));
    const lossOf = (x) => mean(x.map((value, t) => loss(value, data.y[t])));
    const { magnitude } = check(data, { input: 'forecast', measure, benchmark: 'b', target: 'y' });
    expect(magnitude.unit.name).toBe('percent-of-loss');
    expect(magnitude.advantage).toBeCloseTo(100 * (1 - lossOf(data.a) / lossOf(data.b)), 8);
  });

  test('held periods are set against the benchmark’s loss in them', () => {
    const base = column('base', (x, t) => x * x * (t < 80 ? 1 : 9));
    const { magnitude } = check(
      { base, less: base.map((x) => 0.75 * x) },
      { input: 'loss', benchmark: 'base', holdout: 40 },
    );
    expect(magnitude.advantage).toBeCloseTo(25, 8);
    expect(magnitude.holdout.advantage).toBeCloseTo(25, 8);
  });

  test('a holdout’s lower bound is a share of the benchmark’s loss in the held periods too', () => {
    const base = column('base', (x, t) => (1 + x * x) * (t < 80 ? 1 : 9));
    const less = column('less', (x, t) => base[t] * (0.75 + x / 20));
    const { magnitude } = check({ base, less }, { input: 'loss', benchmark: 'base', holdout: 40 });
    const gain = base.map((x, t) => x - less[t]);
    const perPeriod = check({ gain }, { input: 'performance', holdout: 40 }).magnitude;
    expect(perPeriod.holdout.unit.name).toBe('per-period');
    expect(magnitude.lowerBound).toBeCloseTo((100 * perPeriod.lowerBound) / mean(base.slice(80)), 6);
    expect(magnitude.lowerBound).toBeGreaterThan(0);
    expect(magnitude.lowerBound).toBeLessThan(magnitude.holdout.advantage);
  });

  test('losses that can be negative, and returns without dates, stay a period', () => {
    for (const input of ['loss', 'performance']) {
      const { magnitude, best } = check({ a, b }, { input, benchmark: 'b' });
      expect(magnitude).toMatchObject({ unit: { name: 'per-period', scale: 1 }, advantage: best.advantage });
    }
  });

  test('a benchmark with next to no loss gives no share, which would overflow', () => {
    const data = { base: a.map(() => 1e-300), wild: a.map((x) => 1e40 * x * x) };
    expect(check(data, { input: 'loss', benchmark: 'base' }).magnitude.unit.name).toBe('per-period');
  });

  test('row numbers and short stretches show no frequency', () => {
    expect(periodsPerYear(Array.from({ length: 500 }, (_, t) => String(1001 + t)))).toBeUndefined();
    const minutes = a.map((_, t) => new Date(Date.UTC(2020, 0, 2, 10, t)).toISOString().slice(0, 19));
    expect(check({ a }, { input: 'performance', periods: minutes }).magnitude.unit.name).toBe('per-period');
    expect(periodsPerYear(['1990', '1991', '1992'])).toBe(1);
    expect(periodsPerYear(days(400))).toBeCloseTo(365.25);
  });
});

describe('the lower bound', () => {
  test.each([100, 119, 199, 1000])('is above 0 just when p ≤ 0.05, with B = %i', (B) => {
    const draws = Array.from({ length: B }, (_, i) => (i * 37) % B);
    const p = (statistic) => pValue(countExceedances(draws, statistic), B);
    expect(p(criticalValue(draws))).toBeGreaterThan(0.05);
    expect(p(criticalValue(draws) + 0.01)).toBeLessThanOrEqual(0.05);
  });

  const search = (seed, options = {}) =>
    check(Object.fromEntries(noise(20, 160, seed, 0.15).map(({ name, values }) => [name, values])), {
      input: 'performance',
      seed,
      ...options,
    });

  test('and luck come from the maxima', () => {
    const { magnitude, maxima, V } = search(1);
    const sorted = maxima.toSorted((a, b) => a - b);
    expect(magnitude.luck).toBe(sorted[99] / Math.sqrt(160));
    expect(magnitude.lowerBound).toBe((V - sorted[189]) / Math.sqrt(160));
  });

  test('is absent after an adaptive search, unless a holdout gives it', () => {
    expect(search(1, { search: 'adaptive' }).magnitude.lowerBound).toBeNull();
    expect(search(1, { search: 'adaptive', holdout: 80 }).magnitude).toEqual(
      search(1, { holdout: 80 }).magnitude,
    );
  });

  test.each([{}, { holdout: 80 }])('covers the truth, and agrees with the verdict: %o', (options) => {
    const runs = Array.from({ length: 300 }, (_, k) => search(k + 1, options));
    const above = runs.filter(({ magnitude }) => magnitude.lowerBound > 0.15).length / runs.length;
    // 5%, within 2.5 standard errors
    expect(above).toBeGreaterThan(0.018);
    expect(above).toBeLessThan(0.082);
    expect(runs.map(({ magnitude }) => magnitude.lowerBound > 0)).toEqual(
      runs.map(({ verdict }) => verdict.pValue <= 0.05),
    );
  });
});

test.each([
  [0.000215, '0.000215'],
  [-0.0499, '−0.0499'],
  [5.4, '5.40'],
  [99.96, '100'],
  [-12345.6, '−12,346'],
  [-0, '0'],
  [-2.5e-8, '−2.50e−8'],
])('%d reads %s', (x, text) => {
  expect(quantity(x)).toBe(text);
});
