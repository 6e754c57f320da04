import { describe, expect, it } from 'vitest';
import { garchSample } from '../../../bench/replicate/pitarakis/size.ts';
import { runOn } from '../../../bench/replicate/table.ts';
import { recordedIn } from '../../../src/analysis/search/recorded/index.ts';
import { nestedAccuracy } from '../../../src/stats/nested-accuracy/index.ts';
import { Random } from '../../../src/stats/random.ts';
import { longRunVariance } from '../../../src/stats/regression/long-run-variance.ts';
import { average, named, simulated, slowVariance, sum } from '../forecasts/samples.ts';

const n = 300;
const sample = garchSample(new Random('estimation'), { n, a: 0.2, b: 0.75, share: 0.1 });
const y = [...sample.y.subarray(1, n + 1)];
const data = { y, a: y.map(() => 0), b: y.map((_, t) => 0.3 * sample.x[t]) };
const run = (options: object) => runOn(nestedAccuracy, data, { ...named, lags: 6, ...options });
const squares = (forecast: number[]) => y.map((value, t) => (value - forecast[t]) ** 2);
const losses = { benchmark: squares(data.a), candidate: squares(data.b) };

const parzen = (lags: number) => (j: number) => {
  const x = j / (lags + 1);
  return x <= 0.5 ? 1 - 6 * x ** 2 + 6 * x ** 3 : 2 * (1 - x) ** 3;
};

/** In the errors' own units, with GARCH's usual coefficients a and b. */
function slowVariances(x: number[], horizon: number): number[] {
  const level = average(x);
  const path = (a: number, b: number) => {
    const h: number[] = [];
    for (const t of x.keys())
      h.push(t < horizon ? level : level * (1 - a - b) + a * x[t - horizon] + b * h[t - 1]);
    return h;
  };
  const paths = [0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.45].flatMap((a) =>
    [0.45, 0.6, 0.8, 0.9, 0.95, 0.98, 0.995].map((root) => path(a, root - a)),
  );
  const score = (h: number[]) => sum(h.map((value, t) => -Math.log(value) - x[t] / value));
  return [path(0, 0), ...paths].sort((p, q) => score(q) - score(p))[0];
}

interface Choice {
  kernel?: string;
  varianceFrom?: keyof typeof losses;
  weights?: string;
  horizon?: number;
}

function twin({ kernel, varianceFrom = 'candidate', weights, horizon = 1 }: Choice) {
  const h = weights ? slowVariances(losses[varianceFrom], horizon) : y.map(() => 1);
  const scaled = (x: number[]) => x.map((value, t) => value / h[t]);
  const large = losses.candidate.map((loss, t) => loss - (data.a[t] - data.b[t]) ** 2);
  const variance = slowVariance(scaled(losses[varianceFrom]), 6, kernel ? parzen(6) : undefined);
  const error = Math.sqrt((variance * (1 / 0.9 - 1)) / n);
  return {
    statistic: (average(scaled(losses.benchmark)) - average(scaled(large).slice(0, 270))) / error,
    // The normal quantiles at 0.95 and 0.8.
    gain: ((1.6448536269515 + 0.8416212335729) * error) / 2 / average(h.map((value) => 1 / value)),
  };
}

describe("nested-accuracy's estimate of the variance", () => {
  it.each<Choice>([
    { kernel: 'parzen' },
    { varianceFrom: 'benchmark' },
    { weights: 'garch' },
    { weights: 'garch', varianceFrom: 'benchmark', kernel: 'parzen', horizon: 3 },
  ])('matches a plain twin with %o, and reruns', (choice) => {
    const result = run(choice);
    const { statistic, gain } = twin(choice);
    expect(result.statistic).toBeCloseTo(statistic, 9);
    expect(result.statistic).not.toBeCloseTo(run({}).statistic, 3);
    expect(result.detectableGain?.point.meanSquaredError).toBeCloseTo(gain, 9);
    expect(result.detectableGain?.point.share).toBeCloseTo(gain / (average(losses.candidate) + gain), 9);
    expect(result.meanLoss).toEqual(run({}).meanLoss);
    expect(run(result.options)).toStrictEqual(result);
  });

  it.each([0, 1, 7, 40])("has Parzen's weights at %d lags", (lags) => {
    expect(longRunVariance(Float64Array.from(y), lags, 'parzen')).toBeCloseTo(
      slowVariance(y, lags, parzen(lags)),
      10,
    );
  });

  it('warns of clustered volatility, unless the weights allow for it', () => {
    expect(run({}).warnings.join()).toMatch(/Volatility clusters.*weights to "garch"/);
    expect(run({ weights: 'garch' }).warnings.join()).not.toMatch(/clusters/);
    expect(runOn(nestedAccuracy, simulated(), named).warnings.join()).not.toMatch(/clusters/);
  });

  it('refuses to take it from constant squared errors', () => {
    const steady = { ...data, y: y.map(Math.sign) };
    expect(() => runOn(nestedAccuracy, steady, { ...named, varianceFrom: 'benchmark' })).toThrow(
      /"a" are constant/,
    );
  });
});

describe('the detectable gain', () => {
  const gain = (options: object, kind: 'point' | 'average' = 'point') =>
    Number(run(options).detectableGain?.[kind].meanSquaredError);

  it('doubles without the adjustment, and follows the power and the statistic', () => {
    expect(gain({ adjusted: false }) / gain({})).toBeCloseTo(2, 12);
    expect(gain({ power: 0.95 }) / gain({ power: 0.5 })).toBeCloseTo(2, 12);
    expect(gain({}, 'average')).toBeLessThan(gain({}));
  });

  it('is absent in format 1, as are the new options', () => {
    const released = recordedIn(1, nestedAccuracy);
    const { detectableGain: _, options, ...rest } = run({});
    const { kernel: _k, varianceFrom: _v, weights: _w, power: _p, ...old } = options;
    expect(runOn(released, data, { ...named, lags: 6 })).toStrictEqual({
      ...rest,
      conclusion: expect.stringContaining('p < 0.001'),
      options: old,
    });
    expect(() => runOn(released, data, { ...named, weights: 'garch' })).toThrow(/format 2/);
  });
});
