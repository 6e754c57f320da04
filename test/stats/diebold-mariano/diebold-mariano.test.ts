import { describe, expect, it } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { dieboldMariano } from '../../../src/stats/diebold-mariano/index.ts';
import { normalUpperTail, studentUpperTail } from '../../../src/stats/distributions.ts';
import { average, euroForecasts, hasRates, named, simulated, slowVariance } from '../forecasts/samples.ts';

const data = simulated();
const { y, a, b } = data;
const ready = { benchmarkLoss: 'a', candidateLoss: 'b' };
const LOSSES = {
  squared: (value: number, forecast: number) => (value - forecast) ** 2,
  absolute: (value: number, forecast: number) => Math.abs(value - forecast),
  direction: (value: number, forecast: number) => (value * forecast > 0 ? 0 : 1),
};

describe('diebold-mariano', () => {
  it.skipIf(!hasRates)("matches R's forecast::dm.test on the euro", async () => {
    const euro = await euroForecasts();
    const run = (options: object) =>
      runOn(dieboldMariano, euro, { ...named, alternative: 'greater', ...options });
    expect(run({}).statistic).toBeCloseTo(1.35341663565, 8);
    expect(run({}).pValue).toBeCloseTo(0.088015404, 9);
    expect(run({ horizon: 5 }).statistic).toBeCloseTo(1.3294264843, 8);
    expect(run({ horizon: 5, variance: 'bartlett' }).statistic).toBeCloseTo(1.33196825545, 8);
  });

  it.each([
    ['squared', 1, 'acf', undefined],
    ['absolute', 4, 'acf', undefined],
    ['direction', 4, 'bartlett', undefined],
    ['squared', 2, 'bartlett', 6],
  ] as const)('matches a plain twin: %s loss, horizon %d, %s, lags %s', (loss, h, variance, lags) => {
    const [first, second] = [a, b].map((forecast) => y.map((value, t) => LOSSES[loss](value, forecast[t])));
    const d = first.map((value, t) => value - second[t]);
    const longRun = slowVariance(d, lags ?? h - 1, variance === 'acf' ? () => 1 : undefined);
    const twin = (average(d) / Math.sqrt(longRun / 120)) * (Math.sqrt((120 - h) * (121 - h)) / 120);
    const options = { horizon: h, variance, lags };
    const result = runOn(dieboldMariano, data, { ...named, ...options, loss });
    expect(result.statistic).toBeCloseTo(twin, 10);
    expect(result.meanLoss.candidate).toBeCloseTo(average(second), 12);
    expect(runOn(dieboldMariano, { a: first, b: second }, { ...ready, ...options }).statistic).toBeCloseTo(
      twin,
      10,
    );
  });

  it('is the paired t-test at horizon 1, in each direction', () => {
    // d = (1, 2, 6) has t = 3/√(7/3), and with 2 degrees of freedom the tail is ½ − t/(2√(2 + t²)).
    const t = 3 / Math.sqrt(7 / 3);
    const tail = 0.5 - t / (2 * Math.sqrt(2 + t * t));
    for (const [alternative, p] of [
      ['greater', tail],
      ['less', 1 - tail],
      ['two-sided', 2 * tail],
    ] as const)
      expect(
        runOn(dieboldMariano, { a: [2, 3, 7], b: [1, 1, 1] }, { ...ready, alternative }).pValue,
      ).toBeCloseTo(p, 12);
  });

  it('favours the benchmark when that is better', () => {
    const result = runOn(dieboldMariano, { y, a: b, b: a }, named);
    expect(result.statistic).toBeLessThan(0);
    expect(result.conclusion).toMatch(/favours "a"/);
  });

  it.each([{ horizon: 2 }, { lags: 39 }])(
    'turns to Bartlett weights when the estimate is not positive: %o',
    (options) => {
      const swinging = { a: y.slice(0, 40).map((value, t) => 5 * (t % 2) + value), b: Array(40).fill(2) };
      const result = runOn(dieboldMariano, swinging, { ...ready, ...options });
      const bartlett = runOn(dieboldMariano, swinging, { ...ready, ...options, variance: 'bartlett' });
      expect(result).toMatchObject({ statistic: bartlett.statistic, varianceUsed: 'bartlett', options });
      expect(result.warnings[0]).toMatch(/Bartlett weights were used/);
    },
  );

  it('warns of too few lags, and refuses a loss for ready losses', () => {
    expect(runOn(dieboldMariano, data, { ...named, horizon: 4, lags: 1 }).warnings[0]).toMatch(
      /overlap for 3 lags/,
    );
    expect(() => runOn(dieboldMariano, data, { ...ready, loss: 'squared' })).toThrow(
      /no use with ready losses/,
    );
  });
});

describe("Student's tail", () => {
  it.each([-40, -1.5, 0, 1e-9, 0.7, 1, 2, 6])(
    "is Cauchy's at one degree of freedom, and nears the normal: t = %d",
    (t) => {
      expect(studentUpperTail(t, 1)).toBeCloseTo(0.5 - Math.atan(t) / Math.PI, 13);
      expect(studentUpperTail(t, 1e7)).toBeCloseTo(normalUpperTail(t), 7);
    },
  );

  it('falls to 0 without failing', () => {
    for (const degrees of [2, 30, 170, 340, 5000, 1e6]) {
      const tails = Array.from({ length: 400 }, (_, i) => studentUpperTail(1.1 ** i, degrees));
      expect(tails.every((tail, i) => tail >= 0 && tail <= (tails[i - 1] ?? 0.5))).toBe(true);
    }
  });
});
