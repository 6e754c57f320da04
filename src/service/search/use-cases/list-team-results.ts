import { teamResults } from '../../../analysis/search/models/team-results.ts';
import type { TeamResults, TeamResultsQuery } from '../../../api/search/team-results.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import { pageOf } from '../../../requests/paging.ts';
import { withModelTable } from '../models/model-tables.ts';
import { unitsAt } from '../models/states.ts';
import type { ReadSearch } from '../project.ts';

export async function listTeamResults(project: ReadSearch, query: TeamResultsQuery): Promise<TeamResults> {
  const { offset, limit } = query;
  const { measure, teams } = await withModelTable(project, query, (table) => ({
    measure: table.measure,
    teams: teamResults(table, searchPart(project.definition).n),
  }));
  // The search's unit is the same in every state, so this asks for one that opens no held period.
  const { search: unit } = await unitsAt(project, {}, measure);
  return { measure, unit, ...pageOf(teams.slice(offset, offset + limit), teams.length, query) };
}
