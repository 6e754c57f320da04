import { describe, expect, test } from 'vitest';
import { sequential } from '../../../sdk/stats.ts';
import { testNamed } from '../../../src/analysis/registry.ts';
import { studyWith } from '../../stats/forward/cases.ts';
import { standingOf } from '../../stats/forward/twin.ts';
import { seededNormal } from '../../support/random.ts';

const n = 240;
const normal = seededNormal('sequential');
const column = (valueAt: (t: number) => number) => Array.from({ length: n }, (_, t) => valueAt(t));
const good = column(normal);
const y = column((t) => good[t] + normal());
const data = { y, base: column(() => 0.1 * normal()), good, poor: column(normal) };
const forecasts = { data, input: 'forecast', measure: 'mae', target: 'y', benchmark: 'base' } as const;
const trades = { y: y.map((x) => x / 100), good: good.map(Math.sign), poor: data.poor };
const weights = { data: trades, input: 'weight', target: 'y', reach: 0.08 } as const;
const chance = (x: number) => 1 / (1 + Math.exp(-x));
const events = {
  y: y.map((x) => Number(x > 0)),
  base: column(() => 0.5),
  good: good.map(chance),
  poor: data.poor.map(chance),
};
const half = column(() => 0.5);
const rates = column(() => Math.abs(normal()) / 1000);

/** What the plain twin makes of a request. */
function plainly({ data: columns, quantile, riskFree = 0, benchmark, ...settings }) {
  const study = studyWith({
    measure: 'mean',
    seats: 2,
    ...settings,
    benchmark: 'sent',
    quantiles: quantile && [quantile],
  });
  const rounds = columns.y.map((outcome, t) => ({
    predictions: ['good', 'poor'].map((name) => (columns[name][t] === null ? undefined : [columns[name][t]])),
    benchmark: [benchmark ? columns[benchmark][t] : 1],
    outcome: [outcome],
    riskFree: columns[riskFree]?.[t] ?? riskFree,
  }));
  return ['good', 'poor'].map((name, k) => ({ name, ...standingOf(study, rounds, k) }));
}

test("each option changes the result, which is always the plain twin's", () => {
  const requests = [
    forecasts,
    { ...forecasts, measure: 'mse', reach: 8 },
    { ...forecasts, measure: 'mse', reach: 16 },
    { ...forecasts, measure: 'pinball', quantile: 0.3 },
    { ...forecasts, measure: 'pinball', quantile: 0.6 },
    { ...forecasts, measure: 'brier', data: events },
    { ...forecasts, horizon: 3 },
    { ...forecasts, seats: 50 },
    { ...forecasts, data: { ...data, good: good.with(5, null) } },
    weights,
    { ...weights, cost: 0.001 },
    { ...weights, riskFree: 0.001 },
    { ...weights, riskFree: 'rates', data: { ...trades, rates } },
    { ...weights, benchmark: 'half', data: { ...trades, half } },
    { ...weights, data: { ...trades, good: trades.good.map((w, t) => (t % 3 === 2 ? w : null)) } },
  ];
  const evidence = requests.map((request) => {
    const result = sequential(request as typeof forecasts);
    expect(result.entrants).toMatchObject(plainly(request as never));
    return result.evidence;
  });
  expect(new Set(evidence).size).toBe(requests.length);
});

test('it names the first significant period, draws the path, and says what earns the guarantee', () => {
  const result = sequential(forecasts);
  const upTo = (end: number) =>
    sequential({
      ...forecasts,
      data: Object.fromEntries(Object.entries(data).map(([name, x]) => [name, x.slice(0, end)])),
    });
  const first = Number(result.firstSignificant.replace('row ', ''));
  expect(upTo(first).pValue).toBeLessThanOrEqual(0.05);
  expect(upTo(first - 1).firstSignificant).toBeNull();
  expect(result.conclusion).toMatch(
    /"good" beats the benchmark over 240 rounds.*Only predictions that were made in advance/,
  );
  expect(result.entrants[0].advantage).toBe(result.entrants[0].total / n);
  const { points } = testNamed('sequential').figure(result);
  expect([points.length, points.at(-1)]).toEqual([
    120,
    { x: n, y: Math.log10(result.evidence), label: 'row 240' },
  ]);
});

describe('a panel', () => {
  // The second member has no row in the first period.
  const rows = [...Array(41).keys()].filter((row) => row !== 1);
  const member = rows.map((row) => (row % 2 ? 'south' : 'north'));
  const periods = rows.map((row) => 2000 + Math.floor(row / 2));
  const stacked = (columns: Record<string, number[]>) => ({
    data: {
      member,
      ...Object.fromEntries(Object.entries(columns).map(([name, x]) => [name, rows.map((row) => x[row])])),
    },
    periods,
    averageOver: 'member',
  });
  const wide = (x: number[], t: number, absent) =>
    [2 * t, 2 * t + 1].map((row) => (rows.includes(row) ? x[row] : absent));
  const twin = (settings, roundAt) =>
    standingOf(
      studyWith({ series: ['north', 'south'], benchmark: 'sent', seats: 2, ...settings }),
      Array.from({ length: 21 }, (_, t) => roundAt(t)),
      0,
    );

  test('of forecasts has its members as the series', () => {
    const result = sequential({ ...forecasts, ...stacked(data) });
    expect(result.sample).toMatchObject({ n: 21, first: '2000', last: '2020' });
    expect(result.warnings).toEqual([]);
    expect(result.entrants[0]).toMatchObject(
      twin({}, (t) => ({
        predictions: [wide(good, t, null)],
        benchmark: wide(data.base, t, null),
        outcome: wide(y, t, null),
      })),
    );
  });

  test('of weights is one portfolio, against equal weights', () => {
    expect(sequential({ ...weights, ...stacked(trades) }).entrants[0]).toMatchObject(
      twin({ measure: 'mean', reach: 0.08 }, (t) => ({
        predictions: [wide(trades.good, t, 0)],
        benchmark: t % 20 ? [0.5, 0.5] : [1, 0],
        outcome: wide(trades.y, t, 0),
        riskFree: 0,
      })),
    );
    expect(() => sequential({ ...weights, ...stacked({ ...trades, rates }), riskFree: 'rates' })).toThrow(
      'different rates at period 2001',
    );
  });
});

test.each([
  [{ ...forecasts, measure: undefined }, /reach: the measure mse needs.*Setting measure to "mae"/],
  [{ ...forecasts, measure: 'mean' }, /measure: mean does not apply/],
  [{ ...forecasts, measure: 'pinball' }, /quantile: the measure pinball needs/],
  [{ ...forecasts, measure: 'brier' }, /row 1.*must be 0 or 1/],
  [{ ...forecasts, reach: 3 }, /reach: does not apply/],
  [{ ...forecasts, cost: 0.1 }, /cost: does not apply/],
  [{ ...forecasts, riskFree: 0.1 }, /riskFree: does not apply/],
  [{ ...forecasts, quantile: 0.1 }, /quantile: does not apply/],
  [{ ...forecasts, benchmark: undefined }, /benchmark: must name/],
  [{ ...forecasts, seats: 1 }, /seats: must be at least the 2 models/],
  [{ ...forecasts, data: { y, base: data.base } }, /no column left/],
  [{ ...forecasts, data: { ...data, y: y.with(6, null) } }, /"y".*row 7/],
  [{ ...weights, data: { ...trades, good: trades.good.with(3, 13) } }, /"good" at row 4.*below 12.5/],
])('bad request %# is refused by name', (request, message) => {
  expect(() => sequential(request as typeof forecasts)).toThrow(message);
});

test.each([
  [{ ...weights, reach: 0.02 }, 'Beyond reach'],
  [{ ...weights, data: { ...trades, seer: y.map(Math.sign) } }, "following the same row's return"],
  [{ ...forecasts, data: { ...data, poor: data.poor.with(0, null) } }, 'gaps in "poor"'],
])('warning %# is given', (request, words) => {
  expect(sequential(request as typeof forecasts).warnings.join()).toContain(words);
});
