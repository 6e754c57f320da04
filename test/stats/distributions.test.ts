import { expect, test } from 'vitest';
import { normalCdf, normalUpperTail } from '../../src/stats/distributions.ts';

// From SciPy 1.17's norm.sf.
test.each([
  [-3, 0.9986501019683699],
  [-1, 0.8413447460685429],
  [0.5, 0.3085375387259869],
  [1.96, 0.024997895148220435],
  [5, 2.866515718791933e-7],
  [10, 7.61985302416047e-24],
  [30, 4.906713927147908e-198],
  [37.5, 4.605353009581954e-308],
])('the normal tail beyond %d keeps twelve digits', (z, tail) => {
  expect(normalUpperTail(z) / tail).toBeCloseTo(1, 12);
  expect(normalCdf(-z) / tail).toBeCloseTo(1, 12);
});

test.each([39, 1e200, Number.POSITIVE_INFINITY])('at ±%d the tails are 0 and 1, not an error', (z) => {
  expect([normalUpperTail(z), normalUpperTail(-z)]).toEqual([0, 1]);
});
