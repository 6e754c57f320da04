import type { Database, DatabaseLocation } from './database.ts';

export type { Database, DatabaseLocation, Sql } from './database.ts';
export { answerWithin, isOutage, sqlState } from './failures.ts';

/** Opens PostgreSQL at an address, or embedded PGlite in a folder, and brings its schema up to date. */
export async function openDatabase(location: DatabaseLocation): Promise<Database> {
  if ('url' in location) {
    const { openPostgres } = await import('./postgres.ts');
    return openPostgres(location.url);
  }
  const { openPglite } = await import('./pglite.ts');
  return openPglite(location.folder);
}
