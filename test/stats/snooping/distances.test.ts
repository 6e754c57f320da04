import { expect, test } from 'vitest';
import { Random } from '../../../src/stats/random.ts';
import { distancesBetween } from '../../../src/stats/snooping/confidence-set/distances.ts';

test.each([
  [2, 8],
  [9, 13],
  [16, 50],
  [19, 101],
])('the distances between %i columns of %i values are those of a plain loop, to the bit', (count, n) => {
  const random = new Random(`distances ${count}`);
  const columns = Array.from({ length: count }, () => random.normals(n));
  const squaredDistance = distancesBetween(columns, 'squaredDistances');
  const largestGap = distancesBetween(columns, 'largestGaps');
  for (const [a, column] of columns.entries()) {
    for (let b = 0; b < a; b++) {
      const gaps = column.map((x, t) => Math.abs(x - columns[b][t]));
      expect(squaredDistance(a, b)).toBe(gaps.reduce((sum, gap) => sum + gap * gap, 0));
      expect(largestGap(a, b)).toBe(Math.max(...gaps));
    }
  }
});
