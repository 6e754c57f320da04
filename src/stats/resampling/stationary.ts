import { InputError, LimitError } from '../../errors.ts';
import { count } from '../../wording.ts';
import { createStream, type Rng } from './generators.ts';

export interface BootstrapSettings {
  /** Periods in the sample, and so in each resample. */
  n: number;
  /** Number of resamples. */
  B: number;
  /** Chance that a period starts a new block: the mean block length is 1/q. */
  q: number;
  rng: Rng;
  seed: string | number;
}

export interface Resamples {
  n: number;
  B: number;
  /** (start, length) pairs exactly as drawn, resample after resample. A block may wrap past n. */
  blocks: Uint32Array;
  /** Resample i is made of blocks offsets[i] up to, but not including, offsets[i + 1]. */
  offsets: Uint32Array;
}

export const BOOTSTRAP_LIMITS = {
  minN: 8,
  maxN: 1_000_000,
  minB: 100,
  maxB: 100_000,
  /** n·B, which bounds the time to draw. */
  maxDraws: 300_000_000,
  /** n·B·q, which bounds the memory for blocks and the time to score a model. */
  maxBlocks: 50_000_000,
} as const;

/** Refuses settings that cannot be drawn, before anything is allocated. */
export function checkBootstrap({ n, B, q, rng, seed }: BootstrapSettings): void {
  const { minB, maxB, maxDraws, maxBlocks } = BOOTSTRAP_LIMITS;
  checkSampleSize(n);
  checkCount('B, the number of resamples,', B, minB, maxB);
  if (typeof q !== 'number' || !(q > 0 && q <= 1)) {
    throw new InputError(`q must be above 0 and at most 1 (the mean block length is 1/q), not ${q}.`);
  }
  if (n * B > maxDraws) {
    throw new LimitError(`n·B is ${count(n * B)}, above the limit of ${count(maxDraws)}. Lower B.`);
  }
  if (n * B * q > maxBlocks) {
    const blocks = count(Math.ceil(n * B * q));
    throw new LimitError(`n·B·q is ${blocks}, above the limit of ${count(maxBlocks)}. Lower B or q.`);
  }
  createStream(rng, seed);
}

export function checkSampleSize(n: number): void {
  checkCount('n, the number of periods,', n, BOOTSTRAP_LIMITS.minN, BOOTSTRAP_LIMITS.maxN);
}

function checkCount(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const message = `${name} must be a whole number from ${count(least)} to ${count(most)}, not ${value}.`;
  throw value > most ? new LimitError(message) : new InputError(message);
}

/**
 * The stationary bootstrap of Politis and Romano (1994). Each period either follows on from the one before,
 * around a circle, or with probability q jumps to a random one. A single stream serves all resamples in order.
 */
export function drawResamples(settings: BootstrapSettings): Resamples {
  checkBootstrap(settings);
  const { n, B, q } = settings;
  const stream = createStream(settings.rng, settings.seed);
  const offsets = new Uint32Array(B + 1);
  const expected = B * (1 + n * q);
  // Room for six standard deviations more, since growing copies all the blocks.
  let blocks: Uint32Array = new Uint32Array(2 * (Math.ceil(expected + 6 * Math.sqrt(expected)) + n));
  let used = 0;
  for (let i = 0; i < B; i++) {
    if (used + 2 * n > blocks.length) blocks = extended(blocks, 2 * n * Math.min(B - i, 8));
    for (let left = n; left > 0; used += 2) {
      blocks[used] = Math.floor(stream.next() * n);
      blocks[used + 1] = 1 + stream.countUntilBelow(q, left - 1);
      left -= blocks[used + 1];
    }
    offsets[i + 1] = used / 2;
  }
  return { n, B, blocks: blocks.slice(0, used), offsets };
}

function extended(blocks: Uint32Array, room: number): Uint32Array {
  const larger = new Uint32Array(blocks.length + room);
  larger.set(blocks);
  return larger;
}

/** Checks stored blocks and finds where each resample begins. The blocks are not copied, so threads can share them. */
export function resamplesFromBlocks(n: number, B: number, blocks: Uint32Array): Resamples {
  checkSampleSize(n);
  checkCount('B, the number of resamples,', B, 1, BOOTSTRAP_LIMITS.maxB);
  const offsets = new Uint32Array(B + 1);
  let block = 0;
  for (let i = 0; i < B; i++) {
    for (let filled = 0; filled < n; block++) {
      if (2 * block + 1 >= blocks.length) {
        throw new InputError(`The blocks run out in resample ${i + 1} of ${B}.`);
      }
      const start = blocks[2 * block];
      const length = blocks[2 * block + 1];
      filled += length;
      if (start >= n || length === 0 || filled > n) {
        throw new InputError(
          `Block ${block + 1} (start ${start}, length ${length}) does not fit resample ${i + 1} of ${n} periods.`,
        );
      }
    }
    offsets[i + 1] = block;
  }
  if (2 * block < blocks.length) throw new InputError(`Blocks are left over after resample ${B}, the last.`);
  return { n, B, blocks, offsets };
}
