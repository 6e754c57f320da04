import type { z } from 'zod';
import { runOn } from '../../../bench/replicate/table.ts';
import { performanceFee } from '../../../src/stats/performance-fee/index.ts';
import { Random } from '../../../src/stats/random.ts';

export type Given = Partial<z.input<typeof performanceFee.options>>;

/** An excess return y, which x predicts and z does not, and a risk-free rate. */
export function simulated(n = 120, slope = 0.01) {
  const random = new Random('fees');
  const [x, z, u] = [0, 1, 2].map(() => [...random.normals(n)]);
  const y = u.map((shock, t) => 0.005 + slope * (x[t - 1] ?? 0) + 0.06 * shock);
  return { y, x, z, rate: u.map(() => 0.01 * random.uniform()) };
}

export function run(
  options: Given = {},
  columns: Record<string, ArrayLike<number>> = simulated(),
  periods?: string[],
) {
  return runOn(performanceFee, columns, { target: 'y', extra: ['x'], B: 19, ...options }, periods);
}
