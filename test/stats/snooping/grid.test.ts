import fc from 'fast-check';
import { expect, test } from 'vitest';
import { snapToGrid } from '../../../src/stats/snooping/sums/grid.ts';
import { slowGrid } from './slow-twin.ts';

function grid(values: number[], n = values.length) {
  const column = new Float64Array(n);
  column.set(values);
  const unit = snapToGrid(column);
  return { unit, z: [...column.subarray(0, values.length)] };
}

test('ties go to the even integer, on both sides of zero', () => {
  const unit = 2 ** -48;
  const halves = [0.5, 1.5, 2.5, -0.5, -1.5, -2.5, 0.5000001].map((k) => k * unit);
  expect(grid([1, ...halves])).toEqual({ unit, z: [2 ** 48, 0, 2, 2, 0, -2, -2, 1] });
});

test.each([-300, -1, 0, 1, 52, 330])('the unit doubles exactly where the largest value reaches 2^%i', (k) => {
  expect(grid([-(2 ** k)], 8).unit).toBe(2 ** (k - 48));
  expect(grid([2 ** k * (1 - 2 ** -53)], 8)).toEqual({ unit: 2 ** (k - 49), z: [2 ** 49] });
});

test('the unit doubles just after the length passes a power of two', () => {
  const units = [8, 9, 16, 17, 1_000_000].map((n) => grid([1], n).unit);
  expect(units).toEqual([2 ** -48, 2 ** -47, 2 ** -47, 2 ** -46, 2 ** -31]);
});

test('a column is all zeros below 1e-100, and only then', () => {
  expect(grid([9.99e-101, -5e-324, -0], 8).z).toEqual([0, 0, 0]);
  const { unit, z } = grid([1e-100], 8);
  expect((z[0] * unit) / 1e-100).toBeCloseTo(1, 13);
});

test('any column matches the plain twin, and n of its integers stay within 2^52', () => {
  const values = fc.array(fc.double({ min: -8e100, max: 8e100, noNaN: true }), {
    minLength: 8,
    maxLength: 70,
  });
  fc.assert(
    fc.property(values, (column) => {
      const gridded = grid(column);
      expect(gridded).toEqual(slowGrid(column));
      expect(column.length * Math.max(...gridded.z.map(Math.abs))).toBeLessThanOrEqual(2 ** 52);
    }),
  );
});
