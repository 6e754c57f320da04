import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { LeastSquares } from '../../../src/stats/regression/least-squares.ts';
import { defaultLags, longRunCovariance } from '../../../src/stats/regression/long-run-variance.ts';
import { recursiveForecasts } from '../../../src/stats/regression/recursive.ts';
import { fitPairs, regressionSample } from '../../../src/stats/regression/sample.ts';
import { resolveSplit, trimmedSplits } from '../../../src/stats/regression/splits.ts';
import { datasetOf } from '../../../src/tables/dataset.ts';
import { sample, seededNormal } from '../../support/random.ts';

const normal = seededNormal('regression');
const [y, a, b] = [0, 1, 2].map(() => sample(60, normal));
const periods = Array.from(
  y,
  (_, t) => `${2000 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')}`,
);
const defaults = { target: 'y', base: ['a'], extra: ['b'], arLags: 0, intercept: true, horizon: 1 };
const sampleOf = (columns = {}, options = {}) =>
  regressionSample(
    datasetOf({
      columns: Object.entries({ y, a, b, ...columns }).map(([name, values]) => ({ name, values })),
      periods,
    }),
    { ...defaults, ...options },
  );

test('recursive forecasts match a fresh regression on what was known at each origin', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: 0, max: 2 }),
      fc.boolean(),
      (horizon, arLags, intercept) => {
        const pairs = sampleOf({}, { horizon, arLags, intercept });
        const { small, large } = recursiveForecasts(pairs, 30);
        const predictors = (t, wide) => [
          ...(intercept ? [1] : []),
          ...Array.from({ length: arLags }, (_, j) => y[t - j]),
          a[t],
          ...(wide ? [b[t]] : []),
        ];
        for (const [wide, forecasts] of [
          [false, small],
          [true, large],
        ]) {
          for (const [k, forecast] of forecasts.entries()) {
            const origin = Math.max(0, arLags - 1) + 30 + k;
            const known = [...y.keys()].filter((t) => t >= arLags - 1 && t + horizon <= origin);
            const beta = solve(
              new Matrix(known.map((t) => predictors(t, wide))),
              Matrix.columnVector(known.map((t) => y[t + horizon])),
            );
            expect(forecast).toBeCloseTo(Matrix.rowVector(predictors(origin, wide)).mmul(beta).get(0, 0), 11);
          }
        }
      },
    ),
    { numRuns: 12 },
  );
});

test.each([
  ['badly scaled', { a: a.map((x) => x * 1e9), b: b.map((x) => x * 1e-9) }, 11],
  ['far from zero', { a: a.map((x) => x + 1e6) }, 8],
  ['nearly collinear', { b: b.map((x, t) => a[t] + 1e-7 * x) }, 7],
])('forecasts stay accurate with predictors that are %s', (_, columns, digits) => {
  const expected = recursiveForecasts(sampleOf(), 20).large;
  for (const [k, forecast] of recursiveForecasts(sampleOf(columns), 20).large.entries())
    expect(forecast).toBeCloseTo(expected[k], digits);
});

test('two fits joined are the fit of all their rows', () => {
  const pairs = sampleOf();
  const joined = new LeastSquares(3);
  joined.copyFrom(fitPairs(pairs, 0, 25));
  joined.absorb(fitPairs(pairs, 25));
  const whole = fitPairs(pairs);
  // The fitted value at a unit vector is that predictor's coefficient.
  const identity = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  const coefficients = (fit: LeastSquares) => [0, 3, 6].map((at) => fit.predict(identity, at));
  expect([...coefficients(joined), joined.residualSumOfSquares(2)]).toEqual(
    [...coefficients(whole), whole.residualSumOfSquares(2)].map((x) => expect.closeTo(x, 11)),
  );
  expect(whole.residualSumOfSquares(0)).toBeCloseTo(
    pairs.y.reduce((sum, x) => sum + x * x, 0),
    10,
  );
});

describe('the sample', () => {
  test('trims incomplete ends, and bounds the target and not its predictors', () => {
    expect(sampleOf({ a: a.with(0, Number.NaN), y: y.with(59, Number.NaN) }).report).toEqual({
      n: 57,
      first: '2000-03',
      last: '2004-11',
      trimmed: { start: 1, end: 1 },
    });
    const bounded = sampleOf({}, { from: 200201, to: '2003' });
    expect([bounded.n, bounded.y[0], bounded.X[1]]).toEqual([24, y[24], a[23]]);
  });

  test.each([
    [{ a: a.with(10, Number.NaN) }, {}, /"a" has a gap at row 11 \(2000-11\)/],
    [{ b: a.map((x) => 3 - 2 * x) }, {}, /"b" is collinear/],
    [{ a: a.map(() => 0.1) }, {}, /"a" is constant/],
    [{ b: b.map((x, t) => (t < 40 ? 0 : x)) }, {}, /"b" is constant over the pairs from 2000-02/],
    [{ a: a.map((x) => x * 1e-162) }, {}, /"a" is below 1e-50/],
    [{}, { extra: ['c'] }, /no column "c"/],
    [{}, { extra: ['a'] }, /named twice/],
    [{}, { from: '2004-06' }, /too few rows/],
  ])('refuses bad input by name: %#', (columns, options, message) => {
    expect(() => recursiveForecasts(sampleOf(columns, options), 20)).toThrow(message);
  });
});

test('a split is a count, a fraction rounded half up, or a period', () => {
  expect([12, 0.5, '2001-01', 200101].map((split) => resolveSplit(sampleOf(), split))).toEqual([
    12, 30, 11, 11,
  ]);
  for (const split of [59, 2.5, '1990-01', 'soon'])
    expect(() => resolveSplit(sampleOf(), split)).toThrow(/^split/);
  expect([trimmedSplits(990, 0.1), trimmedSplits(20, 0.15)]).toEqual([
    { first: 99, last: 891 },
    { first: 3, last: 17 },
  ]);
});

test('the long-run covariance is the Bartlett-weighted sum over all pairs of periods', () => {
  const centred = [a, b].map((x) => x.map((value) => value - x.reduce((sum, each) => sum + each) / 60));
  const plain = (p, q) =>
    p.reduce(
      (sum, x, s) => sum + q.reduce((inner, z, t) => inner + Math.max(0, 1 - Math.abs(s - t) / 5) * x * z, 0),
      0,
    ) / 60;
  expect(longRunCovariance([a, b], 4)).toEqual(
    centred.map((p) => centred.map((q) => expect.closeTo(plain(p, q), 12))),
  );
  expect([124, 125, 1000, 15625].map(defaultLags)).toEqual([5, 6, 12, 30]);
});
