import { expect, test } from 'vitest';
import { sealModels } from '../../sdk/index.ts';
import { run } from '../support/command.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { days, noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const NAMES = ['deflated-sharpe', 'overfitting'] as const;
const [SEARCH, ALL] = [65, 90];
const periods = days(ALL);
const target = noise(1, ALL, 'target')[0].values.map((x) => x / 100);
const positions = (count, seed) =>
  noise(count, ALL, seed).map(({ values }, k) => ({ name: `${seed}${k}`, values: values.map(Math.sign) }));
const columnsOf = (models) => Object.fromEntries(models.map(({ name, values }) => [name, values]));

test.each(NAMES)('%s uses the search periods of the models that count, and can be recorded', async (name) => {
  const scoring = { input: 'position', cost: 0.001 } as const;
  const { client, slug } = await server.project({ ...scoring, target, periods, holdout: ALL - SEARCH });
  await expect(client.test(name, { project: slug })).rejects.toThrow('no disclosed model');
  const [kept, namesakes] = [positions(4, 'a'), positions(2, 'b')];
  await client.submit(slug, kept);
  const { index } = await client.submit(slug, positions(3, 'withdrawn'));
  await client.withdraw(slug, index, 'A mistake');
  await client.submit(slug, { a0: namesakes[0].values, target: namesakes[1].values });

  const data = { target, ...columnsOf([...kept, ...namesakes]) };
  const table = await client.test(name, {
    data,
    periods,
    ...scoring,
    target: 'target',
    to: periods[SEARCH - 1],
  });
  const stored = await client.test(name, { project: slug });
  expect(stored).toMatchObject({ probability: table.probability, models: 6, sample: table.sample });
  expect(stored.warnings[0]).toContain('search periods only');

  const { result } = await client.recordTest(slug, name, { project: slug });
  expect(result.probability).toBe(stored.probability);
  expect((await verifyFiles(await exportOf(client, slug))).tests).toHaveLength(1);
  await expect(client.test(name, { project: slug, cost: 0 })).rejects.toThrow('comes from the project');
  await expect(client.test(name, { project: slug, data })).rejects.toThrow('not both');
});

test('sealed models are trials or left out, and a private project stays private', async () => {
  const { client, slug, token } = await server.project({ periods, visibility: 'private' });
  await client.submit(slug, noise(4, ALL, 'open'));
  const { summaries } = await sealModels(await client.getProject(slug), noise(3, ALL, 'sealed'));
  await client.submitSummaries(slug, summaries);
  const deflated = await client.test('deflated-sharpe', { project: slug });
  expect(deflated).toMatchObject({ models: 4, trials: 7 });
  expect(deflated.warnings[1]).toMatch(/3 sealed models.*counted as trials/);
  const overfit = await client.test('overfitting', { project: slug, blocks: 4 });
  expect(overfit.warnings[1]).toMatch(/3 sealed models.*are left out/);
  const flags = ['--project', slug, '--blocks', '4', '--url', server.url, '--token', token];
  expect((await run(['test', 'overfitting', ...flags])).stdout).toContain(overfit.conclusion);
  const outsider = (await server.team()).client;
  await expect(outsider.test('overfitting', { project: slug })).rejects.toMatchObject({ status: 404 });
});

test.each(NAMES)('%s runs on a project in format 1, but cannot be recorded there', async (name) => {
  const { client, slug } = await server.project({ periods, ledgerFormat: 1 });
  const models = noise(4, ALL, 'released');
  await client.submit(slug, models);
  expect((await client.test(name, { project: slug })).models).toBe(4);
  for (const request of [{ project: slug }, { data: columnsOf(models), input: 'performance' as const }])
    await expect(client.recordTest(slug, name, request)).rejects.toThrow(
      /needs a project in format 2.*verifier/,
    );
});
