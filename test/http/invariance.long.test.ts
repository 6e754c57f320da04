import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawResamples } from '../../src/stats/resampling/stationary.ts';
import { createScorer } from '../../src/stats/snooping/scoring/scorer.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { summarize } from '../../src/stats/snooping/summary.ts';
import { figures, noise } from '../support/models.ts';
import { useServer } from '../support/server.ts';

const server = useServer();
const settings = { T: 40, measures: ['mean', 'sharpe'] };
const models = noise(12, 40);

/** The models in any order, cut into batches anywhere. */
const batchings = fc
  .tuple(
    fc.shuffledSubarray(models, { minLength: models.length }),
    fc.array(fc.boolean(), { minLength: 12, maxLength: 12 }),
  )
  .map(([order, cuts]) => {
    const batches = [];
    for (const [k, model] of order.entries()) {
      if (k === 0 || cuts[k]) batches.push([]);
      batches.at(-1).push(model);
    }
    return batches;
  });

async function finalFigures({ client, slug }) {
  const states = await Promise.all(settings.measures.map((measure) => client.getState(slug, { measure })));
  return states.map((state) => ({ ...figures(state), best: state.best.name }));
}

async function allAtOnce() {
  const project = await server.project(settings);
  await project.client.submit(project.slug, models);
  return finalFigures(project);
}

test('one batch gives what the mathematics gives without a ledger', async () => {
  const study = defineStudy({ input: 'performance', n: 40, measures: settings.measures, calibratedFor: 0.1 });
  const scorer = createScorer(
    study,
    drawResamples({ n: 40, B: 100, q: 0.1, rng: 'seedrandom', seed: 'tests' }),
  );
  const direct = scorer
    .score(models.map((model) => Float64Array.from(model.values)))
    .map((scores) => summarize(scores, study.spaThreshold));
  expect(await allAtOnce()).toMatchObject(direct.map(({ V, maxima }) => ({ V, maxima: Array.from(maxima) })));
});

test('order and batching never change the final summary', async () => {
  const expected = await allAtOnce();
  await fc.assert(
    fc.asyncProperty(batchings, async (batches) => {
      const project = await server.project(settings);
      for (const batch of batches) await project.client.submit(project.slug, batch);
      expect(await finalFigures(project)).toEqual(expected);
    }),
    { numRuns: 10 },
  );
});

test('concurrent submitters never change it, and leave no gap in the indexes', async () => {
  const expected = await allAtOnce();
  const teams = [await server.team(), await server.team(), await server.team()];
  await fc.assert(
    fc.asyncProperty(batchings, async (batches) => {
      const project = await server.project(settings);
      for (const team of teams) await project.client.setMember(project.slug, team.name, 'contributor');
      const replies = await Promise.all(
        batches.map((batch, k) => teams[k % 3].client.submit(project.slug, batch)),
      );
      expect(replies.map((reply) => reply.index).sort((a, b) => a - b)).toEqual(batches.map((_, k) => k + 1));
      expect(await finalFigures(project)).toEqual(expected);
    }),
    { numRuns: 6 },
  );
});

test('restarts never change it', async () => {
  const expected = await allAtOnce();
  await fc.assert(
    fc.asyncProperty(batchings, fc.nat(), async (batches, when) => {
      const project = await server.project(settings);
      for (const [k, batch] of batches.entries()) {
        if (k === when % batches.length) await server.restart();
        await project.client.submit(project.slug, batch);
      }
      expect(await finalFigures(project)).toEqual(expected);
    }),
    { numRuns: 3 },
  );
});
