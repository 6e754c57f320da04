import { expect, test } from 'vitest';
import { runOn } from '../../bench/replicate/table.ts';
import { realityCheck } from '../../src/analysis/search/reality-check/index.ts';
import { longRunCovariance } from '../../src/stats/regression/long-run-variance.ts';
import { monteCarloScores } from '../../src/stats/snooping/scoring/monte-carlo.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { noise } from '../support/models.ts';

const dataOf = (models) => Object.fromEntries(models.map(({ name, values }) => [name, values]));
const check = (models, options = {}) =>
  runOn(realityCheck, dataOf(models), { input: 'performance', ...options });
const simulated = { method: 'monte-carlo' };

test('Monte Carlo draws have the Newey-West covariance, even where it is singular', () => {
  const [a, e] = noise(2, 80).map((model) => Float64Array.from(model.values));
  const b = e.map((x, t) => x + (a[t - 1] ?? 0) + (e[t - 2] ?? 0));
  const series = [a, b, a.map((x, t) => x + b[t])];
  const B = 40_000;
  const { d } = monteCarloScores(defineStudy({ input: 'performance', n: 80 }), series, {
    B,
    lags: 4,
    seed: 1,
  });
  const omega = longRunCovariance(series, 4);
  for (const [i, j] of [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 2],
  ]) {
    const moment = d.subarray(i * B, (i + 1) * B).reduce((sum, x, k) => sum + x * d[j * B + k], 0) / B;
    expect(Math.abs(moment - omega[i][j])).toBeLessThan(
      4 * Math.sqrt((omega[i][i] * omega[j][j] + omega[i][j] ** 2) / B),
    );
  }
  expect(d[2 * B]).toBeCloseTo(d[0] + d[B], 9);
});

test.each(['mean', 'sharpe'])('the two methods agree on a long sample: %s', (measure) => {
  const models = [
    ...noise(6, 1500, 'agree', 1),
    { name: 'base', values: noise(1, 1500, 'base', 0.99)[0].values },
  ];
  const options = { measure, benchmark: 'base', B: 3000, q: 0.5 };
  const [bootstrap, normal] = [check(models, options), check(models, { ...options, ...simulated, lags: 2 })];
  expect(normal.V).toBeCloseTo(bootstrap.V, 8);
  expect(Math.abs(normal.pValue - bootstrap.pValue)).toBeLessThan(
    4 * Math.hypot(normal.monteCarloError, bootstrap.monteCarloError),
  );
});

test('Monte Carlo rejects about 5% of the time on noise', () => {
  const runs = 400;
  const rejections = Array.from(
    { length: runs },
    (_, seed) => check(noise(8, 200, seed), { ...simulated, B: 199, seed }).pValue <= 0.05,
  ).filter(Boolean);
  expect(Math.abs(rejections.length / runs - 0.05)).toBeLessThan(3 * Math.sqrt((0.05 * 0.95) / runs));
});

test('Monte Carlo takes 1,000 models on fewer periods, and gives the benchmark itself p = 1', () => {
  expect(check(noise(1000, 100), { ...simulated, B: 200 })).toMatchObject({
    models: 1000,
    options: { lags: 5 },
  });
  const [model] = noise(1, 50);
  expect(check([model, { ...model, name: 'base' }], { ...simulated, benchmark: 'base' }).pValue).toBe(1);
});

test('StepM and the confidence set come on request, and the conclusion names the columns', () => {
  const models = [...noise(3, 300), { name: 'good', values: noise(1, 300, 'good', 2)[0].values }];
  expect(check(models)).not.toHaveProperty('stepM');
  const result = check(models, { stepM: true, confidenceSet: 'range' });
  expect(result.stepM.filter((each) => each.wins)).toMatchObject([{ name: 'good' }]);
  expect(result.confidenceSet.models.filter((each) => each.included)).toMatchObject([{ name: 'good' }]);
  expect(result.conclusion).toMatch(/"good".*at least one model beats/);
  expect(() => check(models, { lags: 3 })).toThrow('only the method monte-carlo');
});
