import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { generateSigningKey } from '../../src/service/write/signing-key.ts';
import { spawnServer, useScratch } from '../support/command.ts';
import { freshHome } from '../support/database.ts';
import { noise } from '../support/models.ts';
import { seededUniform } from '../support/random.ts';
import { expectIntact, KILLS, N, newProject, startLoad, WITH_ADMIN } from './load.ts';

const scratch = useScratch();
const uniform = seededUniform('kills');
const timeout = 60_000 + 30_000 * KILLS;
const { TEST_DATABASE_URL, TEST_POSTGRES_DATA, TEST_POSTGRES_START } = process.env;

async function home() {
  const made = await freshHome();
  onTestFinished(() => made.drop());
  return made;
}

async function start(where, options = {}) {
  const server = await spawnServer(where, { ...WITH_ADMIN, ...options });
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

/** Tries again at once, so that the load is back as soon as the server is. */
async function eager(url, init) {
  for (let tries = 0; tries < 2000; tries++) {
    const response = await fetch(url, init).catch(() => undefined);
    if (response) return response;
    await pause(50);
  }
  throw new Error('the server never came back');
}

test(`kill -9 of the server under load, ${KILLS} times, loses nothing`, { timeout }, async () => {
  const where = await home();
  let server = await start(where);
  const project = await newProject(server.url);
  const load = startLoad(project, { fetch: eager });
  for (let kill = 0; kill < KILLS; kill++) {
    await load.advance(6);
    await pause(40 * uniform());
    await server.stop('SIGKILL');
    server = await start(where, { port: new URL(project.url).port });
  }
  await load.advance(6);
  await load.stop();
  await expectIntact(project);
});

// Only on the throwaway cluster of .ci/with-postgres, which says how to start it again.
test.runIf(TEST_POSTGRES_START)(
  `kill -9 of PostgreSQL under load, ${KILLS} times, loses nothing`,
  { timeout },
  async () => {
    const project = await newProject((await start(await home())).url);
    const load = startLoad(project);
    for (let kill = 0; kill < KILLS; kill++) {
      await load.advance(6);
      await pause(40 * uniform());
      const postmaster = Number.parseInt(readFileSync(`${TEST_POSTGRES_DATA}/postmaster.pid`, 'utf8'), 10);
      const children = execSync(`ps -o pid= --ppid ${postmaster}`).toString().trim().split(/\s+/).map(Number);
      for (const pid of [postmaster, ...children]) {
        try {
          process.kill(pid, 'SIGKILL');
        } catch (error) {
          expect(error.code).toBe('ESRCH');
        }
      }
      // It refuses to start until the old processes are gone.
      await expect
        .poll(() => execSync(TEST_POSTGRES_START, { stdio: 'ignore' }) ?? 'started', {
          timeout: 60_000,
          interval: 200,
        })
        .toBe('started');
    }
    await load.advance(6);
    await load.stop();
    await expectIntact(project);
  },
);

describe.runIf(TEST_DATABASE_URL)('two processes on one database', () => {
  test('start together on an empty one, write to one project, and survive the death of one', {
    timeout,
  }, async () => {
    const { databaseUrl } = await home();
    const env = { ...WITH_ADMIN.env, LEDGER_SIGNING_KEY: generateSigningKey() };
    const [one, other] = await Promise.all(
      ['one', 'other'].map((name) => start({ databaseUrl, dataFolder: scratch(name) }, { env })),
    );
    const project = await newProject(one.url);

    const events = (await fetch(`${other.url}/projects/faults/events`)).body.pipeThrough(
      new TextDecoderStream(),
    );
    project.receipts.push((await project.client.submit('faults', noise(1, N, 'live'))).receipt);
    for await (const event of events) if (event.includes('data: 2')) break;

    let turn = 0;
    const balancer = (url, init) => fetch(turn++ % 2 ? url : url.replace(one.url, other.url), init);
    const load = startLoad(project, { fetch: balancer });
    await load.advance(60);
    for (const { lines } of [one, other])
      expect(lines.filter((line) => line.includes('"status":201')).length).toBeGreaterThan(10);
    await other.stop('SIGKILL');
    await load.advance(12);
    await load.stop();
    await expectIntact(project);
  });
});

test('a process with the wrong signing key refuses to start', { timeout }, async () => {
  const where = await home();
  await (await start(where)).stop();
  const key = generateSigningKey();
  const refusal = await spawnServer(where, { env: { LEDGER_SIGNING_KEY: key } }).catch(
    (error) => error.message,
  );
  expect(refusal).toContain('wrong signing key');
  expect(refusal).not.toContain(key.slice(-30));
});
