import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { normalUpperTail } from '../../../src/stats/distributions.ts';
import { utilityOf } from '../../../src/stats/performance-fee/utilities.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { columnOf } from '../../../src/stats/testing/dataset.ts';
import { readTable } from '../../../src/tables/read.ts';
import { type Given, run, simulated } from './samples.ts';
import { slowFee, slowStandardError } from './slow-twin.ts';

const { y, x, z, rate } = simulated();
const pairsAt = (horizon: number) =>
  y.slice(horizon).map((value, t) => ({ y: value, x: [1, x[t], z[t]], rate: rate[t + horizon] }));
const common = { extra: ['x', 'z'], riskFree: 'rate' };

describe('against the slow twin', () => {
  const schemes: Given[] = [
    { scheme: 'recursive' },
    { scheme: 'rolling', split: 70 },
    { scheme: 'rolling', split: 35, horizon: 3, weightBounds: [-0.5, 1.5] },
    { scheme: 'mixed', varianceWindow: 25, horizon: 2, lags: 1 },
  ];
  const utilities: Given[] = [
    { utility: 'mean-variance' },
    { utility: 'quadratic', riskAversion: 4 },
    { utility: 'power', riskAversion: 5 },
  ];
  const cases: Given[] = [
    ...schemes.flatMap((scheme) => utilities.map((utility) => ({ ...scheme, ...utility }))),
    ...[0.5, 1].map((riskAversion): Given => ({ utility: 'power', riskAversion, weightBounds: [-2, 3] })),
  ];

  it.each(cases)('gives the fee and its standard error with %j', (given) => {
    const { fee, asymptotic, options, statistic, pValue } = run({ ...common, ...given });
    const setup = { ...options, split: Number(options.split), lags: given.lags ?? 4 };
    const pairs = pairsAt(options.horizon);
    expect(fee / slowFee(pairs, setup)).toBeCloseTo(1, 8);
    expect(asymptotic.standardError / slowStandardError(pairs, setup)).toBeCloseTo(1, 5);
    expect(statistic).toBe(fee / asymptotic.standardError);
    expect(pValue).toBe(normalUpperTail(statistic));
  });

  it('resamples whole pairs and centres on the mean of the draws', () => {
    const { fee, bootstrap, options } = run({ ...common, scheme: 'rolling', split: 90, B: 100, seed: 7 });
    const pairs = pairsAt(1);
    const n = pairs.length;
    const { blocks, offsets } = drawResamples({ n, B: 100, q: n ** -0.6, rng: 'seedrandom', seed: 7 });
    const drawn = [];
    for (let block = 0; block < offsets[100]; block++)
      for (let step = 0; step < blocks[2 * block + 1]; step++)
        drawn.push(pairs[(blocks[2 * block] + step) % n]);
    const fees = [];
    for (let draw = 0; draw < 100; draw++)
      fees.push(slowFee(drawn.slice(draw * n, (draw + 1) * n), { ...options, split: 90, lags: 4 }));
    const centre = fees.reduce((total, each) => total + each) / 100;
    expect(bootstrap.pValue).toBe((1 + fees.filter((each) => each - centre >= fee).length) / 101);
  });
});

describe('utilities', () => {
  const returns = Float64Array.from(y, (value) => 1 + value);

  it.each(['mean-variance', 'quadratic', 'power'] as const)('%s prices a sure gain at its size', (name) => {
    for (const gamma of [0.01, 1, 1 + 1e-12, 3, name === 'power' ? 100 : 10]) {
      for (const gain of [0, 0.02, -0.3]) {
        const fee = utilityOf(name, gamma).fee(
          returns,
          returns.map((R) => R + gain),
        );
        expect(fee).toBeCloseTo(gain, 12);
      }
    }
  });

  it('finds a power fee close to ruin, and refuses one beyond it', () => {
    const [sure, risky] = [Float64Array.of(1, 1), Float64Array.of(0.1, 100)];
    const fee = utilityOf('power', 1).fee(sure, risky);
    expect((0.1 - fee) * (100 - fee)).toBeCloseTo(1, 10);
    expect(() => utilityOf('power', 0.5).fee(sure, risky)).toThrow(/without ruining/);
  });

  it('refuses a quadratic fee that has no root, or lies past satiation', () => {
    const { fee } = utilityOf('quadratic', 3);
    expect(() => fee(Float64Array.of(1, 1), Float64Array.of(0, 2))).toThrow(/no fee/);
    expect(() => fee(Float64Array.of(1, 1), Float64Array.of(1.5, 1.5))).toThrow(/no fee/);
  });
});

const GOYAL_WELCH = '../shared/data/goyal_welch_monthly_2018.csv';

describe.skipIf(!existsSync(GOYAL_WELCH))("Goyal and Welch's data", () => {
  it.each([
    ['tbl', [-0.000257847899, 0.001159005868, -0.000374155504]],
    ['ntis', [-0.012430059052, 0.000061731691, -0.000658628151]],
  ])('gives the fees for %s that NumPy gives', async (name, fees) => {
    const table = await readTable(readFileSync(GOYAL_WELCH));
    const rate = columnOf(table, 'Rfree');
    const y = columnOf(table, 'CRSP_SPvw').map((value, t) => Math.log1p(value) - Math.log1p(rate[t]));
    const sample = { riskFree: 'rate', from: 192701, to: 201112, split: 196501 };
    const settings: Given[] = [{ scheme: 'mixed' }, { scheme: 'mixed', weightBounds: [-0.5, 1.5] }, {}];
    for (const [i, given] of settings.entries()) {
      const result = run(
        { ...sample, ...given },
        { y, rate, x: columnOf(table, name) },
        table.periods?.slice(),
      );
      expect(result.fee).toBeCloseTo(fees[i], 12);
      expect(result.scored.n).toBe(564);
    }
  });
});
