import { type ContributionHistory, historiesOf } from '../../ledger/search/contribution-history.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import type { Entry, LedgerState } from '../../ledger/search/entries.ts';
import type { EarlierEntries } from '../../ledger/search/fold.ts';
import { loadProjectData, type ProjectData } from '../../ledger/search/project-data.ts';
import { parseEntry } from '../../ledger/stored.ts';
import type { Sql } from '../../store/connect/database.ts';
import { selectAbout, selectEntries, streamEntries } from '../../store/log.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { blobSource } from '../log/entries.ts';
import type { ReadProject } from '../reads/run-read.ts';

export type OpenSearch = OpenProject<Definition, LedgerState>;
export type ReadSearch = OpenSearch & ReadProject;
export type SearchHandle = Pick<OpenSearch, 'ledger' | 'slug' | 'definition'>;

export function projectDataOf(project: SearchHandle): Promise<ProjectData> {
  return loadProjectData(project.definition, blobSource(project));
}

export async function findHistory(
  db: Sql,
  slug: string,
  index: number,
): Promise<ContributionHistory | undefined> {
  const stored = [
    ...(await selectEntries(db, slug, index, index + 1)),
    ...(await selectAbout(db, slug, index, index + 1)),
  ];
  return (await historiesOf(stored.map(({ body }) => parseEntry<Entry>(body)))).get(index);
}

/** The first `size` entries as the fold sees them, read inside the transaction that appends the next. */
export function earlierEntries(project: SearchHandle, tx: Sql, size: number): EarlierEntries {
  async function* entries() {
    for await (const stored of streamEntries(tx, project.slug, size)) yield parseEntry<Entry>(stored.body);
  }
  return {
    definition: project.definition,
    blob: blobSource(project, tx),
    history: (index) => findHistory(tx, project.slug, index),
    histories: async () => (await historiesOf(entries())).values(),
  };
}
