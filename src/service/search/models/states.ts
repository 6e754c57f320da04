import { chooseMeasure, describeState, verdictFor } from '../../../analysis/search/state.ts';
import { loadUnits } from '../../../analysis/search/stored-units.ts';
import type { Units } from '../../../analysis/search/units.ts';
import type { StateQuery } from '../../../api/common.ts';
import type { State } from '../../../api/search/state.ts';
import type { Verdict } from '../../../api/verdict.ts';
import type { Entry, LedgerState } from '../../../ledger/search/entries.ts';
import { isOpen } from '../../../ledger/search/holdout/held.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { Shelf } from '../../cache.ts';
import { blobSource, sizeAsked, stateAt } from '../../log/entries.ts';
import { openedBlobs } from '../holdout.ts';
import type { OpenSearch, SearchHandle } from '../project.ts';
import { diagnosticsAt } from './diagnostics.ts';

const knownUnits = new Shelf<Units>('present', () => 0);

/** The state that an entry records, as the API shows it. */
export async function stateAfter(
  project: SearchHandle,
  entry: Pick<Entry, 'index' | 'state'>,
  asked?: Measure,
): Promise<State> {
  const measure = chooseMeasure(project.definition, asked);
  const units = await unitsAt(project, entry.state, measure);
  const diagnostics = await diagnosticsAt(project, entry.index + 1);
  return describeState(project.definition, entry, {
    measure,
    source: blobSource(project),
    diagnostics,
    units,
  });
}

/** The verdict alone, which needs no blob. */
export async function verdictAt(
  project: OpenSearch,
  { measure, size = project.size }: StateQuery = {},
): Promise<Verdict> {
  const diagnostics = await diagnosticsAt(project, size);
  return verdictFor(project.definition, await stateAt(project, size), { measure, diagnostics });
}

export async function readState(project: OpenSearch, query: StateQuery): Promise<State> {
  const size = sizeAsked(project, query.size);
  return stateAfter(project, { index: size - 1, state: await stateAt(project, size) }, query.measure);
}

/** A measure's units in a state of the project. The held periods have one only in a state that has opened them. */
export function unitsAt(
  project: SearchHandle,
  state: Pick<LedgerState, 'holdout'>,
  measure: Measure,
): Promise<Units> {
  const { ledger, slug, definition } = project;
  return knownUnits.get(ledger, `${slug}/${measure}/${isOpen(state)}`, () =>
    loadUnits(definition, measure, { blob: blobSource(project), heldBlob: openedBlobs(project, state) }),
  );
}
