import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawResamples, resamplesFromBlocks } from '../../../src/stats/resampling/stationary.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { arraysOf } from '../../../src/stats/snooping/scoring/scores.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { sample, seededNormal } from '../../support/random.ts';
import { createPlainKernel } from './plain-kernel.ts';

const bitsOf = (all) =>
  all.map((scores) =>
    Buffer.concat(arraysOf(scores).map(({ buffer }) => Buffer.from(buffer))).toString('base64'),
  );

function expectTwins(study, resamples, batches) {
  const [fast, plain] = [createScorer(study, resamples), createScorer(study, resamples, createPlainKernel)];
  for (const series of batches) expect(bitsOf(fast.score(series))).toEqual(bitsOf(plain.score(series)));
}

test('agrees with the plain kernel to the bit, across panels, tiles and scales, whatever it summed before', () => {
  const n = fc.oneof(
    fc.integer({ min: 8, max: 70 }),
    fc.constantFrom(511, 512, 513, 4096, 4097),
    fc.integer({ min: 70, max: 6000 }),
  );
  const scales = fc.array(fc.constantFrom(1, 1, 1e-3, 0, 1e-105, 1e-99, 1e49), {
    minLength: 1,
    maxLength: 19,
  });
  fc.assert(
    fc.property(
      n,
      fc.constantFrom(1, 0.5, 0.1, 0.01, 1e-4),
      fc.array(scales, { minLength: 2, maxLength: 2 }),
      fc.nat(),
      (n, q, batches, seed) => {
        const normal = seededNormal(seed);
        const study = defineStudy({
          input: 'performance',
          n,
          measures: ['mean', 'sharpe'],
          calibratedFor: seed % 2 && n * q >= 0.01 ? q : undefined,
        });
        const series = batches.map((batch) => batch.map((scale) => sample(n, () => scale * normal() + 0)));
        expectTwins(study, drawResamples({ n, B: 100, q, rng: 'ran2', seed: seed % 1e6 }), series);
      },
    ),
    { numRuns: 40 },
  );
});

test('stays exact at the largest n, with the longest block and the largest totals', () => {
  const n = 1_000_000;
  const resamples = resamplesFromBlocks(n, 2, Uint32Array.of(n - 1, n, 4095, n - 7, n - 3, 7));
  const nearlyTwo = Float64Array.from({ length: n }, (_, t) => 2 - (t % 1000) * 2 ** -31);
  expectTwins(defineStudy({ input: 'performance', n }), resamples, [
    [nearlyTwo, nearlyTwo.map((x) => -x), nearlyTwo.toReversed()],
  ]);
});
