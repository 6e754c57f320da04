import { describe, expect, test } from 'vitest';
import { CheckpointTracker } from '../../sdk/checkpoint-tracker.ts';
import {
  AccessError,
  ConflictError,
  ConnectionError,
  InputError,
  InvalidRequestError,
  NotFoundError,
  VerificationError,
} from '../../sdk/index.ts';
import { days, figures, noise, toCsv } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const models = noise(7);

/** A fetch that passes each contribution's reply through `change`. */
const meddling = (change) => async (url, init) => {
  const response = await fetch(url, init);
  return init.method === 'POST' ? change(response) : response;
};

test('takes lists, typed arrays, objects, generators and files alike', async () => {
  async function* reusingOneBuffer() {
    const values = new Float64Array(24);
    for (const model of models) {
      values.set(model.values);
      yield { name: model.name, values };
    }
  }
  const forms = [
    models,
    Object.fromEntries(models.map(({ name, values }) => [name, Float64Array.from(values)])),
    reusingOneBuffer(),
  ];
  const file = await server.project({ periods: days(24) });
  const fromFile = await file.client.submitFile(file.slug, Buffer.from(toCsv(models, days(24))));
  for (const form of forms) {
    const { client, slug } = await server.project();
    expect(figures((await client.submit(slug, form)).state)).toEqual(figures(fromFile.state));
  }
  expect(fromFile.state.models).toBe(7);
});

test('splits a submission, reports progress, and resumes without adding anything twice', async () => {
  const { client, slug } = await server.project();
  function* breaking() {
    yield* models.slice(0, 4);
    throw new Error('the search crashed');
  }
  await expect(client.submit(slug, breaking(), { batchSize: 3 })).rejects.toThrow('the search crashed');
  const progress = [];
  const onProgress = ({ models, total, latest }) => progress.push([models, total, latest.replayed]);
  const submission = await client.submit(slug, models, { batchSize: 3, onProgress });
  expect(progress).toEqual([
    [3, 7, true],
    [6, 7, false],
    [7, 7, false],
  ]);
  expect(submission.state).toMatchObject({ size: 4, models: 7 });
  expect((await client.submit(slug, models, { batchSize: 3 })).replayed).toBe(true);
  expect(
    (await client.submit(slug, models, { batchSize: 3, idempotencyKey: 'on purpose' })).state.models,
  ).toBe(14);
});

test('a bad last model stops the first batch of a list', async () => {
  const { client, slug } = await server.project();
  const last = { name: 'last', values: new Float64Array(24).fill(Number.NaN) };
  await expect(client.submit(slug, [...models, last], { batchSize: 2 })).rejects.toThrow(InputError);
  expect((await client.getState(slug)).size).toBe(1);
});

test('a lost reply and a busy server are retried, and append once', async () => {
  const { token, slug } = await server.project();
  const faults = [() => Promise.reject(new TypeError('reset')), () => new Response('busy', { status: 503 })];
  const client = server.client(token, { fetch: meddling((response) => faults.shift()?.() ?? response) });
  expect((await client.submit(slug, models)).state).toMatchObject({ size: 2, models: 7 });
  expect(faults).toEqual([]);
});

describe('a reply that cannot be trusted is refused', () => {
  test.each([
    [
      'an altered entry',
      (reply) => (reply.receipt.entry = reply.receipt.entry.replace('"models":7', '"models":6')),
    ],
    [
      'an altered checkpoint',
      (reply) => (reply.receipt.checkpoint = reply.receipt.checkpoint.replace('\n3\n', '\n4\n')),
    ],
    ['a shortened proof', (reply) => reply.receipt.proof.pop()],
    ['a p-value that was not signed', (reply) => (reply.state.pValue = 0.001)],
    ['a true receipt for other models', (reply, earlier) => Object.assign(reply, earlier)],
  ])('%s', async (_, change) => {
    const { token, slug, client } = await server.project();
    const earlier = await client.submit(slug, noise(7, 24, 2));
    const alter = async (response) => {
      const reply = await response.json();
      change(reply, earlier);
      return Response.json(reply);
    };
    await expect(server.client(token, { fetch: meddling(alter) }).submit(slug, models)).rejects.toThrow(
      VerificationError,
    );
  });

  test('a key other than the pinned one', async () => {
    const [one, other] = [await server.project(), await server.project()];
    const client = server.client(one.token, { trust: { [one.slug]: { key: other.created.key } } });
    await expect(client.getCheckpoint(one.slug)).rejects.toThrow(VerificationError);
  });
});

test('errors are typed', async () => {
  const { client, slug } = await server.project();
  await expect(client.getState('absent')).rejects.toThrow(NotFoundError);
  await expect(client.getState(slug, { measure: 'mae' })).rejects.toThrow(InvalidRequestError);
  await expect(client.createTeam('x')).rejects.toThrow(AccessError);
  await expect(client.createProject({ slug, title: 'Again', input: 'performance', T: 9 })).rejects.toThrow(
    ConflictError,
  );
  const offline = server.client('', { retries: 1, fetch: () => Promise.reject(new TypeError('down')) });
  await expect(offline.getState(slug)).rejects.toThrow(ConnectionError);
});

test('a repeat shows the present state, and never passes withdrawn models off as counted', async () => {
  const { client, slug } = await server.project();
  await client.submit(slug, models, { batchSize: 4 });
  const corrected = await client.submit(slug, models.with(0, noise(1, 24, 'better', 3)[0]), { batchSize: 4 });
  expect(corrected).toMatchObject({ index: 3, state: await client.getState(slug) });
  expect((await client.submit(slug, models, { batchSize: 4 })).state).toEqual(corrected.state);
  await client.withdraw(slug, 1, 'A slip');
  await expect(client.submit(slug, models, { batchSize: 4 })).rejects.toThrow('has been withdrawn');
});

test('a tracker keeps the newest of the checkpoints that reach it together', async () => {
  const { client, slug, created } = await server.project();
  const notes = (await client.submit(slug, models, { batchSize: 1 })).contributions.map(
    ({ receipt }) => receipt.checkpoint,
  );
  const tracker = new CheckpointTracker(created.key, notes[0], (sizes) => client.getConsistency(slug, sizes));
  await Promise.all([notes[2], notes[6], notes[4]].map((note) => tracker.observe(note)));
  expect(tracker.size).toBe(8);
});

test('creates a project with q "auto", and still refuses a q other than the one asked for', async () => {
  const benchmark = noise(1, 200)[0].values;
  const { created, token } = await server.project({ q: 'auto', benchmark });
  expect(created.q).toBeGreaterThan(0);
  expect(created.q).toBeLessThanOrEqual(0.1);

  const changingQ = (url, init) => fetch(url, { ...init, body: init.body?.replace('"q":0.2', '"q":0.3') });
  const asked = { slug: 'other-q', title: 'Other q', input: 'performance', benchmark, q: 0.2, B: 100 };
  await expect(server.client(token, { fetch: changingQ }).createProject(asked)).rejects.toThrow(
    'does not record the project',
  );
});
