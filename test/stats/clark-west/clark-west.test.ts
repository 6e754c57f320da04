import { describe, expect, it } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { clarkWest } from '../../../src/stats/clark-west/index.ts';
import { normalUpperTail } from '../../../src/stats/distributions.ts';
import { average, named, simulated, slowVariance } from '../forecasts/samples.ts';

const data = simulated();
const { y, a, b } = data;
const small = y.map((value, t) => (value - a[t]) ** 2);
const adjusted = y.map((value, t) => (value - b[t]) ** 2 - (a[t] - b[t]) ** 2);
const f = small.map((value, t) => value - adjusted[t]);

describe('clark-west', () => {
  it.each([
    [{}, 5],
    [{ lags: 0 }, 0],
    [{ horizon: 9 }, 8],
  ])('matches a plain twin with %o', (options, lags) => {
    const result = runOn(clarkWest, data, { ...named, ...options });
    const twin = average(f) / Math.sqrt(slowVariance(f, lags) / 120);
    expect(result.statistic).toBeCloseTo(twin, 10);
    expect(result.pValue / normalUpperTail(twin)).toBeCloseTo(1, 8);
    expect(result.adjustedDifference).toBeCloseTo(average(f), 12);
    expect(result.options.lags).toBe(lags);
  });

  it('takes ready losses as adjusted, and says so', () => {
    const result = runOn(
      clarkWest,
      { small, adjusted },
      { benchmarkLoss: 'small', candidateLoss: 'adjusted' },
    );
    expect(result.statistic).toBeCloseTo(runOn(clarkWest, data, named).statistic, 10);
    expect(result.warnings[0]).toMatch(/adjustment cannot be made from losses/);
  });

  it('warns when it rejects for forecasts that did worse', () => {
    const result = runOn(clarkWest, { y, a, b: b.map((value) => 5 * value) }, named);
    expect(result.pValue).toBeLessThan(0.05);
    expect(result.warnings.join()).toMatch(/"b" were no more accurate/);
    expect(runOn(clarkWest, data, named).warnings.join()).not.toMatch(/no more accurate/);
  });
});
