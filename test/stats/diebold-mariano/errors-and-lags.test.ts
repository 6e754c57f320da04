import { describe, expect, it } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { recordedIn } from '../../../src/analysis/search/recorded/index.ts';
import { dieboldMariano } from '../../../src/stats/diebold-mariano/index.ts';
import { average, named, simulated, sum } from '../forecasts/samples.ts';

const data = simulated(400);

describe('diebold-mariano in the error form', () => {
  const [e1, e2] = [data.a, data.b].map((forecast) => data.y.map((value, t) => value - forecast[t]));
  const errors = { benchmarkError: 'e1', candidateError: 'e2' };
  const run = (options: object) =>
    runOn(dieboldMariano, { e1, e2, zero: e1.map(() => 0) }, { ...errors, ...options });

  it.each([{}, { loss: 'absolute', horizon: 3 }, { loss: 'pinball', quantile: 0.9 }] as const)(
    'equals the forecast form with %o, and reruns',
    (options) => {
      const result = run(options);
      expect(result.statistic).toBeCloseTo(
        runOn(dieboldMariano, data, { ...named, ...options }).statistic,
        10,
      );
      expect(run(result.options)).toStrictEqual(result);
    },
  );

  it.each([
    [{ loss: 'qlike' }, /qlike cannot be found from errors/],
    [{ loss: 'direction' }, /direction cannot be found from errors/],
    [{ candidateError: undefined }, /candidateError is missing/],
    [{ actual: 'e1' }, /Use one form/],
    [{ candidateError: 'zero' }, /perfect fit: every error in "zero"/],
    [{ horizon: 400, lags: 'auto' }, /horizon: 400.*needs many forecast origins/],
  ])('refuses %o', (options, message) => {
    expect(() => run(options)).toThrow(message);
  });

  it('is not in format 1', () => {
    expect(() => runOn(recordedIn(1, dieboldMariano), { e1, e2 }, errors)).toThrow(/format 2/);
  });
});

describe("diebold-mariano's automatic lags", () => {
  const filtered = (root: number) =>
    data.z.map((_, t) => sum(data.z.slice(0, t + 1).map((z, s) => z * root ** (t - s))));
  const run = (a: number[], options: object) =>
    runOn(dieboldMariano, { a, b: a.map(() => 0) }, { benchmarkLoss: 'a', candidateLoss: 'b', ...options });

  function twin(d: number[], variance: string, horizon: number) {
    const x = d.map((value) => value - average(d));
    const rho = (j: number) =>
      sum(x.slice(j).map((value, t) => value * x[t])) / sum(x.map((value) => value ** 2));
    const r = Math.min(rho(1), 0.97);
    const plugIn =
      variance === 'acf'
        ? Math.round(0.6611 * ((400 * 4 * r ** 2) / (1 - r) ** 4) ** (1 / 5))
        : Math.floor(1.1447 * ((400 * 4 * r ** 2) / ((1 - r) ** 2 * (1 + r) ** 2)) ** (1 / 3));
    const error = (lags: number) =>
      Math.sqrt((1 + 2 * sum(Array.from({ length: lags }, (_, j) => rho(j + 1) ** 2))) / 400);
    let lags = Math.max(horizon - 1, Math.min(plugIn, 40));
    while (lags < 40 && rho(lags + 1) > 2 * error(lags)) lags++;
    return lags;
  }

  const slowUnderNoise = filtered(0.97).map((value, t) => value + 5 * data.x[t]);

  it.each([
    ['acf', 1, filtered(0.5)],
    ['bartlett', 1, filtered(0.5)],
    ['acf', 1, filtered(1)],
    ['acf', 1, slowUnderNoise],
    ['acf', 50, data.z],
  ])('match a plain twin, and resolve to a number: %s, horizon %d', (variance, horizon, d) => {
    const result = run(d, { lags: 'auto', variance, horizon });
    expect(result).toStrictEqual(run(d, { lags: twin(d, variance, horizon), variance, horizon }));
  });

  it('are asked for when the losses are autocorrelated', () => {
    expect(run(filtered(0.5), {}).warnings.join()).toMatch(/autocorrelated at lag 1.*lags to "auto"/);
    expect(run(filtered(0.5), { lags: 'auto' }).warnings.join()).not.toMatch(/autocorrelated/);
  });

  it('come with a warning when the losses are too persistent for them', () => {
    expect(run(filtered(0.97), { lags: 'auto' }).warnings.join()).toMatch(/400 rows are worth about/);
    expect(run(filtered(0.5), { lags: 'auto' }).warnings.join()).not.toMatch(/worth about/);
  });

  it('leave a tie a tie', () => {
    expect(run(Array(20).fill(0), { lags: 'auto' })).toMatchObject({ pValue: 1, options: { lags: 0 } });
  });
});
