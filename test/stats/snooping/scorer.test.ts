import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawResamples, resamplesFromBlocks } from '../../../src/stats/resampling/stationary.ts';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { arraysOf } from '../../../src/stats/snooping/scoring/scores.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { toSeries } from '../../../src/stats/snooping/study/inputs.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import { indicesOf, slowScore, slowSummary } from './slow-twin.ts';

const B = 100;
const between = (size) => fc.double({ min: -size, max: size, noNaN: true });
const everyday = fc.integer({ min: -999, max: 999 }).map((k) => k / 1000);
const extreme = fc.constantFrom(1e50, -1e50, 1e-50, 1e-100, -1e-100, 1.1e-100, 9e-101, 5e-324, 0, -0);
const anyScale = [everyday, between(1e50), extreme, extreme.filter((x) => Math.abs(x) < 1)];

const positions = () => fc.constantFrom(-1, 0, 1);
const modest = () => everyday.map((x) => x / 4);
const weights = () => between(3).map((x) => x + 0);
const anyReturn = () => fc.oneof(everyday, between(1 - 2 ** -53));
const same = (scale) => scale;
const rates = () => everyday.map((x) => x / 50);
const byRatio = ['sharpe', 'mean'];
const trading = { measures: byRatio, target: modest, riskFree: rates, cost: 0.003 };

/** Each kind of study. Its columns draw their values from `values`, `target` and `riskFree`, given the search's scale. */
const KINDS = {
  performance: { input: 'performance', measures: byRatio },
  'performance over a risk-free rate': { input: 'performance', measures: byRatio, riskFree: rates },
  loss: { input: 'loss', measures: ['mean'] },
  forecast: {
    input: 'forecast',
    measures: ['pinball', 'direction', 'mae', 'mse'],
    target: same,
    quantile: 0.9,
  },
  'variance forecast': {
    input: 'forecast',
    measures: ['qlike'],
    values: (scale) => scale.map((x) => Math.max(Math.abs(x), 1e-50)),
    target: same,
  },
  'position in format 1': {
    input: 'position',
    measures: byRatio,
    values: positions,
    target: anyReturn,
    platformLogarithms: true,
  },
  position: { input: 'position', measures: byRatio, values: positions, target: anyReturn },
  'position with a rate': { input: 'position', values: positions, ...trading, cost: undefined },
  'position with a cost and a rate': { input: 'position', values: positions, ...trading },
  weight: { input: 'weight', measures: byRatio, values: weights, target: modest },
  'weight with a cost and a rate': { input: 'weight', values: weights, ...trading },
};

/** A study with models; all of its columns draw their values in one of the given ways. */
function searches({ values = same, target, riskFree, calibrated, ...options }, scales) {
  return fc.tuple(fc.integer({ min: 8, max: 33 }), fc.constantFrom(...scales)).chain(([n, scale]) => {
    const column = (value) =>
      value ? fc.array(value(scale), { minLength: n, maxLength: n }) : fc.constant(undefined);
    return fc
      .record({
        benchmark: column(values),
        target: column(target),
        riskFree: column(riskFree),
        models: fc.array(column(values), { minLength: 1, maxLength: 10 }),
        q: fc.constantFrom(calibrated ? 0.002 : 0.001, 0.1, 0.5, 1),
        rng: fc.constantFrom('ran2', 'seedrandom'),
        seed: fc.nat(1e9),
      })
      .map((drawn) => ({ ...options, ...drawn, n, calibratedFor: calibrated ? drawn.q : undefined }));
  });
}

function run({ models, q, rng, seed, ...options }) {
  const { input, n } = options;
  const study = defineStudy(options);
  const resamples = drawResamples({ n, B, q, rng, seed });
  const series = models.map((values) => toSeries(input, values, n, 'a model'));
  const scorer = createScorer(study, resamples);
  return { study, resamples, series, scorer, scores: scorer.score(series) };
}

const RULES = {
  'not calibrated': { calibrated: false },
  calibrated: { calibrated: true },
  'calibrated as in format 2': { calibrated: true, earlier: { sharpeByInfluence: true } },
};

const cases = Object.entries(KINDS).flatMap(([name, kind]) =>
  Object.entries(RULES)
    .filter(([, { calibrated }]) => !(calibrated && kind.platformLogarithms))
    .filter(([, { earlier }]) => !earlier || kind.measures.includes('sharpe'))
    .map(([rule, settings]) => [name, rule, { ...kind, ...settings }]),
);

function expectTwin(search) {
  const { study, resamples, scores } = run(search);
  const indices = indicesOf(resamples);
  for (const [k, measure] of study.measures.entries()) {
    const slow = search.models.map((x) => slowScore(search, measure, x, indices));
    const all = (field) => Float64Array.from(slow.flatMap((score) => score[field]));
    const calibration = search.calibratedFor && {
      kappa: all('kappa'),
      deviation: all('deviation'),
      w: all('w'),
    };
    expect(scores[k]).toEqual({ v: all('v'), d: all('d'), calibration });
    expect(summarize(scores[k], study.spaThreshold)).toEqual(slowSummary(slow, study.spaThreshold));
  }
}

test.each(Object.keys(RULES))(
  'flat, levered and once-nonzero series match the twin by Sharpe ratio: %s',
  (rule) => {
    const shapesOf = (x: number[], at: number) => [
      x,
      x.map(() => 0),
      x.map(() => 0.003),
      x.map((value) => 3 * value),
      x.map((value) => 0 - value),
      x.map((value) => value + 0.01),
      x.map((_, t) => (t === at % x.length ? 0.02 : 0)),
    ];
    const kind = { input: 'performance', measures: ['sharpe'], ...RULES[rule] };
    const property = fc.property(searches(kind, [everyday]), fc.nat(), (search, at) => {
      const shapes = shapesOf(search.benchmark, at);
      for (const benchmark of shapes)
        expectTwin({ ...search, benchmark, models: [...shapes, search.models[0]] });
    });
    fc.assert(property, { numRuns: 8 });
  },
);

describe.each(cases)('%s, %s', (_name, _rule, kind) => {
  test('every measure matches the index-by-index twin, bit for bit', () => {
    fc.assert(fc.property(searches(kind, [everyday, ...anyScale]), expectTwin), { numRuns: 40 });
  });

  test('legal values of any size give finite figures, and never −0', () => {
    const property = fc.property(searches(kind, anyScale), (search) => {
      const { study, scores } = run(search);
      for (const each of scores) {
        const { statistic, lower, consistent, upper } = summarize(each, study.spaThreshold).spa;
        const figures = [
          ...arraysOf(each).flatMap((array) => [...array]),
          statistic,
          ...lower,
          ...consistent,
          ...upper,
        ];
        expect(figures.filter((x) => !Number.isFinite(x) || Object.is(x, -0))).toEqual([]);
      }
    });
    fc.assert(property);
  });

  test('a model identical to the benchmark has p = 1 on every measure', () => {
    const property = fc.property(searches(kind, anyScale), (search) => {
      const { study, scores } = run({ ...search, models: [search.benchmark] });
      for (const each of scores) {
        const { V, maxima, spa, best, flat } = summarize(each, study.spaThreshold);
        const counts = [
          countExceedances(maxima, V),
          countExceedances(spa.consistent, spa.statistic),
          best.exceedances,
        ];
        expect(counts.map((count) => pValue(count, B))).toEqual([1, 1, 1]);
        expect(flat).toBe(1);
      }
    });
    fc.assert(property, { numRuns: 25 });
  });

  test('scoring alters neither the series nor the next answer', () => {
    const property = fc.property(searches(kind, [everyday]), (search) => {
      const { scorer, series, scores } = run(search);
      const before = structuredClone(scores);
      scorer.score(series.toReversed());
      expect([scores, scorer.score(series)]).toEqual([before, before]);
      expect(series.map((values) => [...values])).toEqual(search.models);
    });
    fc.assert(property, { numRuns: 10 });
  });
});

test('sums stay exact when the largest gridded values meet blocks that wrap', () => {
  const n = 16;
  const resamples = resamplesFromBlocks(n, 3, Uint32Array.of(15, 16, 0, 3, 15, 13, 14, 7, 15, 9));
  const values = Array.from({ length: n }, (_, t) => 1 - (t % 3) * 2 ** -48 - 2 ** -53);
  const study = defineStudy({ input: 'performance', n });
  const [{ v, d }] = createScorer(study, resamples).score([Float64Array.from(values)]);
  expect({ v: v[0], d: [...d] }).toEqual(slowScore(study, 'mean', values, indicesOf(resamples)));
  expect(d[0]).toBe(0);
});

test('the largest squared errors stay finite at the largest n', () => {
  const n = 1_000_000;
  const target = new Float64Array(n).fill(1e50);
  const study = defineStudy({ input: 'forecast', n, target, benchmark: -1e50 });
  const halfRight = target.slice().fill(-1e50, n / 2);
  const resamples = resamplesFromBlocks(n, 1, Uint32Array.of(0, n / 2, 0, n / 2));
  const { V, spa } = summarize(createScorer(study, resamples).score([halfRight])[0], study.spaThreshold);
  expect(V / 2e103).toBeCloseTo(1, 9);
  expect(spa.statistic).toBe(1);
});

test('a constant return has a Sharpe ratio of 0, not a ratio of rounding errors', () => {
  const study = defineStudy({ input: 'performance', n: 30, measures: ['sharpe'] });
  const resamples = drawResamples({ n: 30, B, q: 0.1, rng: 'ran2', seed: 1 });
  const constants = [0.1, 0.003, 7e-5].map((value) => new Float64Array(30).fill(value));
  expect([...createScorer(study, resamples).score(constants)[0].v]).toEqual([0, 0, 0]);
});

test('columns that do not fit the resamples are refused', () => {
  const resamples = drawResamples({ n: 8, B, q: 0.1, rng: 'ran2', seed: 1 });
  const study = defineStudy({
    input: 'position',
    n: 8,
    target: new Float64Array(8),
    platformLogarithms: true,
  });
  const scorer = createScorer(study, resamples);
  expect(() => scorer.score([new Int8Array(8), new Int8Array(7)])).toThrow('Model 2 has 7 values');
  expect(() => createScorer({ ...study, benchmark: new Float64Array(9) }, resamples)).toThrow(
    'benchmark has 9',
  );
  expect(() => createScorer({ ...study, logShort: undefined }, resamples)).toThrow('8 values of logShort');
});
