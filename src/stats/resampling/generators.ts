import { InputError } from '../../errors.ts';
import { Arc4Stream } from './arc4.ts';

export type Rng = 'seedrandom' | 'ran2';

/** Each call gives the next number of a stream on [0, 1). */
export type Uniform = () => number;

export interface Stream {
  next: Uniform;
  /** Reads numbers until one is below q or `most` are not, and gives how many were not. */
  countUntilBelow(q: number, most: number): number;
}

const FIRST = { multiplier: 40014, modulus: 2147483563 };
const SECOND = { multiplier: 40692, modulus: 2147483399 };
const WARM_UP_STEPS = 8;
const SLOTS = 32;
const SLOT_WIDTH = 67108862;

/** Both streams are part of the stored format: a seed must give the same numbers for ever. */
export function createStream(rng: Rng, seed: string | number): Stream {
  if (typeof seed !== 'string' && !Number.isFinite(seed)) {
    throw new InputError(`The seed must be text or a finite number, not ${String(seed)}.`);
  }
  if (rng === 'seedrandom') return new Arc4Stream(String(seed));
  if (rng === 'ran2') return streamOf(createRan2(integerSeed(seed)));
  throw new InputError(`rng must be "seedrandom" or "ran2", not ${JSON.stringify(rng)}.`);
}

function streamOf(next: Uniform): Stream {
  return {
    next,
    countUntilBelow(q, most) {
      let count = 0;
      while (count < most && next() >= q) count++;
      return count;
    },
  };
}

/** A generator started at its own modulus would stay at zero, hence the bound. */
function integerSeed(seed: string | number): number {
  const value = typeof seed === 'number' || /^-?\d+$/.test(seed) ? Number(seed) : Number.NaN;
  if (Number.isInteger(value) && Math.abs(value) < SECOND.modulus) return value;
  const largest = SECOND.modulus - 1;
  throw new InputError(
    `The seed for ran2 must be an integer from -${largest} to ${largest}, not ${JSON.stringify(seed)}.`,
  );
}

/** L'Ecuyer's pair of congruential generators behind a Bays-Durham shuffle. */
function createRan2(seed: number): Uniform {
  let first = Math.max(Math.abs(seed), 1);
  let second = first;
  const table = new Int32Array(SLOTS);
  for (let slot = SLOTS + WARM_UP_STEPS - 1; slot >= 0; slot--) {
    first = step(first, FIRST);
    if (slot < SLOTS) table[slot] = first;
  }
  let output = table[0];
  return () => {
    first = step(first, FIRST);
    second = step(second, SECOND);
    const slot = Math.floor(output / SLOT_WIDTH);
    output = table[slot] - second;
    if (output < 1) output += FIRST.modulus - 1;
    table[slot] = first;
    return output / FIRST.modulus;
  };
}

/** The product stays below 2^47, so doubles hold it exactly. `%` would give the same, more slowly. */
function step(state: number, { multiplier, modulus }: typeof FIRST): number {
  const product = state * multiplier;
  return product - Math.floor(product / modulus) * modulus;
}
