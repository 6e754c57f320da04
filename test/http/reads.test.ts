import { createHash } from 'node:crypto';
import { sql } from 'drizzle-orm';
import { beforeAll, expect, test } from 'vitest';
import { verifyReceipt } from '../../sdk/index.ts';
import { routes } from '../../src/http/routes/index.ts';
import { fromBase64 } from '../../src/log/bytes.ts';
import { openCheckpoint } from '../../src/log/checkpoint.ts';
import { parseVerifierKey } from '../../src/log/keys.ts';
import { verifyConsistency } from '../../src/log/verify-proof.ts';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const models = noise(9);
const replies = [];
let project;

beforeAll(async () => {
  project = await server.project();
  for (const model of models) replies.push(await project.client.submit(project.slug, [model]));
});

test('the state at each earlier size is the one that its write answered', async () => {
  for (const { index, state } of replies)
    expect(await project.client.getState(project.slug, { size: index + 1 })).toEqual(state);
  expect(await project.client.getState(project.slug, { size: 1 })).toMatchObject({
    models: 0,
    pValue: null,
    best: null,
  });
});

test('the path through one batch is what single submissions gave', async () => {
  const { client, slug } = await server.project();
  await client.submit(slug, models.slice(0, 4));
  await client.getPath(slug);
  await client.submit(slug, models.slice(4));
  const expected = replies.map(({ state: { models, V, pValue } }) => ({ models, V, pValue }));
  expect((await client.getPath(slug)).items).toMatchObject(expected);
  expect((await client.getPath(slug, { size: 2 })).items).toMatchObject(expected.slice(0, 4));
  expect(await client.getPath(slug, { offset: 2, limit: 3 })).toMatchObject({
    items: expected.slice(2, 5),
    total: 9,
    next: 5,
  });
});

test('the table of models sorts and pages', async () => {
  const { client, slug } = project;
  const { best } = replies.at(-1).state;
  const { items } = await client.listModels(slug);
  expect(items[0]).toMatchObject(best);
  expect(items.map((row) => row.value)).toEqual(items.map((row) => row.value).sort((a, b) => b - a));
  expect((await client.listModels(slug, { order: 'asc', offset: 7 })).items).toEqual([items[1], items[0]]);
  const mean = models[0].values.reduce((sum, x) => sum + x) / 24;
  expect((await client.listModels(slug, { sort: 'name', limit: 1 })).items[0].advantage).toBeCloseTo(
    mean,
    12,
  );
});

test('entries are served as the bytes that were hashed', async () => {
  const { bytes } = await server.call('GET', `${project.path}/entries/0`);
  const root = createHash('sha256').update('\0').update(bytes).digest('base64');
  const checkpoint = await server.call('GET', `${project.path}/checkpoint?size=1`);
  expect(checkpoint.headers.get('content-type')).toMatch(/^text\/plain/);
  expect(checkpoint.text.split('\n').slice(0, 3)).toEqual([project.created.origin, '1', root]);
});

test('every inclusion and consistency proof verifies', async () => {
  const get = (route) => server.call('GET', `${project.path}/${route}`);
  const key = (await get('key')).text;
  const heads = [];
  for (let size = 1; size <= 10; size++) {
    heads[size] = openCheckpoint((await get(`checkpoint?size=${size}`)).text, parseVerifierKey(key));
    for (let from = 1; from <= size; from++) {
      expect(verifyReceipt((await get(`entries/${from - 1}/receipt?size=${size}`)).json, key).index).toBe(
        from - 1,
      );
      const { proof } = (await get(`consistency?from=${from}&to=${size}`)).json;
      verifyConsistency({
        older: heads[from],
        newer: heads[size],
        proof: proof.map((hash) => fromBase64(hash)),
      });
    }
  }
});

test.each([
  ['state?size=11', 404],
  ['state?size=0', 422],
  ['state?size=two', 422],
  ['state?measure=sharpe', 422],
  ['state?mesure=mean', 422],
  ['entries/10', 404],
  ['entries/-1', 422],
  ['entries/99999999999', 422],
  ['entries/5/receipt?size=3', 422],
  ['consistency?from=5&to=2', 422],
  [`blobs/${'0'.repeat(64)}`, 404],
  ['nothing', 404],
])('%s gets a problem document with %i', async (route, status) => {
  expect((await server.call('GET', `${project.path}/${route}`)).json).toMatchObject({
    status,
    detail: expect.any(String),
  });
});

test.each(['entries', 'tree_nodes', 'blobs'])('the database itself refuses to change %s', async (table) => {
  for (const statement of [
    `update ${table} set project = project`,
    `delete from ${table}`,
    `truncate ${table}`,
  ]) {
    await expect(server.ledger.db.execute(sql.raw(statement))).rejects.toMatchObject({
      cause: { message: expect.stringContaining('append-only') },
    });
  }
});

test('the OpenAPI document describes every route', async () => {
  const { paths } = (await server.call('GET', '/openapi.json')).json;
  for (const { spec } of routes) expect(paths[spec.path][spec.method].operationId).toBe(spec.operationId);
  expect(Object.keys(paths['/v1/projects/{slug}/contributions'].post.requestBody.content)).toContain(
    'text/csv',
  );
});
