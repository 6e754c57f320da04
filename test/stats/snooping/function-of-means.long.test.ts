import { expect, test } from 'vitest';
import { blockLength, realityCheck, realityCheckOfMeans, sortino } from '../../../sdk/stats.ts';
import { projectRequestSchema } from '../../../src/api/search/projects.ts';
import { defineProject } from '../../../src/requests/search/define-project.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { noise } from '../../support/models.ts';

const table = (models, change = (values) => values) =>
  Object.fromEntries(models.map(({ name, values }) => [name, change(values)]));
const bySortino = (models, benchmark, settings = {}) =>
  realityCheckOfMeans({
    models: table(models, sortino.series),
    benchmark: sortino.series(benchmark),
    g: sortino.g,
    ...settings,
  });
function autoregressive(root) {
  return (values) => {
    let last = 0;
    return values.map((value) => {
      last = root * last + value;
      return last;
    });
  };
}

test("Sortino's ratio matches a plain twin that builds each resample", () => {
  const settings = { n: 50, B: 100, q: 0.2, rng: 'seedrandom', seed: 3 } as const;
  const [benchmark, ...models] = noise(4, 50, 'twin', 0.1);
  const { blocks } = drawResamples(settings);
  const rows = [];
  for (let k = 0; k < blocks.length; k += 2)
    for (let t = 0; t < blocks[k + 1]; t++) rows.push((blocks[k] + t) % 50);
  const average = (xs) => xs.reduce((a, b) => a + b) / xs.length;
  const ratio = (xs) => average(xs) / Math.sqrt(average(xs.map((x) => (x < 0 ? x * x : 0))));
  const f = (model, at) => ratio(at.map((t) => model.values[t])) - ratio(at.map((t) => benchmark.values[t]));
  const all = Array.from({ length: 50 }, (_, t) => t);
  const result = bySortino(models, benchmark.values, { ...settings, calibrated: false });
  expect(result.V).toBeCloseTo(Math.sqrt(50) * Math.max(...models.map((model) => f(model, all))), 10);
  for (const [i, maximum] of result.maxima.entries()) {
    const at = rows.slice(50 * i, 50 * (i + 1));
    expect(maximum).toBeCloseTo(
      Math.sqrt(50) * Math.max(...models.map((model) => f(model, at) - f(model, all))),
      10,
    );
  }
});

test('with the mean for g, it is the Reality Check', () => {
  const models = noise(5, 60, 'mean');
  const general = realityCheckOfMeans({
    models: table(models, (values) => [values]),
    benchmark: [Array(60).fill(0)],
    g: ([mean]) => mean,
    calibrated: false,
  });
  expect(general.pValue).toBe(
    realityCheck({ data: table(models), input: 'performance', calibrated: false }).pValue,
  );
});

test('a resample with no shortfall counts against the best, and a sample with none is refused', () => {
  const cash = Array(20).fill(0);
  const result = bySortino([{ name: 'a', values: [-1, ...Array(19).fill(1)] }], cash);
  expect([result.pValue > 0.1, result.warnings]).toEqual([true, [expect.stringContaining('not finite')]]);
  expect(() => bySortino([{ name: 'a', values: Array(20).fill(1) }], cash)).toThrow(
    'Model "a" has g = Infinity',
  );
});

/** How often 400 searches over 10 models of 240 periods reject at 5%. */
function rejections(label, mean, pValueOf) {
  const runs = Array.from({ length: 400 }, (_, run) =>
    pValueOf(noise(10, 240, `${label} ${run}`, mean), { B: 199, seed: run }),
  );
  return runs.filter((p) => p <= 0.05).length / runs.length;
}

test("Sortino's ratio holds its size, and has power", () => {
  const pValueOf = (models, settings) => bySortino(models, Array(240).fill(0), settings).pValue;
  const [size, power] = [rejections('size', 0, pValueOf), rejections('power', 0.2, pValueOf)];
  expect(size).toBeLessThan(0.075);
  expect(power).toBeGreaterThan(0.8);
});

test('q: auto is twice the block length of the search periods, and the reply holds it', () => {
  const data = table(noise(5, 400, 'auto'), autoregressive(0.7));
  const { options, pValue } = realityCheck({ data, input: 'performance', q: 'auto', holdout: 100 });
  expect(options.q).toBe(
    blockLength({
      data: Object.fromEntries(Object.entries(data).map(([name, values]) => [name, values.slice(0, 300)])),
    }).q / 2,
  );
  expect(realityCheck({ data, ...options }).pValue).toBe(pValue);
});

test('q: auto holds its size on independent periods, and mends a q of 1 on dependent ones', () => {
  const rate = (root, q) =>
    rejections(
      'q',
      0,
      (models, settings) =>
        realityCheck({ data: table(models, autoregressive(root)), input: 'performance', q, ...settings })
          .pValue,
    );
  const [independent, dependent, ignored] = [rate(0, 'auto'), rate(0.5, 'auto'), rate(0.5, 1)];
  expect(independent).toBeLessThan(0.075);
  expect(dependent).toBeLessThan(0.075);
  expect(ignored).toBeGreaterThan(0.3);
});

test("at a project's creation, q: auto can only lower q", () => {
  const qFor = (benchmark) =>
    defineProject(
      projectRequestSchema.parse({
        slug: 'auto',
        title: 'Auto',
        input: 'performance',
        q: 'auto',
        B: 100,
        benchmark,
      }),
    ).definition.q;
  const [{ values }] = noise(1, 1000, 'creation');
  expect(qFor(values)).toBe(0.1);
  expect(qFor(autoregressive(0.95)(values))).toBeLessThan(0.05);
});
