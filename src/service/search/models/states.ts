import { chooseMeasure, describeState, verdictFor } from '../../../analysis/search/state.ts';
import type { StateQuery } from '../../../api/common.ts';
import type { State, Verdict } from '../../../api/search/state.ts';
import type { Entry } from '../../../ledger/search/entries.ts';
import type { Measure } from '../../../stats/snooping/study/inputs.ts';
import type { OpenProject } from '../../auth/open-project.ts';
import { blobSource, type ProjectHandle, stateAt } from '../../log/entries.ts';
import { diagnosticsAt } from './diagnostics.ts';
import { unitsAt } from './units.ts';

/** The state that an entry records, as the API shows it. */
export async function stateAfter(
  project: ProjectHandle,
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
  project: OpenProject,
  { measure, size = project.size }: StateQuery = {},
): Promise<Verdict> {
  const diagnostics = await diagnosticsAt(project, size);
  return verdictFor(project.definition, await stateAt(project, size), { measure, diagnostics });
}
