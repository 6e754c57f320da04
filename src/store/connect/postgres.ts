import { sql as statement } from 'drizzle-orm';
import type { Database, Sql } from './database.ts';
import { reasonFor } from './failures.ts';
import { migrate } from './migrate.ts';
import { readAddress } from './postgres-address.ts';
import { drizzleOver } from './postgres-client.ts';
import { followPrimary } from './postgres-link.ts';

/** The longest step is a multiple of the address's patience: five minutes, unless connect_timeout is set. */
const STEP_PATIENCES = 30;

export async function openPostgres(url: string): Promise<Database> {
  const address = readAddress(url);
  const links = followPrimary(address);
  try {
    const sql = drizzleOver(links, STEP_PATIENCES * address.patience);
    await checkServer(sql);
    // A migration takes as long as its tables need.
    await migrate(drizzleOver(links));
    return { kind: 'postgres', sql, close: links.close };
  } catch (error) {
    await links.close();
    const hosts = address.hosts.map((host) => host.name).join(',');
    throw new Error(
      `Cannot open the PostgreSQL database ${address.database} at ${hosts}: ${reasonFor(error)}`,
    );
  }
}

async function checkServer(sql: Sql): Promise<void> {
  const [server] = await sql.transaction((tx) =>
    tx
      .select({
        version: statement<number>`current_setting('server_version_num')::int / 10000`,
        commits: statement<string>`current_setting('synchronous_commit')`,
      })
      .from(statement`(select) as server`),
  );
  if (server.version < 15) throw new Error(`It runs version ${server.version}; 15 or later is needed.`);
  // A parameter in the address overrides the pool's own.
  if (server.commits === 'off') {
    throw new Error('synchronous_commit is off, so a crash could lose entries. Remove it from DATABASE_URL.');
  }
}
