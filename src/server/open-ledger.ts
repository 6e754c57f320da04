import { EventEmitter } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { InputError } from '../errors.ts';
import { loggable } from '../http/problems.ts';
import { RateLimit } from '../service/auth/rate-limit.ts';
import { hashToken, newToken } from '../service/auth/tokens.ts';
import { UploadBudget } from '../service/auth/upload-budget.ts';
import { Memory } from '../service/cache.ts';
import { KeyedQueue } from '../service/keyed-queue.ts';
import type { Ledger, Settings } from '../service/ledger.ts';
import { settingsSchema } from '../service/ledger.ts';
import { Watchers } from '../service/log/watchers.ts';
import { ReadCosts } from '../service/reads/costs.ts';
import { ReadLane } from '../service/reads/lane.ts';
import { CheckpointCopies } from '../service/write/checkpoint-copies.ts';
import { generateSigningKey, type Identity, loadIdentity } from '../service/write/signing-key.ts';
import { collectAbandoned } from '../service/write/staging.ts';
import { type Database, type DatabaseLocation, openDatabase } from '../store/connect/index.ts';
import { keptSecret } from '../store/durable-files.ts';
import { PIECE_BYTES } from '../store/pieces.ts';
import { claimSigningKey } from '../store/signing-key.ts';
import { WorkerPool } from '../workers/pool.ts';

export interface LedgerOptions {
  /** Holds the embedded database, and the secrets that are not given here. */
  dataFolder: string;
  databaseUrl?: string;
  adminToken?: string;
  signingKey?: string;
  settings?: Partial<Settings>;
  log: Logger;
}

const MB = 2 ** 20;
const COLLECT_EVERY_MS = 600_000;

/** Opens the database, unless its logs were signed with another key: entries signed with this one would never verify. */
async function openFor(identity: Identity, location: DatabaseLocation): Promise<Database> {
  const database = await openDatabase(location);
  try {
    const expected = await claimSigningKey(database.sql, identity.verifierKey);
    if (expected === identity.verifierKey) return database;
    throw new InputError(
      `wrong signing key: this database belongs to ${expected}, and this process has ${identity.verifierKey}; set LEDGER_SIGNING_KEY to the first one's secret`,
    );
  } catch (error) {
    await database.close();
    throw error;
  }
}

export async function openLedger(options: LedgerOptions): Promise<Ledger> {
  const { dataFolder, databaseUrl, log } = options;
  const settings = settingsSchema.parse(options.settings ?? {});
  const copies = join(dataFolder, 'checkpoints');
  await mkdir(copies, { recursive: true, mode: 0o700 });
  const adminToken = options.adminToken || (await keptSecret(join(dataFolder, 'admin-token'), newToken));
  const signingKey =
    options.signingKey || (await keptSecret(join(dataFolder, 'signing-key'), generateSigningKey));
  const identity = loadIdentity(signingKey);
  const workers = new WorkerPool(log, settings.queueLimit);
  const location = databaseUrl ? { url: databaseUrl } : { folder: join(dataFolder, 'database') };
  const [, database] = await Promise.all([workers.ready(), openFor(identity, location)]).catch(
    async (error) => {
      await workers.close();
      throw error;
    },
  );
  const costs = new ReadCosts(settings.readSeconds);
  const watchers = new Watchers(database.sql);
  log.info({ database: database.kind, dataFolder, keyName: identity.name }, 'ledger opened');
  const ledger: Ledger = {
    db: database.sql,
    queryBytes: database.kind === 'pglite' ? PIECE_BYTES : 8 * PIECE_BYTES,
    identity,
    adminTokenHash: hashToken(adminToken),
    settings,
    checkpointCopies: new CheckpointCopies(copies),
    rates: {
      team: new RateLimit(settings.teamRate, 'a team'),
      anonymous: new RateLimit(settings.anonymousRate, 'a reader without a token'),
    },
    uploadBudget: new UploadBudget(settings.uploadMegabytes * MB),
    events: new EventEmitter(),
    workers,
    readCosts: costs,
    lanes: {
      workers: new ReadLane(workers.threads - 1, settings.queueLimit, costs),
      main: new ReadLane(1, settings.queueLimit, costs),
    },
    log,
    appends: new KeyedQueue(),
    loads: new KeyedQueue(),
    watchers,
    memory: new Memory(),
    async close() {
      watchers.stop();
      clearInterval(collecting);
      await workers.close();
      await database.close();
    },
  };
  const collect = () =>
    collectAbandoned(ledger).catch((error) =>
      log.error({ error: loggable(error) }, 'collecting loose blobs failed'),
    );
  const collecting = setInterval(collect, COLLECT_EVERY_MS).unref();
  await collect();
  return ledger;
}
