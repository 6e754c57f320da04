import { expect, test } from 'vitest';
import { axisFor } from '../../src/analysis/search/parameters/axis.ts';
import { cellsOf, neighboursOf, worthPlotting } from '../../src/analysis/search/parameters/surface.ts';
import { seededNormal } from '../support/random.ts';

const modelsWith = (values) =>
  values.map((p, k) => ({ advantage: k, ...(p !== undefined && { params: { p } }) }));
const labels = (axis) => axis.ticks.map((tick) => tick.label);
const series = (n, at) => Array.from({ length: n }, (_, k) => at(k));

test('numbers, booleans, text and absence each get a slot, and look-alikes stay apart', () => {
  const models = modelsWith(['b', 10, undefined, true, '10', 0.001, 'true', '', 2]);
  const axis = axisFor(models, 'p');
  expect(labels(axis)).toEqual(['0.001', '2', '10', 'true', '“”', '“10”', 'b', '“true”', '(none)']);
  expect(models.map(axis.place)).toEqual([6.5, 2.5, 8.5, 3.5, 5.5, 0.5, 7.5, 4.5, 1.5]);
  expect(labels(axisFor(models, 'constructor'))).toEqual(['(none)']);
  expect(labels(axisFor(modelsWith([1.00001, 1.00002]), 'p'))).toEqual(['1.00001', '1.00002']);
});

test('of many texts, those with the best models keep a slot', () => {
  const models = modelsWith(series(40, (k) => `t${k}`));
  const axis = axisFor(models, 'p');
  expect(labels(axis)).toEqual([...series(24, (k) => `t${16 + k}`), '(others)']);
  expect(axis.place(models[0])).toBe(24.5);
});

test.each([
  ['whole', 'linear', series(200, (k) => k + 1)],
  ['tenths', 'linear', series(41, (k) => (k - 20) / 10)],
  ['geometric', 'log', series(50, (k) => 10 ** (k / 10 - 5))],
  ['huge', 'linear', series(31, (k) => (k - 15) * 1.19e307)],
  ['all the decades', 'log', series(64, (k) => Number(`1e${10 * k - 323}`))],
  ['adjacent doubles', 'linear', series(30, (k) => 1 + k * Number.EPSILON)],
  ['subnormal', 'linear', series(30, (k) => k * Number.MIN_VALUE)],
])('%s values fall between the labels of their bins', (_, scale, values) => {
  const models = modelsWith(values);
  const axis = axisFor(models, 'p');
  const edges = labels(axis).map(Number);
  expect([axis.scale, edges.length]).toEqual([scale, axis.slots + 1]);
  expect(axis.slots).toBeLessThanOrEqual(20);
  for (const [k, value] of values.entries()) {
    const bin = Math.floor(axis.place(models[k]));
    expect(value).toBeGreaterThanOrEqual(edges[bin]);
    expect(value < edges[bin + 1] || (bin === axis.slots - 1 && value === edges[bin + 1])).toBe(true);
  }
});

test('a logarithmic grid may begin with 0', () => {
  const models = modelsWith([0, ...series(41, (k) => 10 ** (k / 10 - 4))]);
  const axis = axisFor(models, 'p');
  expect([axis.scale, ...models.slice(0, 2).map(axis.place).map(Math.floor)]).toEqual(['log', 0, 1]);
});

test('cells agree with a plain grouping, and only numbers have neighbours', () => {
  const normal = seededNormal(3);
  const [as, bs] = [
    [1, 10, 100, 1000],
    ['u', 'v', 'w'],
  ];
  const models = series(54, (k) => ({
    advantage: normal(),
    params: { same: 1, a: as[k % 4], b: bs[k % 3] },
  }));
  const [x, y] = [axisFor(models, 'a'), axisFor(models, 'b')];
  const cells = cellsOf(models, x, y);
  expect(cells).toEqual(
    bs.flatMap((b, row) =>
      as.map((a, column) => {
        const own = models
          .filter(({ params }) => params.a === a && params.b === b)
          .map((m) => m.advantage)
          .sort((p, q) => p - q);
        const median = own.length === 5 ? own[2] : (own[1] + own[2]) / 2;
        return { column, row, models: own.length, best: own.at(-1), median };
      }),
    ),
  );
  expect(neighboursOf(models[1], cells, x, y).map((cell) => [cell.column, cell.row])).toEqual([
    [0, 1],
    [2, 1],
  ]);
  expect(worthPlotting(models, models[0])).toEqual(['a', 'b']);
});
