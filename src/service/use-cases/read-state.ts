import type { StateQuery } from '../../api/common.ts';
import type { State } from '../../api/search/state.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { sizeAsked, stateAt } from '../log/entries.ts';
import { stateAfter } from '../search/models/states.ts';

export async function readState(project: OpenProject, query: StateQuery): Promise<State> {
  const size = sizeAsked(project, query.size);
  const entry = { index: size - 1, state: await stateAt(project, size) };
  return stateAfter(project, entry, query.measure);
}
