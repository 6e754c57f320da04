import { z } from 'zod';
import { checkHealth } from '../../service/use-cases/check-health.ts';
import { forwardRoutes } from '../forward/index.ts';
import { type Route, route } from '../route.ts';
import { searchRoutes } from '../search/index.ts';
import { logRoutes } from './log.ts';
import { projectRoutes } from './projects.ts';
import { teamRoutes } from './teams.ts';
import { testRoutes } from './tests.ts';
import { witnessRoutes } from './witnesses.ts';

const health = route({
  method: 'get',
  path: '/health',
  operationId: 'health',
  summary: 'Answers 200 when the server can reach its database',
  access: 'probe',
  reply: z.object({ status: z.literal('ok') }),
}).answer(({ ledger }) => checkHealth(ledger));

export const routes: Route[] = [
  health,
  ...teamRoutes,

  ...projectRoutes,
  ...logRoutes,
  ...witnessRoutes,
  ...testRoutes,
  ...searchRoutes,
  ...forwardRoutes,
];
