import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { beforeAll, expect, test } from 'vitest';
import { realityCheck } from '../../sdk/stats.ts';
import { drawResamples } from '../../src/stats/resampling/stationary.ts';
import { createScorer } from '../../src/stats/snooping/scoring/scorer.ts';
import { arraysOf } from '../../src/stats/snooping/scoring/scores.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { drawAhead } from '../../src/workers/search/threads/draw-ahead.ts';
import { helpers } from '../../src/workers/search/threads/scoring-helpers.ts';
import { createThreadedScorer } from '../../src/workers/search/threads/threaded-scorer.ts';
import { run, useScratch } from '../support/command.ts';
import { noise, toNpy } from '../support/models.ts';

const scratch = useScratch();
/** Enough work for threads to be used. */
const SETTINGS = { n: 3100, B: 1000, q: 1, rng: 'seedrandom', seed: 7 } as const;
const models = noise(110, SETTINGS.n);
const bytesOf = (arrays) => Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer)));
const sameBytes = (one, other) => expect(bytesOf(one).equals(bytesOf(other))).toBe(true);

// A helper that is still starting would leave all the work to this thread.
beforeAll(async () => {
  for (const helper of helpers()) {
    const { port1, port2: port } = new MessageChannel();
    const drawing = {
      settings: { ...SETTINGS, n: 8 },
      stage: new Int32Array(new SharedArrayBuffer(4)),
      port,
    };
    helper.postMessage({ drawing }, [port]);
    await once(port1, 'message');
    port1.close();
  }
});

test.each([{}, { n: 3099 }, { seed: '8' }, { q: 0.5 }, { B: 999 }, { rng: 'ran2' }])(
  'resamples drawn ahead are the right ones, whatever the guess missed: %o',
  async (change) => {
    const draw = drawAhead(SETTINGS);
    await pause(10);
    const [ahead, plain] = [draw, drawResamples].map((each) => each({ ...SETTINGS, ...change }));
    sameBytes([ahead.blocks, ahead.offsets], [plain.blocks, plain.offsets]);
  },
);

test('two scorers that take turns with the helpers each give their own scores', () => {
  const resamples = drawResamples(SETTINGS);
  const series = models.map(({ values }) => Float64Array.from(values));
  const pairs = [0, 1].map((benchmark) => {
    const study = defineStudy({ input: 'performance', n: SETTINGS.n, benchmark, calibratedFor: 1 });
    return [createThreadedScorer(study, resamples), createScorer(study, resamples).score(series)] as const;
  });
  for (const [threaded, plain] of [...pairs, pairs[0]])
    sameBytes(threaded.score(series).flatMap(arraysOf), plain.flatMap(arraysOf));
});

test('check on a file that is read in pieces, into shared memory, gives what the function gives', async () => {
  const options = { input: 'performance', q: 1, holdout: 100, stepM: true } as const;
  const flags = ['--input', 'performance', '--q', 1, '--holdout', 100, '--step-m', '--json'];
  const { reading: _, ...reply } = JSON.parse(
    (await run(['check', scratch('wide.npy', toNpy(models)), ...flags])).stdout,
  );
  const data = Object.fromEntries(models.map(({ values }, k) => [`model_${k + 1}`, values]));
  expect(reply).toEqual(realityCheck({ data, ...options }));
});
