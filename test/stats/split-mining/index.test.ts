import fc from 'fast-check';
import { inverse, Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { InputError, LimitError } from '../../../src/errors.ts';
import { Random } from '../../../src/stats/random.ts';
import { splitMining } from '../../../src/stats/split-mining/index.ts';

const ROWS = 121;
const random = new Random('split-mining');
const [a, b, c, noise] = [0, 1, 2, 3].map(() => random.normals(ROWS));
const y = noise.map((e, t) => 0.3 + 0.2 * (a[t - 1] ?? 0) + e * Math.hypot(1, a[t - 1] ?? 0));
const periods = Array.from(y, (_, t) => String(1900 + t));
const run = (options = {}, columns = {}) =>
  runOn(
    splitMining,
    { y, a, b, c, ...columns },
    { target: 'y', extra: ['a'], B: 500, resamples: 99, ...options },
    periods,
  );

describe.each([1, 3])('a plain twin at horizon %i', (horizon) => {
  const model = { base: ['c'], extra: ['a', 'b'], horizon, lags: 2 };
  const result = run(model);
  // The weights of lags 0 to 2.
  const KERNELS = { bartlett: [1, 2 / 3, 1 / 3], parzen: [1, 5 / 9, 2 / 27] };
  const n = ROWS - horizon;
  const X = new Matrix(Array.from({ length: n }, (_, t) => [1, c[t], a[t], b[t]]));
  const Y = Matrix.columnVector([...y.subarray(horizon)]);

  const error = (p: number, width: number) => {
    const beta = solve(X.subMatrix(0, p - horizon, 0, width - 1), Y.subMatrix(0, p - horizon, 0, 0));
    return (
      Y.get(p, 0) -
      X.subMatrix(p, p, 0, width - 1)
        .mmul(beta)
        .get(0, 0)
    );
  };
  /** A′KA, where K holds each lag's weight. */
  const weighted = (A: Matrix, weights: number[]) => {
    const kernel = Matrix.zeros(A.rows, A.rows);
    kernel.apply((s, t) => kernel.set(s, t, weights[Math.abs(s - t)] ?? 0));
    return A.transpose().mmul(kernel).mmul(A);
  };

  test.each([
    [{}, [1]],
    [{ varianceLags: 2 }, KERNELS.bartlett],
    [{ varianceLags: 2, kernel: 'parzen' }, KERNELS.parzen],
  ])('refits both models for every forecast, and gets the same path with %j', (options, weights) => {
    const { path } = run({ ...model, ...options });
    const errors = [2, 4].map((width) => Array.from({ length: n - 12 }, (_, i) => error(12 + i, width)));
    expect(path).toHaveLength(n - 23);
    for (const [i, point] of path.entries()) {
      const [small, large] = errors.map((each) => Matrix.columnVector(each.slice(i)));
      const variance = weighted(large, weights).get(0, 0) / large.rows;
      expect(point).toMatchObject({ split: 12 + i, period: periods[12 + i + horizon] });
      expect(point.statistic).toBeCloseTo((small.dot(small) - large.dot(large)) / variance, 9);
    }
  });

  const residual = (of: Matrix, on: Matrix) => Matrix.sub(of, on.mmul(solve(on, of)));
  const smallX = X.subMatrix(0, n - 1, 0, 1);
  const Z = residual(X.subMatrix(0, n - 1, 2, 3), smallX);
  const eigenvalues = (errors: Matrix, weights: number[]) => {
    const omega = weighted(Z.clone().mulColumnVector(errors).center('column'), weights).div(
      errors.dot(errors) / n,
    );
    const [[p, q], [r, s]] = inverse(Z.transpose().mmul(Z)).mmul(omega).to2DArray();
    const gap = Math.sqrt((p - s) ** 2 + 4 * q * r);
    return [(p + s + gap) / 2, (p + s - gap) / 2];
  };
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));

  test.each(['bartlett', 'parzen'] as const)('forms Σ̂⁻¹Ω̂, and gets the same eigenvalues: %s', (kernel) => {
    const { rho } = run({ ...model, kernel, weights: 'unrestricted' });
    expect(rho).toEqual(near(eigenvalues(residual(Y, X), KERNELS[kernel])));
  });

  test("gets the default weights from the small model's residuals", () => {
    const errors = residual(Y, smallX);
    const floor = eigenvalues(errors, KERNELS.bartlett);
    const rho = eigenvalues(errors, Array(horizon).fill(1)).map((value, j) => Math.max(value, floor[j]));
    expect(result.rho).toEqual(near(rho));
    const ratio = weighted(errors, KERNELS.bartlett).get(0, 0) / errors.dot(errors);
    expect(run({ ...model, varianceLags: 2 }).rho).toEqual(near(rho.map((value) => value / ratio)));
  });
});

describe('the reply', () => {
  const result = run();

  test('picks the best and middle splits, and charges for the search', () => {
    expect(result.minPValue).toBe(Math.min(...result.path.map((point) => point.pValue)));
    expect(result.path).toContainEqual({ ...result.best, pValue: result.minPValue });
    expect(result.midpoint.split).toBe(60);
    expect(result.adjustedPValue).toBeGreaterThan(result.minPValue);
    expect(result.pValue).toBe(result.adjustedPValue);
    expect(run({ trim: 0.499 }).path).toEqual([result.midpoint]);
  });

  test.each([{}, { errors: 'homoskedastic' }, { horizon: 2, from: 1905, seed: 'x' }])(
    'comes again from its resolved options: %j',
    (options) => {
      const stored = splitMining.result.parse(JSON.parse(JSON.stringify(run(options))));
      expect(run(stored.options)).toStrictEqual(stored);
    },
  );

  test.each([
    { target: 'c' },
    { base: ['c'] },
    { extra: ['b'] },
    { arLags: 1 },
    { intercept: false },
    { horizon: 2 },
    { from: 1910 },
    { to: 2010 },
    { trim: 0.3 },
    { errors: 'homoskedastic' },
    { lags: 0 },
    { weights: 'unrestricted' },
    { varianceLags: 4 },
    { B: 777 },
    { seed: 2 },
  ])('changes with %j', (options) => {
    const changed = run(options);
    expect([changed.statistic, changed.pValue]).not.toEqual([result.statistic, result.pValue]);
  });

  test.each([1e-30, 1e30])('does not change when the data is scaled by %d', (scale) => {
    const scaled = run({}, { y: y.map((v) => v * scale), a: a.map((v) => (v + 1000) / scale) });
    expect(scaled.statistic).toBeCloseTo(result.statistic, 8);
    expect(scaled.pValue).toBe(result.pValue);
  });

  test('concludes at alpha, by name', () => {
    const between = (result.minPValue + result.pValue) / 2;
    expect(run({ alpha: between }).conclusion).toMatch(/does not find.*"a".*"y".*if the search is ignored/);
    expect(run({ alpha: 0.99 }).conclusion).toMatch(/favours the model that adds "a"/);
  });

  test('draws the path of p-values', () => {
    const figure = splitMining.figure?.(result);
    expect(figure?.points).toHaveLength(result.path.length);
    expect(figure?.points).toContainEqual({ x: 60, y: result.midpoint.pValue, label: '1961' });
    expect(figure?.rules.map((rule) => rule.y)).toEqual([0.05]);
  });

  // A slope learnt in the first half only hurts in the second.
  const fading = noise.map((e, t) => e + (t <= 60 ? (a[t - 1] ?? 0) : 0));

  test.each([
    [/Setting errors to "robust"/, { horizon: 2, errors: 'homoskedastic' }, {}],
    [/only part of that/, { horizon: 2, weights: 'unrestricted' }, {}],
    [/hold only 29 that do not/, { horizon: 4 }, {}],
    [/assumes stationary/, { bootstrap: 'never' }, { a: a.map((_, t) => Math.sin(t / 10)) }],
    [/larger trim/, { trim: 0.1 }, {}],
    [/autocorrelation of "a"/, {}, { a: a.map((_, t) => Math.sin(t / 10)) }],
    [/twice as large/, {}, { y: y.map((v, t) => (t < 60 ? v : 4 * v)) }],
    [/None of the 500/, {}, { y: noise.map((e, t) => e + 3 * (a[t - 1] ?? 0)) }],
    [/Setting B /, { trim: 0.1, alpha: result.pValue }, {}],
    [/no more accurate/, { trim: 0.499, alpha: 0.999999 }, { y: fading }],
  ])('warns %s', (warning, options, columns) => {
    expect(run({ trim: 0.3, ...options }, columns).warnings.join()).toMatch(warning);
  });

  test('has no warning for well-behaved data', () => {
    expect(run({ trim: 0.3 }, { y: noise }).warnings).toEqual([]);
  });
});

describe('bad input', () => {
  const spike = a.map((_, t) => (t === 2 ? 1 : 0));

  test.each([
    [/extra: name at least one/, { extra: [] }, {}],
    [/no column "z"/, { extra: ['z'] }, {}],
    [/too few rows for trim 0.1/, { to: 1915 }, {}],
    [/trim: 0.499 leaves no split/, { trim: 0.499, from: 1902 }, {}],
    [/lags: only robust/, { errors: 'homoskedastic', lags: 2 }, {}],
    [/lags: 120 must be below/, { lags: 120 }, {}],
    [/varianceLags: 120 must be below/, { varianceLags: 120 }, {}],
    [/"a" has a gap at row 51/, {}, { a: a.map((v, t) => (t === 50 ? Number.NaN : v)) }],
    [/"a" is constant\./, {}, { a: a.map(() => 2) }],
    [/"a" is constant over the pairs from 1901/, {}, { a: a.map((v, t) => (t < 30 ? 0 : v)) }],
    [/"b" is collinear/, { extra: ['a', 'b'] }, { b: a.map((v) => 1 - 2 * v) }],
    [/forecasts "y" perfectly/, {}, { y: a.map((_, t) => 1 + 2 * (a[t - 1] ?? 0)) }],
    [/fitted exactly wherever "a"/, { intercept: false }, { a: spike }],
  ])('is refused: %s', (message, options, columns) => {
    expect(() => run(options, columns)).toThrow(InputError);
    expect(() => run(options, columns)).toThrow(message);
  });

  test('too much simulation is refused before it starts', () => {
    const long = { y: new Float64Array(10_000), a: new Float64Array(10_000) };
    expect(() => runOn(splitMining, long, { target: 'y', extra: ['a'], B: 1e6 })).toThrow(LimitError);
  });

  test('odd data gives a valid reply or an InputError', () => {
    const value = fc.oneof(fc.constantFrom(0, 1, -1), fc.double({ min: -1e40, max: 1e40, noNaN: true }));
    const column = fc
      .tuple(fc.array(value, { minLength: 40, maxLength: 40 }), fc.constantFrom(1, 1e-160, 1e-200))
      .map(([values, scale]) => values.map((v) => v * scale));
    const options = fc.record({
      extra: fc.constantFrom(['a'], ['a', 'b']),
      intercept: fc.boolean(),
      horizon: fc.integer({ min: 1, max: 3 }),
      errors: fc.constantFrom('robust', 'homoskedastic'),
    });
    let answered = 0;
    fc.assert(
      fc.property(fc.record({ y: column, a: column, b: column }), options, (data, chosen) => {
        try {
          splitMining.result.parse(
            runOn(splitMining, data, { target: 'y', trim: 0.3, B: 100, resamples: 99, ...chosen }),
          );
          answered++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { numRuns: 400 },
    );
    expect(answered).toBeGreaterThan(20);
  });
});
