import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkHealth } from '../../src/service/use-cases/check-health.ts';
import { openDatabase } from '../../src/store/connect/index.ts';
import { newCluster, PGBOUNCER, POSTGRES_BIN, throughPgBouncer } from '../support/clusters.ts';
import { administer, freshHome } from '../support/database.ts';
import { noise } from '../support/models.ts';
import { TestServer } from '../support/server.ts';
import { expectIntact, N, newProject } from './load.ts';

async function homeWith(...settings) {
  const home = await freshHome();
  onTestFinished(() => home.drop());
  const url = home.databaseUrl ?? '';
  for (const setting of settings)
    await administer(url, `alter database ${new URL(url).pathname.slice(1)} set ${setting}`);
  return { ...home, databaseUrl: url };
}

/** Two servers write to one project at once, and no write gets a second try. */
async function expectEveryWriteToLand(home) {
  const servers: TestServer[] = [];
  for (let k = 0; k < 2; k++) {
    const server = await Object.assign(new TestServer(), { home }).start();
    onTestFinished(() => server.running.close());
    servers.push(server);
  }
  const project = await newProject(servers[0].url);
  const writers = [...servers, ...servers].map(async (server, writer) => {
    const client = server.client(project.token, { retries: 0 });
    for (let k = 0; k < 10; k++)
      project.receipts.push((await client.submit('faults', noise(k ? 1 : 70, N, `${writer}-${k}`))).receipt);
  });
  await Promise.all(writers);
  await expectIntact(project);
}

describe.runIf(process.env.TEST_DATABASE_URL)('every write lands', () => {
  test.each(['repeatable read', 'serializable'])('with a default isolation of %s', async (level) => {
    await expectEveryWriteToLand(await homeWith(`default_transaction_isolation = '${level}'`));
  });

  test.runIf(PGBOUNCER)('through PgBouncer in transaction mode', async () => {
    const home = await homeWith("default_transaction_isolation = 'serializable'");
    await expectEveryWriteToLand({ ...home, databaseUrl: await throughPgBouncer(home.databaseUrl) });
  });

  test.runIf(PGBOUNCER)('durably through PgBouncer, even outside a transaction', async () => {
    const home = await homeWith('synchronous_commit = off', "default_transaction_isolation = 'serializable'");
    const database = await openDatabase({ url: await throughPgBouncer(home.databaseUrl) });
    onTestFinished(database.close);
    await database.sql.execute(sql`create table seen as select current_setting('synchronous_commit') as commits,
      current_setting('transaction_isolation') as isolation`);
    expect(await database.sql.execute(sql`select * from seen`)).toEqual([
      { commits: 'on', isolation: 'read committed' },
    ]);
  });
});

test.runIf(POSTGRES_BIN)('a certificate error names its cause', async () => {
  const cluster = await newCluster();
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=db.example -keyout data/server.key -out data/server.crt';
  await cluster.run('openssl', ...request.split(' '));
  cluster.configure('ssl = on');
  await cluster.start();
  const open = (query) => openDatabase({ url: `${cluster.url}?${query}` });
  const authority = join(cluster.folder, 'data/server.crt');

  await expect(open('sslmode=verify-full')).rejects.toThrow(/not trusted \(self.signed.*sslrootcert/);
  await expect(open(`sslmode=verify-full&sslrootcert=${authority}`)).rejects.toThrow(
    /certificate.*does not match/,
  );
  await expect(open(`sslrootcert=${authority}.absent`)).rejects.toThrow(/cannot be read.*server.crt.absent/);
  await (await open(`sslmode=verify-ca&sslrootcert=${authority}`)).close();
});

test.runIf(process.env.TEST_DATABASE_URL)('an only host is unhealthy while it is read-only', async () => {
  const url = (await homeWith()).databaseUrl;
  const name = new URL(url).pathname.slice(1);
  const database = await openDatabase({ url });
  onTestFinished(database.close);
  const health = () => checkHealth({ db: database.sql } as never).catch((refusal) => refusal.kind);
  const order = (command) => administer(process.env.TEST_DATABASE_URL ?? '', command);

  await order(`alter database ${name} set default_transaction_read_only = on`);
  await order(`select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${name}'`);
  await expect.poll(() => database.sql.$count(sql`heads`), { timeout: 30_000 }).toBe(0);
  expect(await health()).toBe('unavailable');
  await order(`alter database ${name} reset default_transaction_read_only`);
  await expect.poll(health, { timeout: 30_000 }).toEqual({ status: 'ok' });
});
