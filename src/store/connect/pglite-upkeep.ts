import type { PGlite } from '@electric-sql/pglite';

const LOOK_EVERY_MS = 10_000;
const LOG_BYTES_BETWEEN_CHECKPOINTS = 64 * 2 ** 20;

/**
 * PGlite runs none of PostgreSQL's background processes. Left alone it would keep every dead row, and
 * its write-ahead log would grow until it closed, all of it to be replayed after a crash.
 */
export function scheduleUpkeep(engine: PGlite): void {
  const timer = setInterval(() => {
    if (engine.closed) return clearInterval(timer);
    tidyIfDue(engine).catch((error: Error) => {
      if (engine.ready) process.emitWarning(`Upkeep of the embedded database failed: ${error.message}`);
    });
  }, LOOK_EVERY_MS).unref();
}

async function tidyIfDue(engine: PGlite): Promise<void> {
  const { rows } = await engine.query<{ due: boolean }>(
    'select pg_current_wal_lsn() - redo_lsn > $1 as due from pg_control_checkpoint()',
    [LOG_BYTES_BETWEEN_CHECKPOINTS],
  );
  if (!rows[0].due) return;
  await engine.exec('vacuum');
  await engine.exec('checkpoint');
}
