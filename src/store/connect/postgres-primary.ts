import { setTimeout as pause } from 'node:timers/promises';
import type postgres from 'postgres';
import { answerWithin, Outage, reasonFor } from './failures.ts';
import type { Address, Host } from './postgres-address.ts';

/** How long the other hosts have to claim that they are primaries too, once one has. */
const RIVAL_MILLISECONDS = 1000;

export interface Primary {
  host: Host;
  /** One connection outside the pool, so that a busy pool is not taken for a silent server. */
  monitor: postgres.Sql;
  /** Whether a pooler such as PgBouncer stands between, so that nothing outlives a transaction. */
  pooled: boolean;
}

/** Throws unless the host may be used. Even to read from a standby would show clients a log that has shrunk. */
export async function examine(monitor: postgres.Sql, address: Address): Promise<{ pooled: boolean }> {
  const answer = await answerWithin(
    address.patience,
    monitor.unsafe(`select pg_is_in_recovery() as standby, pg_backend_pid() as pid,
      current_setting('transaction_read_only')::boolean as fenced`),
  );
  const [{ standby, fenced, pid }] = answer;
  if (standby) throw new Outage('it is a standby, and a writable primary is needed');
  // An only host cannot have been overtaken by another, so it may still be read.
  if (fenced && address.hosts.length > 1)
    throw new Outage('it is read-only, and a writable primary is needed');
  // A pooler greets its clients with a process number of its own making.
  return { pooled: pid !== answer.state.pid };
}

/** Asks all the hosts at once, so that a silent one does not hold up the rest. */
export async function findPrimary(address: Address): Promise<Primary> {
  const monitors = address.hosts.map((host) => host.pool({ max: 1, max_lifetime: null, fetch_types: false }));
  const claims: Primary[] = [];
  const asked = address.hosts.map(async (host, k) => {
    claims.push({ host, monitor: monitors[k], ...(await examine(monitors[k], address)) });
  });
  let chosen: Primary | undefined;
  try {
    await Promise.any(asked);
    await Promise.race([Promise.allSettled(asked), pause(RIVAL_MILLISECONDS, null, { ref: false })]);
    chosen = claims.length > 1 ? await answerWithin(address.patience, lastPromoted([...claims])) : claims[0];
    return chosen;
  } catch (error) {
    if (!(error instanceof AggregateError) || address.hosts.length === 1) throw new Outage(reasonFor(error));
    throw new Outage(address.hosts.map(({ name }, k) => `${name}: ${reasonFor(error.errors[k])}`).join('; '));
  } finally {
    for (const monitor of monitors) if (monitor !== chosen?.monitor) void monitor.end({ timeout: 0 });
  }
}

/** A failed primary that is started again still takes itself for one. Each promotion begins a later timeline. */
async function lastPromoted(claims: Primary[]): Promise<Primary> {
  const timelines = await Promise.all(
    claims.map(async ({ monitor }) => {
      const [{ file }] = await monitor.unsafe('select pg_walfile_name(pg_current_wal_lsn()) as file');
      return Number.parseInt(file.slice(0, 8), 16);
    }),
  );
  return claims[timelines.indexOf(Math.max(...timelines))];
}
