import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { Ceiling } from '../../../src/stats/forecast-break/ceiling.ts';
import { forecastBreak } from '../../../src/stats/forecast-break/index.ts';
import { breakDesign, fitDesign } from '../../../src/stats/forecast-break/model.ts';
import { SplitFit } from '../../../src/stats/forecast-break/split-fit.ts';
import { waldAt } from '../../../src/stats/forecast-break/wald.ts';
import { runDeclared } from '../../../src/stats/testing/run.ts';
import { datasetOf } from '../../../src/tables/dataset.ts';
import { readTable } from '../../../src/tables/read.ts';
import { sampleColumns, slowBreak } from './twin.ts';

const expectSame = (ours: number, theirs: number) => expect(Math.abs(ours / theirs - 1)).toBeLessThan(1e-8);

test('inflation from 1975 to 1984 gives the values computed with NumPy', async ({ skip }) => {
  const file = new URL('../../../../shared/data/goyal_welch_monthly_2018.csv', import.meta.url);
  skip(!existsSync(file));
  const data = datasetOf(await readTable(readFileSync(file), { columns: ['infl'] }));
  const options = forecastBreak.options.parse({ target: 'infl', arLags: 1, from: 197501, to: 198412 });
  const { W, preBreakRows, forecasts } = runDeclared(forecastBreak, data, options);
  expect(preBreakRows).toBe(31);
  expectSame(W, 5.6035194058);
  expectSame(forecasts.full, 0.0019299337836);
  expectSame(forecasts.postBreak, 0.00162941853102);
  expectSame(forecasts.shrinkage, 0.00167492687803);
});

const designs = (['hc3', 'homoskedastic'] as const).flatMap((covariance) => [
  { covariance, breaking: 'all', positions: [0, 1, 2], horizon: 1 },
  { covariance, breaking: 'intercept', positions: [0], horizon: 1 },
  { covariance, breaking: ['x'], positions: [2], horizon: 3 },
  { covariance, breaking: ['x', 'y'], positions: [1, 2], horizon: 1 },
]);

test.for(designs)('$breaking with $covariance matches the slow twin', ({ positions, ...options }) => {
  const { y, x } = sampleColumns(60 + options.horizon, 1);
  const rows = y.map((_, t) => [1, y[t], x[t]]);
  const pairs = { X: rows.slice(0, 60), y: y.slice(options.horizon), latest: rows[rows.length - 1] };
  const result = runOn(forecastBreak, { y, x }, { target: 'y', base: ['x'], arLags: 1, ...options });
  const slow = Array.from({ length: 43 }, (_, i) => slowBreak(pairs, positions, 9 + i, options.covariance));
  expect(result.path.map((point) => point.preBreakRows)).toEqual(slow.map((_, i) => 9 + i));
  for (const [i, point] of result.path.entries()) expectSame(point.W, slow[i].W);
  const { W, full, postBreak } = slow[result.preBreakRows - 9];
  expect(W).toBe(Math.max(...slow.map((each) => each.W)));
  expectSame(result.supWald.statistic, Math.max(...slow.map((each) => each.wald)));
  expectSame(result.forecasts.full, full);
  expectSame(result.forecasts.postBreak, postBreak);
  expectSame(result.forecasts.shrinkage, (full + W * postBreak) / (1 + W));
});

test.for([1e-9, 1e9])('data rescaled by %d, with a far-off predictor, gives the same answer', (scale) => {
  const { y, x } = sampleColumns(100, 1);
  const options = { target: 'y', base: ['x'], arLags: 1 };
  const plain = runOn(forecastBreak, { y, x }, options);
  const moved = runOn(
    forecastBreak,
    { y: y.map((v) => v * scale), x: x.map((v) => (v + 1e4) / scale) },
    options,
  );
  expectSame(moved.W, plain.W);
  expectSame(moved.supWald.statistic, plain.supWald.statistic);
  expectSame(moved.forecasts.shrinkage, plain.forecasts.shrinkage * scale);
});

test.for(['all', 'intercept', 'x'])('the ceiling lies just above HC3 when %s breaks', (breaking) => {
  const columns = Object.entries(sampleColumns(400, 1)).map(([name, v]) => ({
    name,
    values: Float64Array.from(v),
  }));
  const model = fitDesign(
    breakDesign(
      datasetOf({ columns }),
      forecastBreak.options.parse({ target: 'y', base: ['x', 'z'], breaking }),
    ),
  );
  const [fit, ceiling] = [new SplitFit(model), new Ceiling(model)];
  for (let split = 60; split < 340; split += 7) {
    fit.moveTo(split);
    const [bound, exact] = [ceiling.at(fit), waldAt(fit, 'hc3')];
    for (const ratio of [bound.W / exact.W, bound.wald / exact.wald]) {
      expect(ratio).toBeGreaterThan(1);
      expect(ratio).toBeLessThan(1.5);
    }
  }
});

test.for([0, 0.5])('a thinned path keeps the exact suprema, with a break of %d', (jump) => {
  const columns = sampleColumns(2900, jump);
  const { path, options, ...thinned } = runOn(forecastBreak, columns, { target: 'y', base: ['x'] });
  const whole = runOn(forecastBreak, columns, { ...options, fullPath: true });
  expect(whole).toMatchObject(thinned);
  expect(whole.path).toHaveLength(2030);
  expect(path.length).toBeLessThan(503);
  const kept = new Set([whole.preBreakRows, ...path.map((point) => point.preBreakRows)]);
  expect(path).toEqual(whole.path.filter((point) => kept.has(point.preBreakRows)));
});
