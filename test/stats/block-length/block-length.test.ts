import { expect, test } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { blockLength } from '../../../src/stats/block-length/index.ts';
import { optimalBlockLengths } from '../../../src/stats/block-length/politis-white.ts';
import { sample, seededNormal } from '../../support/random.ts';

function autoregression(rho, n, normal) {
  let x = 0;
  return sample(n, () => (x = rho * x + normal()));
}

test.each([0.7, 0.4])('averages near the theoretical optimum for an AR(1) at %f', (rho) => {
  const [n, runs, normal] = [5000, 40, seededNormal(rho)];
  const theory = Math.cbrt(n * ((2 * rho) / (1 - rho * rho)) ** 2);
  const estimates = Array.from({ length: runs }, () => optimalBlockLengths(autoregression(rho, n, normal)));
  // Cutting the autocorrelations off biases the estimate down a little.
  expect(
    Math.abs(estimates.reduce((sum, each) => sum + each.stationary, 0) / runs / theory - 1),
  ).toBeLessThan(0.12);
  expect(estimates[0].circular / estimates[0].stationary).toBeCloseTo(Math.cbrt(1.5), 12);
});

test('is bounded on constant, short, alternating and trending series', () => {
  expect(runOn(blockLength, { x: Array(50).fill(0.1) }, {})).toMatchObject({
    q: 1,
    warnings: expect.arrayContaining([expect.stringContaining('constant')]),
  });
  for (const x of [
    [1, 2, 1, 3, 1, 2, 5, 1],
    sample(
      200,
      (
        (t) => () =>
          (-1) ** t++
      )(0),
    ),
    [...Array(300).keys()],
  ]) {
    const { blockLength: length } = runOn(blockLength, { x }, {});
    expect(length >= 1 && length <= Math.ceil(x.length / 3)).toBe(true);
  }
});

test('column and benchmark choose what is measured', () => {
  const normal = seededNormal('options');
  const slow = autoregression(0.9, 2000, normal);
  const data = { slow, model: slow.map((x) => x + normal()) };
  expect(runOn(blockLength, data, { column: 'model' }).blockLength).toBeGreaterThan(20);
  expect(runOn(blockLength, data, { benchmark: 'slow' })).toMatchObject({
    series: [{ name: 'model' }],
    blockLength: expect.toSatisfy((x) => x < 4),
  });
});
