import { rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { is } from 'drizzle-orm';
import { PgTable } from 'drizzle-orm/pg-core';
import { expect, onTestFinished, test } from 'vitest';
import { RollbackError, verifyReceipt } from '../../sdk/index.ts';
import { openDatabase } from '../../src/store/connect/index.ts';
import { copyDatabase, TABLES } from '../../src/store/copy.ts';
import * as schema from '../../src/store/schema.ts';
import { run } from '../support/command.ts';
import { freshDatabase, freshFolder } from '../support/database.ts';
import { noise } from '../support/models.ts';
import { TestServer } from '../support/server.ts';
import { expectIntact, N, newProject } from './load.ts';

async function started(server = new TestServer()) {
  onTestFinished(() => server.stop());
  return server.start();
}

async function grow(project, seed, options = {}) {
  const { contributions } = await project.client.submit(project.slug, noise(options.models ?? 2, N, seed), {
    batchSize: 1,
  });
  project.receipts.push(...contributions.map((each) => each.receipt));
}

/** Stops the server, and starts it again at the same address on another database. */
async function switchTo(server, location) {
  const port = Number(new URL(server.url).port);
  await server.running.close();
  if ('url' in location) server.home.databaseUrl = location.url;
  else {
    await rm(join(server.home.dataFolder, 'database'));
    await symlink(location.folder, join(server.home.dataFolder, 'database'), 'junction');
  }
  await server.start(port);
}

test('after a restore from an old backup the server signs no fork, the SDK notices, and the search can go on', async () => {
  const server = await started();
  const [project, untouched] = [await newProject(server.url), await newProject(server.url, 'untouched')];
  await grow(project, 'before');
  const backup = await freshDatabase();
  onTestFinished(() => backup.drop());
  const copy = await openDatabase(backup.location);
  await copyDatabase(server.ledger.db, copy.sql).finally(copy.close);
  await grow(project, 'after');
  const lost = { slug: 'lost', title: 'Made after the backup', input: 'performance', T: N };
  await project.client.createProject(lost);

  await switchTo(server, backup.location);
  const { client, slug } = project;
  await expect(client.submit(slug, noise(1, N, 'fork'))).rejects.toThrow('will not sign a fork');
  await expect(client.createProject(lost)).rejects.toThrow('will not sign a fork');
  await expect(client.getCheckpoint(slug)).rejects.toThrow(RollbackError);
  await expectIntact({ ...project, receipts: project.receipts.slice(0, 3) });
  for (const receipt of project.receipts)
    expect(verifyReceipt(receipt, project.key).index).toBe(receipt.index);
  await grow(untouched, 'on');
  await expectIntact(untouched);

  // The operator's way forward: a new log from the share file, into which the lost models go again.
  await client.importProject(await client.getShareFile(slug), { slug: 'continued' });
  const { state } = await client.submit('continued', noise(2, N, 'after'));
  expect(state.exceedances).toBe(
    JSON.parse(project.receipts.at(-1).entry).state.measures.mean.counted.exceedances,
  );

  // Even a server that has lost its own copies cannot hide the fork from a client that was there.
  await rm(join(server.home.dataFolder, 'checkpoints', `${slug}.jsonl`));
  await expect(client.submit(slug, noise(1, N, 'fork'))).rejects.toThrow(RollbackError);
});

test('a copy of the database takes every table', () => {
  expect(new Set(TABLES)).toEqual(new Set(Object.values(schema).filter((each) => is(each, PgTable))));
});

test.runIf(process.env.TEST_DATABASE_URL)(
  'move-to-postgres keeps every receipt, token and idempotency key',
  async () => {
    const [embedded, target] = [await freshFolder(), await freshDatabase()];
    onTestFinished(() => Promise.all([embedded.drop(), target.drop()]));
    const server = await started();
    server.home.databaseUrl = undefined;
    await symlink(embedded.location.folder, join(server.home.dataFolder, 'database'), 'junction');
    await server.restart();
    const project = await newProject(server.url);
    await grow(project, 'embedded', { models: 105 });

    const move = () =>
      run(['move-to-postgres', '--data', server.home.dataFolder], { DATABASE_URL: target.location.url });
    expect((await move()).status).toBe(1);
    await server.running.close();
    expect((await move()).stdout).toContain('106 entries');
    expect((await move()).stderr).toContain('not empty');
    await switchTo(server, target.location);
    expect((await project.client.submit(project.slug, noise(1, N, 'embedded'))).replayed).toBe(true);
    await grow(project, 'moved');
    await expectIntact(project);
  },
);
