import { chooseMeasure, describeState, verdictFor } from '../../../analysis/search/state.ts';

import type { Units } from '../../../analysis/search/units.ts';
import { type Background, loadBackground } from '../../../analysis/search/verdict/background.ts';
import type { StateQuery } from '../../../api/common.ts';
import type { State } from '../../../api/search/state.ts';
import type { Verdict } from '../../../api/verdict.ts';
import type { Entry, LedgerState } from '../../../ledger/search/entries.ts';
import { isOpen } from '../../../ledger/search/holdout/held.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { Shelf } from '../../cache.ts';
import { blobSource, pacedBlobSource, sizeAsked, stateAt } from '../../log/entries.ts';
import { openedBlobs } from '../holdout.ts';
import type { OpenSearch, SearchHandle } from '../project.ts';
import { findHistory } from '../project.ts';
import { diagnosticsAt } from './diagnostics.ts';

const backgrounds = new Shelf<Background>('present', () => 0);

/** The state that an entry records, as the API shows it. */
export async function stateAfter(
  project: SearchHandle,
  entry: Pick<Entry, 'index' | 'state'>,
  asked?: Measure,
): Promise<State> {
  const measure = chooseMeasure(project.definition, asked);
  const background = await backgroundAt(project, entry.state, measure);
  const diagnostics = await diagnosticsAt(project, entry.index + 1);
  return describeState(project.definition, entry, {
    measure,
    source: blobSource(project),
    diagnostics,
    background,
  });
}

/** The verdict alone, which needs no draws. */
export async function verdictAt(
  project: OpenSearch,
  { measure, size = project.size }: StateQuery = {},
): Promise<Verdict> {
  const diagnostics = await diagnosticsAt(project, size);
  const state = await stateAt(project, size);
  const background = await backgroundAt(project, state, chooseMeasure(project.definition, measure));
  return verdictFor(project.definition, state, { measure, diagnostics, background });
}

export async function readState(project: OpenSearch, query: StateQuery): Promise<State> {
  const size = sizeAsked(project, query.size);
  return stateAfter(project, { index: size - 1, state: await stateAt(project, size) }, query.measure);
}

/** Only a state that has opened the held periods gets anything that derives from them. */
export function backgroundAt(
  project: SearchHandle,
  state: Pick<LedgerState, 'holdout'>,
  measure: Measure,
): Promise<Background> {
  const { ledger, slug, definition } = project;
  return backgrounds.get(ledger, `${slug}/${measure}/${isOpen(state)}`, () =>
    loadBackground(definition, measure, {
      state,
      blob: isOpen(state) ? pacedBlobSource(project) : blobSource(project),
      heldBlob: openedBlobs(project, state),
      history: (index) => findHistory(ledger.db, slug, index),
    }),
  );
}

export async function unitsAt(...where: Parameters<typeof backgroundAt>): Promise<Units> {
  return (await backgroundAt(...where)).units;
}
