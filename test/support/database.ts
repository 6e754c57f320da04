import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import postgres from 'postgres';
import manifest from '../../package.json' with { type: 'json' };

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/reality-ledger', import.meta.url));

/** A database with no tables: on the cluster at TEST_DATABASE_URL if that is set, else in a PGlite folder. */
export function freshDatabase(parent = tmpdir()): Promise<{
  location: { url: string } | { folder: string };
  drop(): Promise<void>;
}> {
  const cluster = process.env.TEST_DATABASE_URL;
  return cluster ? freshPostgres(cluster) : freshFolder(parent);
}

/** A data folder and an empty database, of whichever kind this run tests. */
export async function freshHome(parent = tmpdir()) {
  const database = await freshDatabase(parent);
  const dataFolder = await mkdtemp(join(parent, 'ledger-data-'));
  const databaseUrl = 'url' in database.location ? database.location.url : undefined;
  if ('folder' in database.location)
    await symlink(database.location.folder, join(dataFolder, 'database'), 'junction');
  return {
    dataFolder,
    databaseUrl,
    async drop() {
      await rm(dataFolder, { recursive: true, force: true });
      await database.drop();
    },
  };
}

export async function freshPostgres(cluster: string) {
  const name = `ledger_test_${randomBytes(8).toString('hex')}`;
  await administer(cluster, `create database ${name} template template0 encoding 'UTF8'`);
  const url = new URL(cluster);
  url.pathname = name;
  return {
    location: { url: url.href },
    drop: () => administer(cluster, `drop database if exists ${name} with (force)`),
  };
}

export async function freshFolder(parent = tmpdir()) {
  const folder = await mkdtemp(join(parent, 'ledger-test-'));
  copyFolder(await template(), folder);
  return { location: { folder }, drop: () => rm(folder, { recursive: true, force: true }) };
}

/** Node's own `cp` is slower over a cluster's thousand files, and refuses the socket that its lock leaves behind. */
export function copyFolder(from: string, to: string): void {
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, copy] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isFile()) copyFileSync(source, copy);
    else if (entry.isDirectory()) {
      mkdirSync(copy, { mode: 0o700 });
      copyFolder(source, copy);
    }
  }
}

export async function administer(url: string, command: string) {
  const connection = postgres(url, { max: 1, onnotice: () => {} });
  await connection.unsafe(command).finally(() => connection.end());
}

/** PGlite's first start takes seconds, so its result is kept. It holds no migration, and cannot go stale. */
async function template() {
  const folder = join(CACHE, `pglite-${manifest.dependencies['@electric-sql/pglite']}`);
  if (existsSync(folder)) return folder;
  await mkdir(CACHE, { recursive: true });
  const draft = await mkdtemp(`${folder}-`);
  const { ensureCluster } = await import('../../src/store/connect/pglite.ts');
  await ensureCluster(draft);
  await rename(draft, folder).catch(async (error) => {
    // Another worker may have finished first.
    if (!existsSync(folder)) throw error;
    await rm(draft, { recursive: true });
  });
  return folder;
}
