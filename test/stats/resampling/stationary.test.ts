import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../../src/errors.ts';
import {
  checkBootstrap,
  drawResamples,
  resamplesFromBlocks,
} from '../../../src/stats/resampling/stationary.ts';
import { createUniform } from '../../support/random.ts';
import { indicesOf } from '../snooping/slow-twin.ts';

const usual = { n: 100, B: 100, q: 0.1, rng: 'ran2', seed: 1 };

function drawIndexByIndex({ n, B, q, rng, seed }) {
  const u = createUniform(rng, seed);
  return Array.from({ length: B }, () => {
    const theta = [Math.floor(u() * n)];
    for (let t = 1; t < n; t++) theta.push(u() < q ? Math.floor(u() * n) : (theta[t - 1] + 1) % n);
    return theta;
  });
}

test('blocks spell out the index-by-index rule, and can be read back', () => {
  const anySettings = fc.record({
    n: fc.integer({ min: 8, max: 40 }),
    B: fc.integer({ min: 100, max: 1000 }),
    q: fc.constantFrom(1e-9, 0.1, 0.5, 1),
    rng: fc.constantFrom('ran2', 'seedrandom'),
    seed: fc.nat(1e9),
  });
  const property = fc.property(anySettings, (settings) => {
    const drawn = drawResamples(settings);
    expect(indicesOf(drawn).join(' ')).toBe(drawIndexByIndex(settings).join(' '));
    expect(resamplesFromBlocks(drawn.n, drawn.B, drawn.blocks).offsets).toEqual(drawn.offsets);
  });
  fc.assert(property, { numRuns: 50 });
});

test('no block is lost when more are drawn than expected', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const settings = { ...usual, n: 8, B: 5000, q: 0.5, seed };
    expect(indicesOf(drawResamples(settings)).at(-1)).toEqual(drawIndexByIndex(settings).at(-1));
  }
});

test('the mean block length is 1/q, and blocks that happen to adjoin stay apart', () => {
  const { offsets } = drawResamples({ ...usual, n: 10_000 });
  expect((10_000 * 100) / offsets[100]).toBeCloseTo(10, 0);
  expect(drawResamples({ ...usual, n: 8, q: 1 }).offsets[100]).toBe(800);
});

test('blocks in shared memory are used where they lie', () => {
  const blocks = new Uint32Array(new SharedArrayBuffer(24));
  blocks.set([7, 8, 0, 3, 6, 5]);
  const resamples = resamplesFromBlocks(8, 2, blocks);
  expect(resamples.blocks).toBe(blocks);
  expect([...resamples.offsets]).toEqual([0, 1, 3]);
});

test.each([
  [[0, 8], 'run out in resample 2'],
  [[0, 8, 0], 'run out in resample 2'],
  [[0, 8, 0, 8, 0], 'left over'],
  [[0, 8, 8, 8], 'Block 2 (start 8'],
  [[0, 0, 0, 8, 0, 8], 'Block 1 (start 0, length 0)'],
  [[0, 5, 0, 5, 0, 6], 'does not fit resample 1'],
])('the blocks %j are refused: %s', (blocks, message) => {
  expect(() => resamplesFromBlocks(8, 2, Uint32Array.from(blocks))).toThrow(message);
});

test.each([
  { n: 8, B: 100_000, q: 1 },
  { n: 1e6, B: 300 },
  { n: 1e6, B: 250, q: 0.2 },
  { n: 5e5, q: 1 },
])('the limits admit %j', (change) => expect(() => checkBootstrap({ ...usual, ...change })).not.toThrow());

test.each([
  [{ n: 7 }, InputError, '8 to 1,000,000'],
  [{ n: 8.5 }, InputError, 'whole number'],
  [{ n: 1_000_001 }, LimitError, '8 to 1,000,000'],
  [{ B: 99 }, InputError, '100 to 100,000'],
  [{ B: 100_001 }, LimitError, '100 to 100,000'],
  [{ q: 0 }, InputError, 'q must be'],
  [{ q: 1.01 }, InputError, 'q must be'],
  [{ q: Number.NaN }, InputError, 'q must be'],
  [{ n: 1e6, B: 301 }, LimitError, 'limit of 300,000,000'],
  [{ n: 500_001, q: 1 }, LimitError, 'limit of 50,000,000'],
  [{ seed: 'example' }, InputError, 'seed for ran2'],
])('the settings %j are refused', (change, kind, message) => {
  const refusal = expect.objectContaining({ name: kind.name, message: expect.stringContaining(message) });
  expect(() => drawResamples({ ...usual, ...change })).toThrow(refusal);
});
