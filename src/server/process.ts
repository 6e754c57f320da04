import { setFlagsFromString } from 'node:v8';
import { createLogger } from './logger.ts';
import { type RunningServer, type ServerOptions, startServer } from './server.ts';
import { settingsFrom } from './settings.ts';

/** Starts a server with the environment's settings, and stops it gracefully on SIGINT or SIGTERM. */
export async function serveUntilStopped(
  options: Pick<ServerOptions, 'host' | 'port' | 'dataFolder'> & Partial<ServerOptions>,
): Promise<RunningServer> {
  const { env } = process;
  // V8 counts buffers against the heap's room to grow, and gives a steady heap so little that a stream of writes
  // would set off a full collection every few dozen requests.
  setFlagsFromString('--heap-growing-percent=200');
  const server = await startServer({
    databaseUrl: env.DATABASE_URL,
    adminToken: env.LEDGER_ADMIN_TOKEN,
    signingKey: env.LEDGER_SIGNING_KEY,
    settings: settingsFrom(env),
    log: createLogger(env.LEDGER_LOG_LEVEL || 'info'),
    ...options,
  });
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      server.ledger.log.info({ signal }, 'stopping');
      void server.close();
    });
  }
  return server;
}
