import { teamResultsQuerySchema, teamResultsSchema } from '../../api/search/team-results.ts';
import { listTeamResults } from '../../service/search/use-cases/list-team-results.ts';
import { type Route, route } from '../route.ts';

export const teamResultRoutes: Route[] = [
  route(
    {
      method: 'get',
      access: 'reader',
      path: '/v1/projects/{slug}/teams',
      operationId: 'listTeamResults',
      summary: 'By team: the models tried, sealed and withdrawn, and the best',
      query: teamResultsQuerySchema,
      reply: teamResultsSchema,
    },
    ({ project, query }) => listTeamResults(project, query),
  ),
];
