import type { Dataset } from '../testing/dataset.ts';
import { lagsOf, type Options } from './options.ts';

/** Prices memory so that a run within a minute's cost holds about 600 MB at most. */
const PER_BYTE = 100;
/** What one fit's objects take beside its factor. */
const BYTES_A_FIT = 600;

/** Nanoseconds. Every resample refits every window, and a rolling window joins two fits in O(k³). */
export function feeCost({ rows }: Dataset, options: Options): number {
  const { B, scheme, utility } = options;
  const k = 1 + options.arLags + options.base.length + options.extra.length;
  const expanding = 200 + 40 * k + 4 * k ** 2;
  const rolling = { recursive: 0, mixed: 200, rolling: 300 + expanding + 20 * k ** 2 + k ** 3 }[scheme];
  const aPair = expanding + rolling + (utility === 'power' ? 800 : 0);
  const storedFit = { recursive: 0, mixed: BYTES_A_FIT, rolling: 2 * BYTES_A_FIT + 8 * (k + 2) ** 2 }[scheme];
  const bytes = rows * (16 * k + 250 + storedFit) + 16 * B * rows ** 0.4;
  return rows * ((B + 10) * aPair + 10_000 + 10 * Math.min(lagsOf(options), rows)) + PER_BYTE * bytes;
}
