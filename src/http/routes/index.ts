import { z } from 'zod';
import { checkHealth } from '../../service/use-cases/check-health.ts';
import { type Route, route } from '../route.ts';
import { contributionRoutes } from '../search/contributions.ts';
import { dataRoutes } from '../search/data.ts';
import { modelRoutes } from '../search/model.ts';
import { resultRoutes } from '../search/results.ts';
import { shareRoutes } from '../search/shares.ts';
import { teamResultRoutes } from '../search/team-results.ts';
import { logRoutes } from './log.ts';
import { projectRoutes } from './projects.ts';
import { teamRoutes } from './teams.ts';
import { testRoutes } from './tests.ts';
import { tokenRoutes } from './tokens.ts';

const health = route(
  {
    method: 'get',
    path: '/health',
    operationId: 'health',
    summary: 'Answers 200 when the server can reach its database',
    access: 'probe',
    reply: z.object({ status: z.literal('ok') }),
  },
  ({ ledger }) => checkHealth(ledger),
);

export const routes: Route[] = [
  health,
  ...teamRoutes,
  ...tokenRoutes,
  ...projectRoutes,
  ...dataRoutes,
  ...contributionRoutes,
  ...resultRoutes,
  ...modelRoutes,
  ...teamResultRoutes,
  ...logRoutes,
  ...shareRoutes,
  ...testRoutes,
];
