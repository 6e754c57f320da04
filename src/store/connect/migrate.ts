import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sql as statement } from 'drizzle-orm';
import { type MigrationMeta, readMigrationFiles } from 'drizzle-orm/migrator';
import { bigint, pgSchema, serial, text } from 'drizzle-orm/pg-core';
import type { Sql } from './database.ts';

/** Any number would do, so long as every version of the server uses the same one. */
const MIGRATION_LOCK = 7_368_201_945;

/** Drizzle's own record of applied migrations, so that drizzle-kit agrees with the server. */
const history = pgSchema('drizzle').table('__drizzle_migrations', {
  id: serial('id').primaryKey(),
  hash: text('hash').notNull(),
  createdAt: bigint('created_at', { mode: 'number' }),
});

/**
 * Applies the missing migrations, all or none. Drizzle's migrator reads the history outside its
 * transaction and takes no lock, so two servers starting together would both create the tables.
 */
export async function migrate(sql: Sql): Promise<void> {
  const known = readMigrationFiles({ migrationsFolder: join(packageRoot(), 'migrations') });
  await sql.transaction(
    async (transaction) => {
      await transaction.execute(statement`select pg_advisory_xact_lock(${MIGRATION_LOCK}::bigint)`);
      for (const migration of await pendingMigrations(transaction, known)) {
        for (const step of migration.sql) await transaction.execute(statement.raw(step));
        await transaction.insert(history).values({ hash: migration.hash, createdAt: migration.folderMillis });
      }
    },
    // A server that waited for the lock must see what the one before it committed.
    { isolationLevel: 'read committed' },
  );
}

async function pendingMigrations(sql: Sql, known: MigrationMeta[]): Promise<MigrationMeta[]> {
  await sql.execute(statement`create schema if not exists drizzle`);
  await sql.execute(
    statement`create table if not exists ${history} (id serial primary key, hash text not null, created_at bigint)`,
  );
  const applied = (await sql.select().from(history)).map((row) => row.createdAt);
  if (applied.some((time) => !known.some((migration) => migration.folderMillis === time))) {
    throw new Error(
      'The database was migrated by a newer version of reality-ledger than this one. Upgrade reality-ledger.',
    );
  }
  return known.filter((migration) => !applied.includes(migration.folderMillis));
}

/** This file lies one folder deeper once compiled, so the root is searched for. */
function packageRoot(folder: string = dirname(fileURLToPath(import.meta.url))): string {
  const isRoot = existsSync(join(folder, 'package.json')) || folder === dirname(folder);
  return isRoot ? folder : packageRoot(dirname(folder));
}
