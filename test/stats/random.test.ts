import { expect, test } from 'vitest';
import { normalCdf } from '../../src/stats/distributions.ts';
import { Random } from '../../src/stats/random.ts';

test('normal numbers follow the normal law, out into the tails', () => {
  const n = 2e6;
  const values = new Random('law').normals(n);
  for (const z of [-4, -3.5, -2, -1, -0.1, 0, 0.3, 1.645, 3, 3.6]) {
    const p = normalCdf(z);
    const share = values.reduce((count, x) => count + (x <= z ? 1 : 0), 0) / n;
    expect(Math.abs(share - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / n));
  }
  expect(Math.abs(values.reduce((sum, x, t) => sum + x * (values[t - 1] ?? 0), 0) / n)).toBeLessThan(
    4 / Math.sqrt(n),
  );
});

test('a seed fixes the stream, and neighbouring seeds differ', () => {
  expect(new Random(1).normals(5)).toEqual(new Random('1').normals(5));
  expect(new Random(1).normal()).not.toBe(new Random(11).normal());
});
