import { describe, expect, test } from 'vitest';
import { deflatedSharpe, overfitting } from '../../sdk/stats.ts';
import { expectedMaximum, probabilityAbove } from '../../src/analysis/search/deflated-sharpe/statistic.ts';
import { normalCdf } from '../../src/stats/distributions.ts';
import { noise } from '../support/models.ts';

const table = (models, n, seed): Record<string, number[]> =>
  Object.fromEntries(
    noise(models, n, seed).map(({ values }, k) => [`m${k}`, values.map((x) => x * (1 + k))]),
  );
const input = 'performance';
const mean = (x) => x.reduce((sum, value) => sum + value, 0) / x.length;
const moment = (x, power) => mean(x.map((value) => (value - mean(x)) ** power));
const sharpe = (x) => mean(x) / Math.sqrt(moment(x, 2));

describe('deflated-sharpe', () => {
  const data = table(10, 120, 'deflated');

  test("gives the figures of Bailey and López de Prado's example", () => {
    const threshold = expectedMaximum(100, 0.5 / 250);
    expect(threshold).toBeCloseTo(0.1132, 4);
    const best = { sharpe: 2.5 / Math.sqrt(250), skewness: -3, kurtosis: 10 };
    expect(probabilityAbove(threshold, best, 1250)).toBeCloseTo(0.9004, 4);
  });

  test('agrees with the formula written plainly', () => {
    const ratios = Object.values(data).map(sharpe);
    const ratio = Math.max(...ratios);
    const x = Object.values(data)[ratios.indexOf(ratio)];
    // The normal quantiles at 1 − 1/10 and 1 − 1/(10e).
    const threshold =
      Math.sqrt((moment(ratios, 2) * 10) / 9) * (0.4227843 * 1.2815516 + 0.5772157 * 1.7892418);
    const [skewness, kurtosis] = [3, 4].map((power) => moment(x, power) / moment(x, 2) ** (power / 2));
    const error = Math.sqrt((1 - skewness * ratio + ((kurtosis - 1) / 4) * ratio ** 2) / 119);
    expect(deflatedSharpe({ data, input }).probability).toBeCloseTo(
      normalCdf((ratio - threshold) / error),
      6,
    );
  });

  test('more trials lower it, and one trial leaves it undeflated', () => {
    const [one, ten, many] = [1, 10, 1000].map((trials) => deflatedSharpe({ data, input, trials }));
    expect(one.probability).toBe(one.undeflated);
    expect(ten.probability).toBeLessThan(one.probability);
    expect(many.probability).toBeLessThan(ten.probability);
  });

  test('takes off the benchmark, or else the risk-free rate', () => {
    const { m0, m1 } = data;
    const best = (request) => deflatedSharpe({ input, ...request }).best.sharpe;
    expect(best({ data: { m0, m1 }, benchmark: 'm1' })).toBeCloseTo(sharpe(m0.map((x, t) => x - m1[t])), 12);
    expect(best({ data: { m0 }, riskFree: 0.001 })).toBeCloseTo(sharpe(m0.map((x) => x - 0.001)), 12);
  });

  test('a constant model is only a trial', () => {
    const flat = data.m0.map(() => 0.01);
    const result = deflatedSharpe({ data: { ...data, flat }, input });
    expect(result.probability).toBe(deflatedSharpe({ data, input, trials: 11 }).probability);
    expect(result.warnings.join()).toContain('"flat": no variation');
    expect(() => deflatedSharpe({ data: { flat }, input })).toThrow('none has a Sharpe ratio');
  });
});

describe('overfitting', () => {
  const data = table(9, 63, 'overfitting');

  function plainly(blocks, score) {
    const series = Object.values(data).map((x) => x.slice(x.length % blocks));
    const length = series[0].length / blocks;
    const outcomes: number[][] = [];
    for (let bits = 0; bits < 2 ** blocks; bits++) {
      if (bits.toString(2).replaceAll('0', '').length !== blocks / 2) continue;
      const [outside, inside] = [0, 1].map((side) =>
        series.map((x) => score(x.filter((_, t) => ((bits >> Math.floor(t / length)) & 1) === side))),
      );
      const own = outside[inside.indexOf(Math.max(...inside))];
      const rank = outside.filter((other) => other <= own).length / (series.length + 1);
      outcomes.push([Number(Math.log(rank / (1 - rank)) <= 0), Number(own <= 0)]);
    }
    const [probability, probabilityOfLoss] = [0, 1].map((k) => mean(outcomes.map((each) => each[k])));
    return { probability, probabilityOfLoss, splits: outcomes.length };
  }

  test.each([2, 6, 10])('agrees with rescoring every half of %i blocks', (blocks) => {
    expect(overfitting({ data, input, blocks })).toMatchObject(plainly(blocks, mean));
    expect(overfitting({ data, input, blocks, measure: 'sharpe' })).toMatchObject(plainly(blocks, sharpe));
  });

  test('is 0 for a model that is always ahead, and 1 for models that trade places', () => {
    const ahead = overfitting({ data: { ...data, good: data.m0.map((x) => x + 100) }, input });
    expect(ahead).toMatchObject({ probability: 0, splits: 12870, winners: [{ name: 'good', share: 1 }] });
    const centred = Object.entries(table(10, 64, 'centred')).map(([name, x]) => [
      name,
      x.map((v) => v - mean(x)),
    ]);
    expect(overfitting({ data: Object.fromEntries(centred), input }).probability).toBe(1);
  });

  test('warns of ties, and refuses what cannot be split or ranked', () => {
    const { m0 } = data;
    expect(overfitting({ data: { m0, copy: m0 }, input }).warnings.join()).toContain('exactly at the median');
    expect(() => overfitting({ data: { m0 }, input })).toThrow('at least 2');
    expect(() => overfitting({ data, input, blocks: 7 })).toThrow('even');
    expect(() => overfitting({ data: table(3, 30, 'short'), input })).toThrow('at least 32 rows');
  });
});
