import { drizzle } from 'drizzle-orm/postgres-js';
import type postgres from 'postgres';
import { BYTEA_OID, byteaText } from './bytea.ts';
import { Outage } from './failures.ts';
import type { Address } from './postgres-address.ts';
import { examine, findPrimary, type Primary } from './postgres-primary.ts';

const POOL_SIZE = 10;
const HEARTBEAT_MILLISECONDS = 1000;
const CLOSE_SECONDS = 30;

export const SESSION_SETTINGS = {
  // A receipt promises that its entry is on disk, whatever the cluster's default is.
  synchronous_commit: 'on',
  // A process that freezes or is cut off must not hold a project's lock for ever.
  idle_in_transaction_session_timeout: 60_000,
} as const;

/** A pool of connections to the one host that is the primary. */
export interface Link {
  pool: postgres.Sql;
  pooled: boolean;
  /** Takes no more queries, and fails those still running after so many seconds. */
  end(seconds: number): Promise<void>;
}

export interface Links {
  /** The link in use. When that has ended, the hosts are searched again. */
  current(): Promise<Link>;
  close(): Promise<void>;
}

export function followPrimary(address: Address): Links {
  let link: Promise<Link> | undefined;
  let closing: Promise<void> | undefined;
  const forget = (): void => {
    link = undefined;
  };
  return {
    current() {
      if (closing) return Promise.reject(new Outage('the database has been closed'));
      if (!link) {
        link = findPrimary(address).then((primary) => openLink(primary, address, forget));
        link.catch(forget);
      }
      return link;
    },
    close() {
      closing ??= Promise.resolve(link).then(
        (open) => open?.end(CLOSE_SECONDS),
        () => {},
      );
      return closing;
    },
  };
}

/**
 * A limit on each query could not tell a silent server from a long query. A heartbeat can: the link
 * lasts for as long as its host keeps answering that it is the primary.
 */
function openLink({ host, monitor, pooled }: Primary, address: Address, onEnd: () => void): Link {
  const pool = host.pool({
    max: POOL_SIZE,
    ...(pooled
      ? { prepare: false }
      : {
          // The host may come back as a standby between two heartbeats.
          target_session_attrs: 'primary',
          connection: { ...SESSION_SETTINGS, default_transaction_isolation: 'read committed' },
        }),
  });
  // For its effect on the pool: Drizzle converts dates and JSON itself.
  drizzle(pool);
  pool.options.serializers[BYTEA_OID] = byteaText;

  let ending: Promise<void> | undefined;
  const end = (seconds: number): Promise<void> => {
    if (ending) return ending;
    clearTimeout(heartbeat);
    onEnd();
    ending = Promise.all([pool.end({ timeout: seconds }), monitor.end({ timeout: 0 })]).then(() => {});
    return ending;
  };
  const heartbeat = setTimeout(async () => {
    await examine(monitor, address).catch(() => end(0));
    if (!ending) heartbeat.refresh();
  }, HEARTBEAT_MILLISECONDS).unref();
  return { pool, pooled, end };
}
