import { expect, test } from 'vitest';
import { arePositions } from '../../src/stats/snooping/study/position-bytes.ts';

test('every byte is judged as it would be alone, in any place and beside any position', () => {
  const misjudged: object[] = [];
  for (const others of [-1, 0, 1]) {
    for (let place = 0; place < 11; place++) {
      for (let value = -128; value < 128; value++) {
        const values = new Int8Array(12).fill(others).subarray(1);
        values[place] = value;
        if (arePositions(values) !== [-1, 0, 1].includes(value)) misjudged.push({ others, place, value });
      }
    }
  }
  expect(misjudged).toEqual([]);
});
