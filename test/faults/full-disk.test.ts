import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LedgerClient } from '../../sdk/index.ts';
import { MAIN, spawnServer } from '../support/command.ts';
import { freshHome } from '../support/database.ts';
import { noise } from '../support/models.ts';
import { expectIntact, N, newProject, WITH_ADMIN } from './load.ts';

const onLinux = test.runIf(process.platform === 'linux');
const embedded = test.runIf(process.platform === 'linux' && !process.env.TEST_DATABASE_URL);
const PATIENCE = { timeout: 200_000, interval: 250 };
vi.setConfig({ testTimeout: 300_000 });

async function newHome() {
  const home = await freshHome();
  onTestFinished(home.drop);
  return home;
}

/** Serves with both standard output and standard error going to one file. */
async function serveInto(logPath, { dataFolder, databaseUrl = '' }, env = {}) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const log = openSync(logPath, 'a');
  const child = spawn(process.execPath, [MAIN, 'serve', '--port', String(port), '--data', dataFolder], {
    env: { ...process.env, DATABASE_URL: databaseUrl, ...WITH_ADMIN.env, ...env },
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  const url = `http://127.0.0.1:${port}`;
  await expect.poll(async () => (await fetch(`${url}/health`)).status, PATIENCE).toBe(200);
  /** The kernel cuts short a write that crosses this size, and refuses one beyond it. */
  const limitFiles = (bytes) => execFileSync('prlimit', [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
  return { url, port, child, exited, limitFiles };
}

onLinux('with no room for its log, the server serves and stops as usual', async () => {
  const { url, child, exited } = await serveInto('/dev/full', await newHome());
  const project = await newProject(url);
  project.receipts.push((await project.client.submit(project.slug, noise(1, N))).receipt);
  await expectIntact(project);
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
});

onLinux('once the log has room again, it starts a fresh line and counts what it lost', async () => {
  const home = await newHome();
  const logPath = join(home.dataFolder, 'log');
  const { url, limitFiles } = await serveInto(logPath, home);
  const logLine = async () => (await fetch(`${url}/v1/nowhere`)).text();
  limitFiles(statSync(logPath).size + 10);
  for (let k = 0; k < 3; k++) await logLine();
  limitFiles('unlimited');
  await logLine();
  const [torn, ...whole] = readFileSync(logPath, 'utf8').trimEnd().split('\n').slice(-3);
  expect(torn).toHaveLength(10);
  expect(whole.map((line) => JSON.parse(line))).toMatchObject([{ msg: 'request' }, { lost: 3 }]);
});

embedded('PGlite exits when it cannot write its log, even with no room to say so, and recovers', async () => {
  const home = await newHome();
  const { url, port, exited, limitFiles } = await serveInto(join(home.dataFolder, 'log'), home);
  const project = await newProject(url);
  const models = noise(1, N);
  limitFiles(0);
  const impatient = new LedgerClient({ url, token: project.token, retries: 0 });
  // A table may be the first file to need room, which fails the request alone; a new team needs only the log.
  await expect(impatient.submit(project.slug, models)).rejects.toThrow();
  await expect(newProject(url, 'another')).rejects.toThrow();
  expect(await exited).toEqual([1, null]);

  const again = await spawnServer(home, { port, ...WITH_ADMIN });
  onTestFinished(() => again.stop());
  project.receipts.push((await project.client.submit(project.slug, models)).receipt);
  await expectIntact(project);
});

embedded('a table that cannot grow gives 503, and writes go on once there is room', async () => {
  const home = await newHome();
  const flag = join(home.dataFolder, 'full');
  const { url } = await serveInto(join(home.dataFolder, 'log'), home, {
    DISK_IS_FULL: flag,
    NODE_OPTIONS: `--import ${new URL('no-space.mjs', import.meta.url)}`,
  });
  const project = await newProject(url);
  const models = noise(70, N);
  writeFileSync(flag, '');
  const impatient = new LedgerClient({ url, token: project.token, retries: 0 });
  await expect(impatient.submit(project.slug, models)).rejects.toMatchObject({
    status: 503,
    message: expect.stringMatching(/may have landed.*same Idempotency-Key/),
  });
  expect((await impatient.getState(project.slug)).size).toBe(1);
  rmSync(flag);
  project.receipts.push((await project.client.submit(project.slug, models)).receipt);
  await expectIntact(project);
});
