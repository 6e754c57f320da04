import { expect, test } from 'vitest';
import { deflatedSharpe, overfitting, realityCheck } from '../../sdk/stats.ts';
import { likelyBenchmark } from '../../src/analysis/likely-mistakes.ts';
import { days, noise } from '../support/models.ts';

const returns = (seed, n, mean, deviation) => noise(1, n, seed)[0].values.map((x) => mean + deviation * x);
const market = returns('market', 600, 0.008, 0.04);
const following = (seed) => returns(seed, 600, 0, 0.01).map((x, t) => x + market[t]);
const data = { fast: following('fast'), slow: following('slow'), SPY: market };

test.each([realityCheck, deflatedSharpe, overfitting])(
  'with no benchmark, test %# says zero and points out the market',
  (run) => {
    const { conclusion, notices } = run({ input: 'performance', data });
    expect(conclusion).toMatch(/beats? zero/);
    expect(conclusion).not.toContain('the benchmark');
    expect(conclusion).toContain('"SPY" looks like a benchmark');
    expect(notices.find(({ code }) => code === 'likely-benchmark').remedies).toMatchObject([
      { option: 'benchmark', value: 'SPY' },
    ]);

    const against = run({ input: 'performance', data, benchmark: 'SPY' });
    expect(JSON.stringify([against.conclusion, against.warnings])).not.toMatch(/zero|looks like a benchmark/);
  },
);

test('a benchmark is known by its whole name', () => {
  const isLikely = (name) => likelyBenchmark([{ name }]) !== undefined;
  const likely = [
    'market',
    'Benchmark',
    'buy_and_hold',
    'BuyAndHold',
    'B&H',
    'S&P 500',
    'sp500_return',
    '^GSPC',
    'Mkt-RF',
    'ret_SPY',
    'MSCI World',
  ];
  const unlikely = ['market timing', 'spy_momentum', 'model_1', 'index_arbitrage', 'hold', 'fast', 'b'];
  expect([likely.filter((name) => !isLikely(name)), unlikely.filter(isLikely)]).toEqual([[], []]);
});

const months = (n) =>
  Array.from(
    { length: n },
    (_, t) => `${1970 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')}`,
  );

test.each([
  ['small daily gains with no crash yet', returns('steady', 120, 0.0012, 0.0025), days(120), true],
  ['monthly gains that never pause', returns('steady', 120, 0.009, 0.007), months(120), true],
  ['a yearly ratio near 1, by the month', returns('good', 600, 0.01, 0.035), months(600), false],
  ['a yearly ratio near 1.5, by the day', returns('good', 4000, 0.0008, 0.01), days(4000), false],
])('whether %s is too steady', (_, values, periods, isTooSteady) => {
  for (const measure of ['mean', 'sharpe']) {
    const { verdict } = realityCheck({ input: 'performance', measure, data: { a: values }, periods, B: 199 });
    expect(verdict.pValue).toBeLessThan(0.05);
    expect(verdict.caveats.some((caveat) => caveat.startsWith('Too steady'))).toBe(isTooSteady);
  }
});

test('losses cannot crash, so no caveat doubts their steadiness', () => {
  const data = { a: returns('a', 120, 1, 0.1), b: returns('b', 120, 2, 0.1) };
  expect(realityCheck({ input: 'loss', benchmark: 'b', data, periods: days(120) }).verdict).toMatchObject({
    pValue: 1 / 1001,
    caveats: [],
  });
});
