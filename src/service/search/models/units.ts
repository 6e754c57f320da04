import { loadUnits } from '../../../analysis/search/stored-units.ts';
import type { Units } from '../../../analysis/search/units.ts';
import type { LedgerState } from '../../../ledger/search/entries.ts';
import type { Measure } from '../../../stats/snooping/study/inputs.ts';
import { blobSource, heldBlobSource, type ProjectHandle } from '../../log/entries.ts';

/** A measure's units in a state of the project. The held periods have one only in a state that has opened them. */
export function unitsAt(
  project: ProjectHandle,
  state: Pick<LedgerState, 'holdout'>,
  measure: Measure,
): Promise<Units> {
  const { ledger, slug, definition } = project;
  const isOpen = state.holdout !== undefined;
  return ledger.caches.units.get(`${slug}/${measure}/${isOpen}`, () =>
    loadUnits(definition, measure, {
      blob: blobSource(project),
      heldBlob: isOpen ? heldBlobSource(project) : undefined,
    }),
  );
}
