import { writeSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { PGlite, types } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';
import { asBytea } from '../given-rows.ts';
import { SyncingFiles } from './pglite-files.ts';

/** `-F` turns syncing off, and the default method, fdatasync, does nothing under Emscripten. */
const DURABLE_START = [
  ...PGlite.defaultStartParams.filter((parameter) => parameter !== '-F'),
  ...['-c', 'wal_sync_method=fsync'],
];

class Engine extends PGlite {
  /** PGlite answers through microtasks alone, so a run of queries would keep sockets and timers waiting. */
  override _runExclusiveQuery<T>(query: () => Promise<T>): Promise<T> {
    return super._runExclusiveQuery(() => nextTurn().then(query));
  }
}

/** Writes an empty cluster, which the caller must sync. */
export async function createCluster(path: string): Promise<void> {
  const engine = await PGlite.create({ fs: new NodeFS(path) });
  await engine.close();
}

export async function startEngine(cluster: string): Promise<PGlite> {
  let complaint: string | undefined;
  const engine = new Engine({
    onStderr: (line) => {
      complaint = /(?:PANIC|FATAL): +(.*)/.exec(line)?.[1] ?? complaint;
      return false;
    },
    fs: new SyncingFiles(cluster),
    startParams: DURABLE_START,
    // PGlite's own conversions go byte by byte, at about 2 MB/s.
    serializers: { [types.BYTEA]: asBytea },
    parsers: { [types.BYTEA]: (text) => Buffer.from(text.slice(2), 'hex') },
  });
  await engine.waitReady.catch((cause) => {
    throw complaint ? new Error(complaint, { cause }) : cause;
  });
  Object.assign(engine.Module, { onAbort: () => halt(cluster, complaint ?? 'PostgreSQL aborted') });
  return engine;
}

/**
 * PostgreSQL aborts when it cannot write or sync its log, say on a full disk, and trusts the next start
 * to recover. PGlite swallows the abort and spins for ever, so the process ends here in its place.
 */
function halt(cluster: string, reason: string): never {
  try {
    writeSync(process.stderr.fd, `The database in ${cluster} cannot go on: ${reason}\n`);
  } catch {
    // Standard error may be a file on the same full disk.
  }
  process.exit(1);
}
