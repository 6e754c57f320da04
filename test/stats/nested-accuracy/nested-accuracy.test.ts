import { describe, expect, it } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { clarkWest } from '../../../src/stats/clark-west/index.ts';
import { dieboldMariano } from '../../../src/stats/diebold-mariano/index.ts';
import { nestedAccuracy } from '../../../src/stats/nested-accuracy/index.ts';
import {
  average,
  euroForecasts,
  exchangeRate,
  hasRates,
  named,
  randomWalk,
  simulated,
  slowVariance,
  sum,
} from '../forecasts/samples.ts';

const data = simulated(123);
const run = (options: object, columns: Record<string, ArrayLike<number>> = data) =>
  runOn(nestedAccuracy, columns, { ...named, ...options });

/** The variance of the mean of W(λ)/λ over λ from τ to 1, less W(λ₂)/λ₂, by summing covariances on a grid. */
function gridVariance(tau: number, lambda2: number) {
  const grid = Array.from({ length: 300 }, (_, i) => tau + ((1 - tau) * (i + 0.5)) / 300);
  const withGrid = (s: number) => average(grid.map((t) => 1 / Math.max(s, t)));
  return average(grid.map(withGrid)) - 2 * withGrid(lambda2) + 1 / lambda2;
}

function twin({ lambda1 = 1, lambda2 = 0.9, tau0 = 0.8, averageLambda2 = 0.9, adjusted = true, lags = 5 }) {
  const n = 123;
  const [e1, e2] = [data.a, data.b].map((forecast) => data.y.map((value, t) => value - forecast[t]));
  const small = e1.map((e) => e * e);
  const large = e2.map((e, t) => e * e - (adjusted ? (e1[t] - e) ** 2 : 0));
  const sigma = Math.sqrt(
    slowVariance(
      e2.map((e) => e * e),
      lags,
    ),
  );
  const Z = (l1: number, l2: number) =>
    ((n / l1) * (sum(small.slice(0, l1)) - (l1 / l2) * sum(large.slice(0, l2)))) / Math.sqrt(n) / sigma;
  const lengths = small.map((_, t) => t + 1).slice(Math.round(n * tau0));
  return {
    point:
      Z(Math.round(n * lambda1), Math.round(n * lambda2)) / Math.sqrt(Math.abs(1 / lambda1 - 1 / lambda2)),
    average:
      average(lengths.map((l1) => Z(l1, Math.round(n * averageLambda2)))) /
      Math.sqrt(gridVariance(tau0, averageLambda2)),
  };
}

describe('nested-accuracy', () => {
  it.each([
    [{}, {}],
    [{ lambda1: 0.7 }, {}],
    [{ lambda2: 0.6 }, { averageLambda2: 0.6 }],
    [{ tau0: 0.5 }, { averageLambda2: 0.75 }],
    [{ averageLambda2: 1 }, {}],
    [{ adjusted: false }, {}],
    [{ lags: 0 }, {}],
  ])('matches a plain twin with %o', (options, implied) => {
    const result = run(options);
    const expected = twin({ ...options, ...implied });
    expect(result.point.statistic).toBeCloseTo(expected.point, 10);
    expect(result.average.statistic / expected.average).toBeCloseTo(1, 4);
    expect(result).toMatchObject({ ...result.point, options: { ...options, ...implied } });
  });

  it('sets the two older tests beside its own', () => {
    const result = run({ lags: 3, horizon: 2 });
    const same = { ...named, lags: 3, horizon: 2 };
    expect(runOn(clarkWest, data, same)).toMatchObject(result.clarkWest);
    expect(
      runOn(dieboldMariano, data, { ...same, variance: 'bartlett', alternative: 'greater' }),
    ).toMatchObject(result.dieboldMariano);
    expect(result.warnings.join()).toMatch(/one row ahead, and the horizon is 2/);
  });

  it('warns of drift in either direction, and only then', () => {
    const zero = data.y.map(() => 0);
    const ending = (factor: number) => ({
      y: data.z.map((z, t) => (t > 110 ? factor * Math.sign(z) : Math.sign(z) + 0.1 * z)),
      a: zero,
      b: zero,
    });
    const rising = run({}, ending(3));
    expect(rising.drift.point.statistic).toBeCloseTo(rising.point.statistic, 10);
    expect(rising.warnings[0]).toMatch(/drifts.*can reject whichever/);
    expect(rising.conclusion).toMatch(/drift alone/);
    expect(run({}, ending(0.1)).warnings[0]).toMatch(/drifts.*may hide a real gain/);
    const steady = run({}, { ...data, y: data.y.map(Math.sign), a: zero });
    expect(steady.drift.point.pValue).toBe(0.5);
    expect(steady.warnings.join()).not.toMatch(/drifts/);
  });

  it.each([
    [{ lambda2: 1 }, /select the same 123 forecasts/],
    [{ lambda1: 0.901 }, /select the same 111 forecasts/],
    [{ lambda2: 0.01 }, /lambda2: 0.01 keeps fewer/],
    [{ tau0: 0.99 }, /tau0: 0.99 leaves fewer/],
  ])('refuses %o', (options, message) => {
    expect(() => run(options)).toThrow(message);
  });
});

describe.skipIf(!hasRates)('nested-accuracy on exchange rates', () => {
  it("matches the author's R package on the euro", async () => {
    const result = runOn(nestedAccuracy, await exchangeRate('DEXUSEU'), randomWalk);
    expect(result).toMatchObject({ sample: { n: 5655 }, options: { split: 2828, lags: 16 } });
    expect(result.point.statistic).toBeCloseTo(-2.7267257212745, 9);
    expect(result.average.statistic).toBeCloseTo(-0.276458430609, 9);
  });

  it('rejects for two identical forecasts of the euro, and warns', async () => {
    const { y, a } = await euroForecasts();
    const result = run({ averageLambda2: 1 }, { y, a, b: a });
    expect(result.average.pValue).toBeCloseTo(0.001, 3);
    expect(result.warnings.join()).toMatch(/average statistic is [\d.]+ \(p = 0\.000\d\d\)/);
  });

  it.each([
    ['DEXUSEU', [1, 1, 1, 0.997, 0.64, 0.471]],
    ['DEXUSUK', [0.36, 0.219, 0.731, 0.814, 0.957, 0.695]],
    ['DEXCAUS', [0.997, 0.862, 0.989, 0.945, 0.954, 0.374]],
  ])("gives Table 9's p-values for %s", async (series, printed) => {
    const rates = await exchangeRate(series);
    const test = (options: object) => runOn(nestedAccuracy, rates, { ...randomWalk, lags: 4, ...options });
    const ours = [
      ...[0.8, 0.85, 0.9, 0.95].map((lambda2) => test({ lambda2 }).point.pValue),
      ...[0.8, 0.9].map((tau0) => test({ tau0 }).average.pValue),
    ];
    for (const [i, p] of ours.entries()) expect(Math.abs(p - printed[i])).toBeLessThan(0.02);
  });
});
