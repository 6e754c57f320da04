import { sql } from 'drizzle-orm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isOutage, openDatabase } from '../../src/store/connect/index.ts';
import { freshHome } from '../support/database.ts';
import { noise } from '../support/models.ts';
import { TestServer } from '../support/server.ts';
import { silentProxy } from '../support/silent-proxy.ts';
import { expectIntact, N, newProject } from './load.ts';

async function behindProxy(patience = 1) {
  const home = await freshHome();
  onTestFinished(() => home.drop());
  const proxy = await silentProxy(home.databaseUrl ?? '');
  return { home, proxy, url: `${proxy.url}?connect_timeout=${patience}` };
}

async function serve() {
  const { home, proxy, url } = await behindProxy();
  const server = Object.assign(new TestServer({ databaseUrl: url }), { home });
  await server.start();
  onTestFinished(() => server.running.close());
  return { proxy, server, project: await newProject(server.url) };
}

describe.runIf(process.env.TEST_DATABASE_URL)('a database that goes silent', () => {
  test('at start is named as the cause', async () => {
    const { proxy, url } = await behindProxy();
    proxy.silenceAfter('pg_is_in_recovery');
    await expect(openDatabase({ url })).rejects.toThrow('did not answer within 1 s');
  });

  test('gets 503 on open connections and on new ones, until it is back', async () => {
    const { proxy, server } = await serve();
    const statuses = () =>
      Promise.all(
        ['/health', '/v1/projects/faults'].map(async (path) => (await server.call('GET', path)).status),
      );
    proxy.silence();
    expect(await statuses()).toEqual([503, 503]);
    expect(await statuses()).toEqual([503, 503]);
    proxy.silence(false);
    await expect.poll(statuses, { timeout: 30_000 }).toEqual([200, 200]);
  });

  test.each(['begin', 'commit\0'])('after %j gets 503, and the write is repeated once', async (text) => {
    const { proxy, server, project } = await serve();
    const statuses: number[] = [];
    const client = server.client(project.token, {
      retries: 10,
      async fetch(url, init) {
        const response = await fetch(url, init);
        if (init?.method === 'POST') statuses.push(response.status);
        if (response.status === 503) proxy.silence(false);
        return response;
      },
    });
    proxy.silenceAfter(text);
    project.receipts.push((await client.submit('faults', noise(1, N, 'silence'))).receipt);
    expect(statuses[0]).toBe(503);
    await expectIntact(project);
  });

  test('on one connection alone fails that query in the end', async () => {
    const { proxy, url } = await behindProxy(0.5);
    const database = await openDatabase({ url });
    onTestFinished(database.close);
    proxy.silenceAfter('lost', { everyone: false });
    expect(await database.sql.execute(sql`select 'lost'`).catch(isOutage)).toBe(true);
    expect(await database.sql.execute(sql`select 1 as one`)).toEqual([{ one: 1 }]);
  });

  test('is not confused with long queries that fill the pool', async () => {
    const database = await openDatabase({ url: (await behindProxy()).url });
    onTestFinished(database.close);
    const sleeps = Array.from({ length: 10 }, () =>
      database.sql.transaction((tx) => tx.execute(sql`select pg_sleep(4)`)),
    );
    expect(await Promise.all(sleeps)).toHaveLength(10);
  });

  test('is not confused with a migration that outlasts the limit on a step', async () => {
    const { url } = await behindProxy(0.5);
    const other = await openDatabase({ url: url.replace('=0.5', '=10') });
    onTestFinished(other.close);
    let opening;
    await other.sql.transaction(async (tx) => {
      await tx.execute(sql`lock table ledger_migrations`);
      opening = openDatabase({ url });
      await tx.execute(sql`select pg_sleep(17)`);
    });
    await (await opening).close();
  });
});
