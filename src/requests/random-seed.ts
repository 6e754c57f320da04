import { toHex } from '../log/bytes.ts';
import type { Rng } from '../stats/resampling/generators.ts';

/** Sixteen characters are a key length that libraries' RC4 takes, which makes Python's resamples fast. */
export function randomSeed(rng: Rng): string | number {
  if (rng === 'ran2') return 1 + (crypto.getRandomValues(new Uint32Array(1))[0] % 2 ** 30);
  return toHex(crypto.getRandomValues(new Uint8Array(8)));
}
