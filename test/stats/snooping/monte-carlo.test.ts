import { expect, test } from 'vitest';
import { Random } from '../../../src/stats/random.ts';
import { longRunVariance } from '../../../src/stats/regression/long-run-variance.ts';
import { bartlettFactor, monteCarloScores } from '../../../src/stats/snooping/scoring/monte-carlo.ts';
import { standardError } from '../../../src/stats/snooping/scoring/scores.ts';
import { stepM } from '../../../src/stats/snooping/step-down.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';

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

test.each(['mean', 'sharpe'])('by %s, calibration keeps v and d, and does not depend on q', (measure) => {
  const measures = [measure];
  const { calibration, ...plain } = score([noise], { measures, calibratedFor: 0.1 });
  expect(score([noise], { measures })).toStrictEqual(plain);
  expect(score([noise], { measures, calibratedFor: 1 }).calibration).toEqual(calibration);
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
