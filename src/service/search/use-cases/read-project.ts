import type { Project, ProjectRow } from '../../../api/search/projects.ts';
import { formatOf } from '../../../ledger/formats.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import { readableColumns } from '../holdout.ts';
import { type OpenSearch, projectDataOf } from '../project.ts';

export async function describe(
  project: OpenSearch,
): Promise<Omit<Project, 'origin' | 'key' | Exclude<keyof ProjectRow, keyof Definition>>> {
  const { definition } = project;
  const { study, periods } = await projectDataOf(project);
  const { benchmark = [], ...columns } = await readableColumns(project);
  return {
    ...definition,
    ledgerFormat: formatOf(definition),
    calibrated: definition.calibrated ?? false,
    benchmark,
    ...columns,
    logLong: study.logLong && Array.from(study.logLong),
    logShort: study.logShort && Array.from(study.logShort),
    periods: periods && [...periods],
  };
}
