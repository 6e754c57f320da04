import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import type { EntryOf } from '../ledger/entries.ts';
import { openDatabase, type Sql } from '../store/connect/index.ts';
import { keptSecret } from './data-folder.ts';
import { generateSigningKey, type Identity, loadIdentity } from './identity.ts';
import { Memo } from './memo.ts';
import type { Roster } from './roster.ts';
import { hashToken, newToken } from './tokens.ts';
import { Turns } from './turns.ts';
import { Watchers } from './watchers.ts';
import { WorkerPool } from './workers/pool.ts';
import type { Setup } from './workers/setup.ts';

export interface LedgerOptions {
  /** Holds the embedded database, and the secrets that are not given here. */
  dataFolder: string;
  databaseUrl?: string;
  adminToken?: string;
  signingKey?: string;
  /** Lets anyone run the statistical tests, without a token. */
  openTests?: boolean;
  log: Logger;
}

/** What every use case works with. Beyond its key it holds only caches, so many processes can share a database. */
export interface Ledger {
  db: Sql;
  identity: Identity;
  adminTokenHash: string;
  openTests: boolean;
  workers: WorkerPool;
  log: Logger;
  /** Appends to one project queue here, so that they do not each hold a connection while they wait. */
  appends: Turns;
  rosterTurns: Turns;
  watchers: Watchers;
  caches: {
    charters: Memo<EntryOf<'project'>>;
    blobs: Memo<Uint8Array>;
    setups: Memo<Setup>;
    rosters: Memo<Roster>;
    confidenceSets: Memo<Float64Array>;
  };
  close(): Promise<void>;
}

const MB = 2 ** 20;

export async function openLedger(options: LedgerOptions): Promise<Ledger> {
  const { dataFolder, databaseUrl, log } = options;
  await mkdir(dataFolder, { recursive: true, mode: 0o700 });
  const adminToken = options.adminToken || (await keptSecret(join(dataFolder, 'admin-token'), newToken));
  const signingKey =
    options.signingKey || (await keptSecret(join(dataFolder, 'signing-key'), generateSigningKey));
  const identity = loadIdentity(signingKey);
  const workers = new WorkerPool(log);
  const location = databaseUrl ? { url: databaseUrl } : { folder: join(dataFolder, 'database') };
  const [, database] = await Promise.all([workers.ready(), openDatabase(location)]).catch(async (error) => {
    await workers.close();
    throw error;
  });
  const watchers = new Watchers(database.sql);
  log.info({ database: database.kind, dataFolder, keyName: identity.name }, 'ledger opened');
  return {
    db: database.sql,
    identity,
    adminTokenHash: hashToken(adminToken),
    openTests: options.openTests ?? false,
    workers,
    log,
    appends: new Turns(),
    rosterTurns: new Turns(),
    watchers,
    caches: {
      charters: new Memo(16 * MB, (charter) => JSON.stringify(charter).length),
      blobs: new Memo(32 * MB, (bytes) => bytes.length),
      setups: new Memo(512 * MB, (setup) => setup.blocks.byteLength + 40 * setup.definition.n),
      rosters: new Memo(256 * MB, (roster) => roster.bytes),
      confidenceSets: new Memo(4 * MB, (pValues) => pValues.byteLength),
    },
    async close() {
      watchers.stop();
      await workers.close();
      await database.close();
    },
  };
}
