import { sharpeWarnings } from '../../../analysis/search/cautions.ts';
import { teamResults } from '../../../analysis/search/models/team-results.ts';
import { filterModels, sortModels } from '../../../analysis/search/parameters/select.ts';
import type { Page } from '../../../api/common.ts';
import { pageIn } from '../../../api/common.ts';
import type { ModelRow, ModelsQuery, PathQuery, PathStep } from '../../../api/search/models.ts';
import type { TeamResults, TeamResultsQuery } from '../../../api/search/team-results.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import { type Warned, warned } from '../../../notices.ts';
import { withModelTable } from '../models/model-tables.ts';
import { unitsAt } from '../models/states.ts';
import type { ReadSearch } from '../project.ts';

export function listModels(project: ReadSearch, query: ModelsQuery): Promise<Page<ModelRow> & Warned> {
  return withModelTable(project, query, ({ rows, measure }) => {
    const selected = sortModels(filterModels(rows, query), rows, query);
    return {
      ...pageIn(selected, query),
      ...warned(sharpeWarnings(project.definition, measure)),
    };
  });
}

export function readPath(project: ReadSearch, query: PathQuery): Promise<Page<PathStep>> {
  return withModelTable(project, query, ({ path }) => pageIn(path, query));
}

export async function listTeamResults(project: ReadSearch, query: TeamResultsQuery): Promise<TeamResults> {
  const { measure, teams } = await withModelTable(project, query, (table) => ({
    measure: table.measure,
    teams: teamResults(table, searchPart(project.definition).n),
  }));
  // The search's unit is the same in every state, so this asks for one that opens no held period.
  const { search: unit } = await unitsAt(project, {}, measure);
  return {
    measure,
    unit,
    ...warned(sharpeWarnings(project.definition, measure)),
    ...pageIn(teams, query),
  };
}
