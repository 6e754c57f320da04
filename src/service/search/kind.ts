import { chooseMeasure, headlineOf } from '../../analysis/search/state.ts';
import type { StateQuery } from '../../api/common.ts';
import type { Listing } from '../../api/projects.ts';
import type { ProjectRow } from '../../api/search/projects.ts';
import type { EntryRow } from '../../api/search/state.ts';
import { historiesOf, statusOf } from '../../ledger/search/contribution-history.ts';
import type { Entry } from '../../ledger/search/entries.ts';
import { isOpen } from '../../ledger/search/holdout/held.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { selectAbout } from '../../store/log.ts';
import type { PreparedSearch } from '../../workers/search/project-tasks.ts';
import type { Creator, Founding } from '../write/draft.ts';
import { summaryDraft } from './draft.ts';
import { scoringContextOf } from './models/scoring-context.ts';
import { verdictAt } from './models/states.ts';
import type { OpenSearch } from './project.ts';

export { closingDraft, previewClosing } from './holdout.ts';
export { readState } from './models/states.ts';
export { runOnStored } from './models/stored-tests.ts';
export { describe } from './use-cases/read-project.ts';
export { writing } from './writing.ts';

/** A search that starts from a share file has that file's results as its first contribution. */
export async function founding(
  { ledger, team }: Creator,
  { definition, evidence, blocks }: PreparedSearch,
): Promise<Founding> {
  return {
    definition,
    drafts: evidence ? [await summaryDraft(definition, team, evidence)] : [],
    committed: () => scoringContextOf({ ledger, slug: definition.slug, definition }, blocks),
  };
}

export async function rowOf(project: OpenSearch, listing: Listing): Promise<ProjectRow> {
  const { definition, state } = project;
  const { input, n } = definition;
  return { ...listing, input, n, headline: headlineOf(definition, state), verdict: await verdictAt(project) };
}

export async function headlinesAfter(
  { ledger, slug, definition }: OpenSearch,
  entries: Entry[],
  query: StateQuery,
): Promise<Pick<EntryRow, 'status' | 'after'>[]> {
  const measure = chooseMeasure(definition, query.measure);
  const start = entries[0]?.index ?? 0;
  const amendments = await selectAbout(ledger.db, slug, start, start + entries.length);
  const histories = await historiesOf([...entries, ...amendments.map(({ body }) => parseEntry<Entry>(body))]);
  return entries.map(({ index, state }) => {
    const history = histories.get(index);
    return { status: history && statusOf(history), after: headlineOf(definition, state, measure) };
  });
}

export function mayReadShut({ state }: OpenSearch): boolean {
  return isOpen(state);
}
