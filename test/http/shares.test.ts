import { afterAll, expect, test } from 'vitest';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { days, figures, noise } from '../support/models.ts';
import { TestServer, unique, useSharedServer } from '../support/server.ts';
import { POSITION_PROJECT, positions } from '../support/story.ts';

const server = useSharedServer();
const elsewhere = new TestServer();
afterAll(() => elsewhere.stop());

async function searched(settings = {}, models = noise(5)) {
  const project = await server.project(settings);
  const { state } = await project.client.submit(project.slug, models);
  return { ...project, state, file: await project.client.getShareFile(project.slug) };
}

test('a search goes on at another server as it would have at home', async () => {
  const description = { description: ' Two lines:\n"quoted"', contact: 'desk@example.org', seed: '0042' };
  const home = await searched({ ...POSITION_PROJECT, ...description }, positions(5, 1));
  expect(home.file).toMatch(/^Project Name: A search\n[\s\S]*\nNumber of Resamples: 100\n/);
  const { client } = await (await elsewhere.start()).team();
  const imported = await client.importProject(home.file, { slug: 'continued' });
  expect(imported).toMatchObject({
    ...description,
    resamples: home.created.resamples,
    data: home.created.data,
  });
  expect(figures(imported.state)).toEqual(figures(home.state));
  expect(JSON.parse(imported.receipt.entry).imported.name).toBe(home.created.origin);

  const more = positions(4, 2);
  await Promise.all([client.submit('continued', more), home.client.submit(home.slug, more)]);
  for (const measure of POSITION_PROJECT.measures) {
    expect(figures(await client.getState('continued', { measure }))).toEqual(
      figures(await home.client.getState(home.slug, { measure })),
    );
  }
  const files = await exportOf(client, 'continued');
  expect((await verifyFiles(files)).onTrust).toMatchObject([{ entry: 1, models: 5, status: 'imported' }]);
  expect(files.get('entries.jsonl').includes('example.org')).toBe(false);
});

test('with only V and the maxima, the Reality Check goes on and SPA is unavailable', async () => {
  const { client, file, state } = await searched();
  const bare = file.replace(/^.*(SPA|Exceedances|SHA-256).*\n/gm, '').replaceAll('\n', '\r\n');
  const { slug, state: imported } = await client.importProject(`\uFEFF${bare}`, { slug: unique('bare') });
  expect(imported).toMatchObject({
    pValue: state.pValue,
    spa: null,
    bonferroni: null,
    best: { naivePValue: null },
  });
  const after = (await client.submit(slug, noise(3, 24, 2))).state;
  expect(after).toMatchObject({
    spa: null,
    warnings: expect.arrayContaining([expect.stringContaining('SPA is unavailable')]),
    verifiedOnly: { spa: expect.any(Object) },
  });
  expect((await client.getStepM(slug)).items.map((row) => row.adjustedPValue)).toEqual([null, null, null]);
});

test('merging gives the state of both searches, once, and owns up to withdrawals', async () => {
  const [one, other, both] = [
    await searched(),
    await searched({}, noise(4, 24, 2)),
    await searched({}, [...noise(5), ...noise(4, 24, 2)]),
  ];
  await other.client.submit(other.slug, noise(2, 24, 3));
  await other.client.withdraw(other.slug, 2, 'Losers');
  const file = await other.client.getShareFile(other.slug);
  const merged = await one.client.mergeShareFile(one.slug, file);
  expect(figures(merged.state)).toEqual(figures(both.state));
  const passedOn = await one.client.importProject(await one.client.getShareFile(one.slug), {
    slug: 'passed-on',
  });
  for (const { state } of [merged, passedOn])
    expect(state.warnings[0]).toContain('2 models that were withdrawn');
  expect((await one.client.mergeShareFile(one.slug, file)).replayed).toBe(true);
  await expect(one.client.mergeShareFile(one.slug, one.file)).rejects.toThrow('this very project');
});

test.each([
  ['seed', { seed: 'other' }],
  ['q', { q: 0.2 }],
  ['B', { B: 101 }],
  ['n', { periods: days(25) }],
  ['input', { input: 'loss', benchmark: 0 }],
  ['benchmark', { benchmark: 0.5 }],
  ['periods', { periods: days(25).slice(1) }],
  ['measures', { measures: ['mean', 'sharpe'] }],
])('a merge names the field that differs: %s', async (field, change) => {
  const { file } = await searched({ periods: days(24) });
  const { client, slug } = await server.project({ periods: days(24), ...change });
  await expect(client.mergeShareFile(slug, file)).rejects.toThrow(new RegExp(`^${field}: differs`));
});

test.each([
  [/Seed: .*/, 'Seed: "other"', /resamples/],
  [/^Random Number Generator Seed.*\n/m, '', /seed/],
  [/Maxima: \[[^,]*,/, 'Maxima: [', /has 99 values/],
  [/Maxima: \[/, 'Maxima: ', /line \d+/],
  [/^Series Input/m, 'Inputs', /unknown label "Inputs"/],
])('a damaged share file is refused, and makes no project: %s', async (pattern, replacement, detail) => {
  const { client, file } = await searched();
  await expect(client.importProject(file.replace(pattern, replacement), { slug: 'damaged' })).rejects.toThrow(
    detail,
  );
  await expect(client.getProject('damaged')).rejects.toMatchObject({ status: 404 });
});
