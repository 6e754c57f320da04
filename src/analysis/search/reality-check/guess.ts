import type { BootstrapSettings } from '../../../stats/resampling/stationary.ts';
import { leadRows } from '../../../tables/adjustments.ts';
import { heldCount } from '../holdout/settings.ts';
import type { Options } from './schemas.ts';

/** The bootstrap that a table of so many rows will need if none is dropped; nothing if that takes more than a count to know. */
export function guessBootstrap(rows: number, options: Options): BootstrapSettings | undefined {
  const { q, B, rng, seed, method, holdout = 0 } = options;
  if (q === 'auto' || method !== 'bootstrap' || typeof holdout === 'string') return undefined;
  const n = rows - leadRows(options);
  return { n: n - heldCount(holdout, n), q, B, rng, seed };
}
