import { expect, test } from 'vitest';
import { Random } from '../../../src/stats/random.ts';
import { longRunVariance } from '../../../src/stats/regression/long-run-variance.ts';
import { bartlettFactor, monteCarloScores } from '../../../src/stats/snooping/scoring/monte-carlo.ts';
import { standardError } from '../../../src/stats/snooping/scoring/scores.ts';
import { stepM } from '../../../src/stats/snooping/step-down.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { average, sum } from '../forecasts/samples.ts';

const n = 40;
const settings = { B: 500, lags: 4, seed: 1 };
const noise = new Random('monte-carlo').normals(n);
const score = (series, options) =>
  monteCarloScores(defineStudy({ input: 'performance', n, ...options }), series, settings);

test.each([0, 4, n - 1])('with %d lags, the factor undoes the bias of the Newey-West variance', (lags) => {
  // The estimate is a quadratic form, so on white noise its expectation is its sum over the unit vectors.
  const unitVectors = Array.from({ length: n }, (_, t) => new Float64Array(n).with(t, 1));
  const expectation = unitVectors.reduce((sum, x) => sum + longRunVariance(x, lags), 0);
  expect(bartlettFactor(n, lags) ** 2 * expectation).toBeCloseTo(1, 12);
});

test.each([{ measures: ['mean'] }, { measures: ['sharpe'], earlier: { sharpeByInfluence: true } }])(
  'with %j, calibration keeps v and d, and does not depend on q',
  (options) => {
    const { calibration, ...plain } = score([noise], { ...options, calibratedFor: 0.1 });
    expect(score([noise], options)).toStrictEqual(plain);
    expect(score([noise], { ...options, calibratedFor: 1 }).calibration).toEqual(calibration);
  },
);

/** Each draw weights the periods, and the moments are weighted means. */
function slowRatioScore(model: Float64Array, benchmark: Float64Array) {
  const { B, lags, seed } = settings;
  const random = new Random(seed);
  const weights = Array.from({ length: B }, () => {
    const shocks = [...random.normals(n + lags)];
    const sums = [...model.keys()].map((t) => sum(shocks.slice(t, t + lags + 1)) / Math.sqrt(lags + 1));
    return sums.map((x) => (1 + x - average(sums)) / n);
  });
  const even = [...model].map(() => 1 / n);
  const moments = (x, by: number[]) => {
    const mean = sum(by.map((weight, t) => weight * x[t]));
    return { mean, variance: sum(by.map((weight, t) => weight * (x[t] - mean) ** 2)) };
  };
  const [a, b] = [model, benchmark].map((h) => {
    const varies = h.some((x) => x !== h[0]);
    const x = h.map((value) => (varies ? value / Math.sqrt(moments(h, even).variance) : 0));
    const deviation = (by) => (varies ? Math.sqrt(Math.max(moments(x, by).variance, 1 / 4)) : 1);
    return { varies, x, deviation, ratio: (by) => moments(x, by).mean / deviation(by) };
  });
  const gain = (by) => Math.sqrt(n) * (a.ratio(by) - b.ratio(by));
  const gap = a.x.map((x, t) => x - b.x[t]);
  const S = (by) =>
    a.varies && b.varies
      ? (moments(gap, by).variance - (a.deviation(by) - b.deviation(by)) ** 2) /
        (a.deviation(by) * b.deviation(by))
      : Number(a.varies || b.varies);
  const d = weights.map((by) => gain(by) - gain(even));
  const kappa = Math.max(bartlettFactor(n, lags), Math.sqrt(S(even) / average(d.map((x) => x * x))));
  const w = weights.map((by, i) => (kappa * d[i]) / Math.sqrt(Math.max(S(by), S(even) / 4)));
  return [gain(even), kappa, Math.sqrt(S(even)), ...d, ...w];
}

const skewed = noise.map(Math.exp);
const market = new Random('market').normals(n).map((x, t) => x + noise[t]);
const flat = new Float64Array(n).fill(0.1);
const bySharpe = { measures: ['sharpe'], calibratedFor: 0.1 };

test.each([
  ['a series against a market', skewed, market],
  ['a series against a constant', skewed, flat],
  ['a constant against a market', flat, market],
])('calibrated by Sharpe ratio, %s matches the slow twin', (_name, model, benchmark) => {
  const { v, d, calibration } = score([noise, model], { ...bySharpe, benchmark });
  const { kappa, deviation, w } = calibration;
  const figures = [v[1], kappa[1], deviation[1], ...d.subarray(settings.B), ...w.subarray(settings.B)];
  expect(figures).toEqual(slowRatioScore(model, benchmark).map((x) => expect.closeTo(x, 8)));
});

test('by Sharpe ratio, a levered benchmark has no part in the studentized figures, nor a constant against another', () => {
  const copies = [market, market.map((x) => 3 * x)];
  expect(stepM(score(copies, { ...bySharpe, benchmark: market }))).toEqual([null, null]);
  expect(stepM(score([flat], bySharpe))).toEqual([null]);
});

test('draws are widened by the factor, or to the spread of independent periods if that is more', () => {
  const [persistent, alternating] = [noise.toSorted(), noise.map((_, t) => (t % 2 ? 1 : -1))];
  const { d, calibration } = score([persistent, alternating], { calibratedFor: 0.1 });
  expect(calibration.kappa[0]).toBe(bartlettFactor(n, settings.lags));
  expect(calibration.kappa[1] * standardError(d.subarray(settings.B))).toBeCloseTo(1, 12);
});

test('rare large losses lengthen the upper tail of the studentized draws, as they do that of t', () => {
  const { w } = score([noise.map((x) => -Math.exp(x))], { calibratedFor: 0.1 }).calibration;
  const beyond = (sign) => w.filter((x) => sign * x > 2.5).length;
  expect(beyond(1)).toBeGreaterThan(2 * beyond(-1));
});

test('a constant has no part in the studentized figures', () => {
  const constants = [0, 0.1].map((value) => new Float64Array(n).fill(value));
  expect(stepM(score(constants, { calibratedFor: 0.1 }))).toEqual([null, null]);
});
