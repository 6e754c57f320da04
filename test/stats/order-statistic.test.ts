import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orderStatistic } from '../../src/stats/order-statistic.ts';

function expectSorted(values: number[]) {
  expect(values.map((_, k) => orderStatistic(values, k))).toEqual([...Float64Array.from(values).sort()]);
}

test('each order statistic is what sorting gives, to the sign of zero', () => {
  const value = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, Number.NaN, Infinity));
  fc.assert(fc.property(fc.array(value, { maxLength: 80, size: 'max' }), expectSorted));
});

test('so it is when the middle value is always the largest', () => {
  const values: number[] = [];
  for (let k = 0; k < 200; k++) {
    values.push(values[k >> 1]);
    values[k >> 1] = k;
  }
  expectSorted(values);
});
