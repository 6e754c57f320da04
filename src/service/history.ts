import type { Entry } from '../ledger/entries.ts';
import type { History } from '../ledger/fold.ts';
import { type Standing, standingsOf } from '../ledger/standing.ts';
import { fromUtf8 } from '../log/bytes.ts';
import type { Sql } from '../store/connect/index.ts';
import { type StoredEntry, selectAbout, selectEntries, streamEntries } from '../store/log.ts';
import { blobSource, type OpenProject } from './access.ts';

export type ProjectHandle = Pick<OpenProject, 'ledger' | 'slug' | 'definition'>;

/** Stored entries were checked on their way in. */
export function parseStored({ body }: Pick<StoredEntry, 'body'>): Entry {
  return JSON.parse(fromUtf8(body));
}

export async function findStanding(db: Sql, slug: string, index: number): Promise<Standing | undefined> {
  const stored = [
    ...(await selectEntries(db, slug, index, index + 1)),
    ...(await selectAbout(db, slug, index, index + 1)),
  ];
  return (await standingsOf(stored.map(parseStored))).get(index);
}

/** The first `size` entries as the fold sees them, read inside the transaction that appends the next. */
export function historyOf(project: ProjectHandle, tx: Sql, size: number): History {
  async function* entries() {
    for await (const stored of streamEntries(tx, project.slug, 0, size)) yield parseStored(stored);
  }
  return {
    definition: project.definition,
    blob: blobSource(project, tx),
    standing: (index) => findStanding(tx, project.slug, index),
    standings: async () => (await standingsOf(entries())).values(),
  };
}
