import { filterModels, sortModels } from '../../../analysis/search/parameters/select.ts';
import type { Page } from '../../../api/common.ts';
import type { ModelRow, ModelsQuery, PathQuery, PathStep } from '../../../api/search/models.ts';
import { pageOf } from '../../../requests/paging.ts';
import { withModelTable } from '../models/model-tables.ts';
import type { ReadSearch } from '../project.ts';

export function listModels(project: ReadSearch, query: ModelsQuery): Promise<Page<ModelRow>> {
  const { offset, limit } = query;
  return withModelTable(project, query, ({ rows }) => {
    const selected = sortModels(filterModels(rows, query), rows, query);
    return pageOf(selected.slice(offset, offset + limit), selected.length, query);
  });
}

export function readPath(project: ReadSearch, query: PathQuery): Promise<Page<PathStep>> {
  const { offset, limit } = query;
  return withModelTable(project, query, ({ path }) =>
    pageOf(path.slice(offset, offset + limit), path.length, query),
  );
}
