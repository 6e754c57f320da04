import type { ModelRow, PathStep } from '../../api/search/models.ts';
import type { State } from '../../api/search/state.ts';

/** What a report needs of a search that its log does not state, for each measure. A server or a replay gives it. */
export type SearchDetails = { state: State; rows: readonly ModelRow[]; path: readonly PathStep[] }[];
