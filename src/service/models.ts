import { type Page, pageOf } from '../api/common.ts';
import type { ModelRow, ModelsQuery, PathQuery, PathStep } from '../api/models.ts';
import type { OpenProject } from './access.ts';
import { withRoster } from './rosters.ts';

export function sortRows(
  rows: readonly ModelRow[],
  { sort, order }: Pick<ModelsQuery, 'sort' | 'order'>,
): ModelRow[] {
  const descending = order ? order === 'desc' : sort === 'value' || sort === 't';
  return rows.toSorted((one, other) => {
    const [a, b] = [one[sort], other[sort]];
    // Many models share a p-value; the stronger comes first.
    if (a === b) return sort.endsWith('PValue') ? (other.t ?? 0) - (one.t ?? 0) : 0;
    if (a === null || b === null) return a === null ? 1 : -1;
    return a < b === descending ? 1 : -1;
  });
}

export function listModels(project: OpenProject, query: ModelsQuery): Promise<Page<ModelRow>> {
  const { offset, limit } = query;
  return withRoster(project, query, ({ rows }) =>
    pageOf(sortRows(rows, query).slice(offset, offset + limit), rows.length, query),
  );
}

export function readPath(project: OpenProject, query: PathQuery): Promise<Page<PathStep>> {
  const { offset, limit } = query;
  return withRoster(project, query, ({ path }) =>
    pageOf(path.slice(offset, offset + limit), path.length, query),
  );
}
