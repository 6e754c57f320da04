import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/stats/random.ts';
import { adjust, simulateLargest, standardise } from '../../../src/stats/split-mining/limit.ts';
import { upperTail } from '../../../src/stats/split-mining/tail.ts';

const ones = (q: number) => Array.from({ length: q }, () => 1);
const shareAbove = (draws: Float64Array, x: number) => draws.filter((draw) => draw > x).length / draws.length;

function expectSameRate(rate: number, expected: number, draws: number) {
  expect(Math.abs(rate - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / draws));
}

describe('the tail of H', () => {
  const POINTS = [0, 1e-9, 0.01, 0.5, 3, 10, 60, 400, 1200];

  test.each([1.5627, 1.8701, 1.9232, 1.8545, 1.7101].map((T, i) => [i + 1, T]))(
    'with %i predictors, the 5%% critical value at the middle is %f',
    (q, T) => {
      const p = (value: number) => upperTail(standardise(value, 0.5, ones(q)), ones(q));
      expect(p(T - 0.00005)).toBeGreaterThan(0.05);
      expect(p(T + 0.00005)).toBeLessThan(0.05);
    },
  );

  test.each(POINTS)('matches the closed forms for paired weights at %f', (x) => {
    expect(upperTail(x, [1, 1]) / (Math.exp(-x / 2) / 2)).toBeCloseTo(1, 10);
    expect(upperTail(x, ones(4)) / (((4 + x) * Math.exp(-x / 2)) / 8)).toBeCloseTo(1, 10);
    const mixture = (9 * Math.exp(-x / 6) - 0.25 * Math.exp(-x)) / (2 * 8.75);
    expect(upperTail(x, [3, 3, 0.5, 0.5]) / mixture).toBeCloseTo(1, 10);
  });

  test.each(POINTS)('matches the integral of the Bessel density for one predictor at %f', (x) => {
    // The density is K₀(|x|/2)/2π, and K₀(z) = ∫exp(−z·cosh u)du.
    let sum = 0;
    for (let i = 0.5; i < 8000; i++) sum += Math.exp((-x / 2) * Math.cosh(i / 200)) / Math.cosh(i / 200);
    expect(upperTail(x, [1]) / (sum / 200 / Math.PI)).toBeCloseTo(1, 10);
  });

  test("matches Gil-Pelaez's plain inversion for 100 unequal weights", () => {
    const rho = Array.from({ length: 100 }, (_, j) => 0.5 + j / 100);
    for (const x of [-30, 1, 20, 70]) {
      let sum = 0;
      for (let s = 0.0005; s < 1; s += 0.001)
        sum += rho.reduce((term, r) => term / Math.sqrt(1 + (2 * r * s) ** 2), Math.sin(s * x) / s);
      expect(upperTail(x, rho)).toBeCloseTo(0.5 - sum / 1000 / Math.PI, 11);
    }
  });

  test('is a probability that falls as x rises, for any weights', () => {
    const weights = fc.array(fc.double({ min: 0, max: 1e4, noNaN: true }), { maxLength: 8 });
    fc.assert(
      fc.property(weights, fc.double({ min: -1e30, max: 1e30, noNaN: true }), (others, x) => {
        const [here, further] = [x, x + 0.1].map((at) => upperTail(at, [0.01, ...others]));
        expect(here).toBeLessThanOrEqual(1);
        expect(further).toBeLessThanOrEqual(here + 1e-12);
        expect(further).toBeGreaterThanOrEqual(0);
      }),
    );
  });
});

describe('the simulated paths', () => {
  const rho = [2, 0.5];

  test.each([1, 10, 19])('have the inverted law at the single split %i of 20', (split) => {
    const draws = simulateLargest({ n: 20, first: split, last: split }, rho, 50_000, new Random(split));
    for (const x of [-4, 1, 8]) expectSameRate(shareAbove(draws, x), upperTail(x, rho), draws.length);
  });

  test("agree with the sums that approximate Theorem 2's stochastic integrals", () => {
    const splits = { n: 500, first: 100, last: 400 };
    const random = new Random('integrals');
    const twin = Float64Array.from({ length: 4000 }, () => {
      const increments = new Float64Array(splits.n);
      for (const weight of rho) {
        let walk = random.normal();
        for (let t = 1; t < splits.n; t++) {
          const step = random.normal();
          increments[t] += weight * ((2 * walk * step) / t - (walk / t) ** 2);
          walk += step;
        }
      }
      let [T, largest] = [0, Number.NEGATIVE_INFINITY];
      for (let t = splits.n - 1; t >= splits.first; t--) {
        T += increments[t];
        if (t <= splits.last) largest = Math.max(largest, standardise(T, t / splits.n, rho));
      }
      return largest;
    });
    const ours = simulateLargest(splits, rho, 16_000, new Random('paths'));
    for (const x of [2, 6, 12]) expectSameRate(shareAbove(twin, x), shareAbove(ours, x), 3200);
  });
});

test('the adjusted p-value is the share that reaches H, within its known bounds', () => {
  const draws = Float64Array.from({ length: 100 }, (_, i) => i);
  const at = (H: number, minPValue: number) => adjust(draws, { H, minPValue, splits: 50 });
  expect(at(80, 0.05)).toEqual({ pValue: 0.2, monteCarloError: expect.closeTo(0.04, 12), reached: 20 });
  expect(at(80, 0.3).pValue).toBe(0.3);
  expect(at(200, 0.001)).toMatchObject({ pValue: 0.01, reached: 0 });
  expect(at(200, 1e-9).pValue).toBe(50 * 1e-9);
});
