import { drizzle } from 'drizzle-orm/postgres-js';
import type postgres from 'postgres';
import type { Sql } from './database.ts';
import { sqlState } from './failures.ts';
import { type Link, type Links, SESSION_SETTINGS } from './postgres-link.ts';

const READ_ONLY = '25006';
const DRAIN_SECONDS = 10;

const LOCAL_SETTINGS = Object.entries(SESSION_SETTINGS)
  .map(([name, value]) => `set local ${name} = '${value}'`)
  .join('; ');

/** Says that the work is getting on, and so restarts its time limit. */
type Progress = () => void;

/**
 * Drizzle over whichever link is current. `stepSeconds` limits each statement and commit, for what a
 * heartbeat cannot see: one connection lost among many, or a commit whose standby is gone.
 */
export function drizzleOver(links: Links, stepSeconds?: number): Sql {
  async function onLink<T>(work: (link: Link, progress: Progress) => PromiseLike<T>): Promise<T> {
    const link = await links.current();
    const limit = stepSeconds ? setTimeout(() => link.end(0), stepSeconds * 1000) : undefined;
    try {
      return await work(link, () => limit?.refresh());
    } catch (error) {
      // A connection keeps the read-only default that it began with.
      if (sqlState(error) === READ_ONLY) void link.end(DRAIN_SECONDS);
      throw error;
    } finally {
      clearTimeout(limit);
    }
  }

  function unsafe(query: string, values: never[]): object {
    const run = (asArrays: boolean): Promise<unknown> =>
      onLink((link, progress) => {
        const send = (client: Pick<postgres.Sql, 'unsafe'>): PromiseLike<unknown> => {
          const pending = client.unsafe(query, values, { prepare: true });
          return asArrays ? pending.values() : pending;
        };
        // Through a pooler, only a transaction can carry the settings that a write needs.
        return link.pooled && !/^\s*select\b/i.test(query) ? transact(link, progress, send) : send(link.pool);
      });
    return {
      // biome-ignore lint/suspicious/noThenProperty: like the driver's queries, this runs when awaited.
      then: (...handlers: Parameters<Promise<unknown>['then']>) => run(false).then(...handlers),
      values: () => run(true),
    };
  }

  const begin = (work: (tx: postgres.TransactionSql) => unknown): Promise<unknown> =>
    onLink((link, progress) => transact(link, progress, work));

  const client = { unsafe, begin, options: { parsers: {}, serializers: {} } };
  return drizzle({ client: client as unknown as postgres.Sql });
}

/** A write that waited for a project's lock must see what was committed meanwhile, whatever the default isolation is. */
function transact(
  link: Link,
  progress: Progress,
  work: (tx: postgres.TransactionSql) => unknown,
): Promise<unknown> {
  return link.pool.begin('isolation level read committed', async (tx) => {
    if (link.pooled) await tx.unsafe(LOCAL_SETTINGS);
    const { unsafe } = tx;
    // Drizzle sends every query unprepared, which costs a second round trip to learn its parameters' types.
    const preparing = (query: string, values: never[]): unknown => {
      progress();
      return unsafe(query, values, { prepare: true });
    };
    return work(Object.assign(tx, { unsafe: preparing }));
  });
}
