import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const fileOf = (name) => readFileSync(new URL(`../fixtures/writers/times/${name}`, import.meta.url));
const spring = (hours, zone = '') =>
  hours.map((hour) => `2021-03-14T${String(hour).padStart(2, '0')}:00:00${zone}`);
const values = [0.5, -0.25, 0.125, 2, 1, 0, -1, 3];

test.each([
  ['a local clock', spring([0, 1, 3, 4, 5, 6, 7, 8])],
  ['UTC', spring([5, 6, 7, 8, 9, 10, 11, 12], 'Z')],
])('a project on %s takes New York hours across a clock change, however they come', async (_, periods) => {
  const { client, slug, path, token } = await server.project({ periods, ledgerFormat: 2 });
  const post = (body) => server.call('POST', `${path}/contributions`, { token, body });
  const given = [...spring([0, 1], '-05:00'), ...spring([3, 4, 5, 6, 7, 8], '-04:00')];
  for (const name of ['project.csv', 'project-pandas.parquet'])
    expect((await post(fileOf(name))).status).toBe(201);
  expect((await post({ periods: given, models: [{ name: 'b', values }] })).status).toBe(201);
  await client.submitFile(slug, fileOf('project-pandas.parquet'));
  await client.submit(slug, { c: values.toReversed() }, { periods: given.toReversed() });
  expect((await client.getState(slug)).models).toBe(5);
  expect((await post(fileOf('winter-pandas.parquet'))).json.detail).toMatch(/8 periods missing/);
});
