import { EventEmitter } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import type { EntryOf } from '../ledger/entries.ts';
import { InputError } from '../stats/errors.ts';
import { type Database, type DatabaseLocation, openDatabase, type Sql } from '../store/connect/index.ts';
import { PIECE_BYTES } from '../store/pieces.ts';
import { claimSigningKey } from '../store/signing-key.ts';
import { keptSecret } from './data-folder.ts';
import { generateSigningKey, type Identity, loadIdentity } from './identity.ts';
import { Intake } from './intake.ts';
import { Memo } from './memo.ts';
import { RateLimit } from './rate-limit.ts';
import type { Roster } from './roster.ts';
import { type Settings, withDefaults } from './settings.ts';
import { SignedCopies } from './signed-copies.ts';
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
  settings?: Partial<Settings>;
  log: Logger;
}

/** What every use case works with. Beyond its key and a copy of what it signed it holds only caches,
 * so many processes can share a database. */
export interface Ledger {
  db: Sql;
  /** The embedded database holds up the event loop while a query runs, so it gets short ones. */
  queryBytes: number;
  identity: Identity;
  adminTokenHash: string;
  settings: Settings;
  signed: SignedCopies;
  rates: Record<'team' | 'anonymous', RateLimit>;
  intake: Intake;
  events: EventEmitter<{ appended: [type: string] }>;
  workers: WorkerPool;
  log: Logger;
  /** Appends to one project queue here, so that they do not each hold a connection while they wait. */
  appends: Turns;

  rosterTurns: Turns;
  watchers: Watchers;
  caches: {
    charters: Memo<EntryOf<'project'>>;
    blobs: Memo<Uint8Array>;
    nodes: Memo<Uint8Array>;
    setups: Memo<Setup>;
    rosters: Memo<Roster>;
    confidenceSets: Memo<Float64Array>;
  };
  close(): Promise<void>;
}

const MB = 2 ** 20;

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
  const settings = withDefaults(options.settings);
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
  const watchers = new Watchers(database.sql);
  log.info({ database: database.kind, dataFolder, keyName: identity.name }, 'ledger opened');
  return {
    db: database.sql,
    queryBytes: database.kind === 'pglite' ? PIECE_BYTES : 8 * PIECE_BYTES,
    identity,
    adminTokenHash: hashToken(adminToken),
    settings,
    signed: new SignedCopies(copies),
    rates: {
      team: new RateLimit(settings.teamRate, 'a team'),
      anonymous: new RateLimit(settings.anonymousRate, 'a reader without a token'),
    },
    intake: new Intake(settings.uploadMegabytes * MB),
    events: new EventEmitter(),
    workers,
    log,
    appends: new Turns(),

    rosterTurns: new Turns(),
    watchers,
    caches: {
      charters: new Memo(16 * MB, (charter) => JSON.stringify(charter).length),
      blobs: new Memo(32 * MB, (bytes) => bytes.length),
      nodes: new Memo(8 * MB, (hash) => hash.length),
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
