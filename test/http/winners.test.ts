import { expect, test } from 'vitest';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

const server = useSharedServer();
const settings = { T: 400, q: 0.5, B: 200 };
const [strong] = noise(1, 400, 'strong', 0.6);
const rest = noise(10, 400);

test("StepM names the true winner, and its first step is SPA's upper p-value", async () => {
  const { client, slug } = await server.project(settings);
  const { state } = await client.submit(slug, rest);
  expect((await client.getStepM(slug)).items[0].adjustedPValue).toBe(state.spa.upper);
  await client.submit(slug, [strong, { name: 'flat', values: Array(400).fill(0) }]);
  const result = await client.getStepM(slug);
  expect(result).toMatchObject({ winners: 1, total: 12, notCovered: { sealed: 0, withoutVariation: 1 } });
  expect(result.items[0]).toMatchObject({ name: strong.name, wins: true });
  expect(result.items.at(-1)).toMatchObject({ name: 'flat', adjustedPValue: null, wins: false });
  expect((await client.getStepM(slug, { alpha: 0.001 })).winners).toBe(0);
});

test('sealed models raise the bar for StepM, and both procedures say what they left out', async () => {
  const project = await server.project(settings);
  const { client, slug } = project;
  await client.submit(slug, noise(1, 400, 'modest', 0.08));
  const alone = await client.getStepM(slug);
  await sendSealed(project, rest);
  const pooled = await client.getStepM(slug);
  expect(pooled.items[0].adjustedPValue).toBeGreaterThan(alone.items[0].adjustedPValue);
  for (const reply of [pooled, await client.getConfidenceSet(slug)]) {
    expect(reply).toMatchObject({
      notCovered: { sealed: 10 },
      warnings: [expect.stringContaining('10 sealed')],
    });
  }
  expect(await client.getStepM(slug, { size: 2 })).toEqual(alone);
});

test.each(['max', 'range'])(
  'the confidence set keeps the best and its twin, and drops the benchmark: %s',
  async (statistic) => {
    const { client, slug } = await server.project(settings);
    expect(await client.getConfidenceSet(slug, { statistic })).toMatchObject({
      total: 0,
      benchmark: { pValue: 1 },
    });
    // Far ahead, since max compares with the set's average, which one good model among twelve hardly moves.
    const [best] = noise(1, 400, 'best', 4);
    await client.submit(slug, [...rest, best, { ...best, name: 'twin' }]);
    const set = await client.getConfidenceSet(slug, { statistic });
    expect(set).toMatchObject({ included: 2, total: 12, benchmark: { included: false } });
    expect(set.items.slice(0, 2)).toMatchObject([
      { name: best.name, pValue: 1 },
      { name: 'twin', pValue: 1 },
    ]);
  },
);
