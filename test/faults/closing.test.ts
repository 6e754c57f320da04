import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { LedgerClient } from '../../sdk/index.ts';
import { heldBlobsNamedBy } from '../../src/ledger/search/kind.ts';
import { spawnServer } from '../support/command.ts';
import { freshHome } from '../support/database.ts';
import { entryLines, exportOf, verifyFiles } from '../support/exports.ts';
import { noise } from '../support/models.ts';
import { seededUniform } from '../support/random.ts';
import { ADMIN } from '../support/server.ts';
import { KILLS, N, WITH_ADMIN } from './load.ts';

const HELD = 100;
const uniform = seededUniform('closing');
const [{ values: benchmark }] = noise(1, N, 'benchmark');

async function shutProject(client, slug) {
  const settings = { input: 'performance', benchmark, B: 500, seed: 1, holdout: HELD, finalists: 20 };
  await client.createProject({ slug, title: 'Closing', ...settings });
  for (const seed of ['a', 'b']) await client.submit(slug, noise(40, N, seed));
}

/** Checks that the project is wholly shut or wholly closed, and gives its state. */
async function expectWhole(client, slug) {
  const files = await exportOf(client, slug);
  const entries = entryLines(files).map((line) => JSON.parse(line));
  const { closed, size, states } = await verifyFiles(files);
  const statuses = [];
  for (const digest of entries.flatMap(heldBlobsNamedBy))
    statuses.push((await fetch(`${client.url}/v1/projects/${slug}/blobs/${digest}`)).status);
  expect({
    size,
    statuses,
    benchmark: (await client.getProject(slug)).benchmark,
    open: states[0].holdout.open,
    state: await client.getState(slug),
  }).toEqual({
    size: closed ? 4 : 3,
    statuses: Array(3).fill(closed ? 200 : 404),
    benchmark: closed ? benchmark : benchmark.slice(0, -HELD),
    open: closed,
    state: states[0],
  });
  return states[0];
}

test(`kill -9 during a closing, ${KILLS} times, leaves the holdout shut or tested whole`, {
  timeout: 60_000 + 30_000 * KILLS,
}, async () => {
  const where = await freshHome();
  let server = await spawnServer(where, WITH_ADMIN);
  onTestFinished(async () => {
    await server.stop('SIGKILL');
    await where.drop();
  });
  const { url } = server;
  const { token } = await new LedgerClient({ url, token: ADMIN }).createTeam('closers');
  const client = new LedgerClient({ url, token });
  const close = (slug, key = slug) =>
    fetch(`${url}/v1/projects/${slug}/closing`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${token}`,
        'content-type': 'application/json',
        'idempotency-key': key,
      },
      body: '{}',
    });

  await shutProject(client, 'undisturbed');
  const started = performance.now();
  const { holdout } = (await (await close('undisturbed')).json()).state;
  const duration = performance.now() - started;

  for (let kill = 0; kill < KILLS; kill++) {
    const slug = `closing-${kill}`;
    await shutProject(client, slug);
    const reply = close(slug).catch(() => undefined);
    // The kills are spread from the start of a closing to past its end.
    await Promise.race([reply, pause((duration * (kill + uniform())) / KILLS)]);
    await server.stop('SIGKILL');
    const answered = (await reply)?.ok;
    server = await spawnServer(where, { ...WITH_ADMIN, port: Number(new URL(url).port) });

    const { open } = (await expectWhole(client, slug)).holdout;
    if (answered) expect(open).toBe(true);
    const retry = await close(slug);
    expect([retry.status, retry.headers.has('idempotent-replayed'), (await retry.json()).index]).toEqual([
      201,
      open,
      3,
    ]);
    expect((await close(slug, 'another key')).status).toBe(409);
    expect((await expectWhole(client, slug)).holdout).toEqual(holdout);
  }
});
