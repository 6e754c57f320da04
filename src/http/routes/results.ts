import { pageSchema, stateQuerySchema } from '../../api/common.ts';
import { modelRowSchema, modelsQuerySchema, pathQuerySchema, pathStepSchema } from '../../api/models.ts';
import { stateSchema } from '../../api/state.ts';
import { listModels, readPath } from '../../service/models.ts';
import { readState } from '../../service/reads.ts';
import { type Route, route } from '../route.ts';

const read = { method: 'get', access: 'reader' } as const;

export const resultRoutes: Route[] = [
  route(
    {
      ...read,
      path: '/v1/projects/{slug}/state',
      operationId: 'getState',
      summary: 'The p-values, now or at an earlier size',
      query: stateQuerySchema,
      reply: stateSchema,
    },
    ({ project, query }) => readState(project, query),
  ),
  route(
    {
      ...read,
      path: '/v1/projects/{slug}/models',
      operationId: 'listModels',
      summary: 'The table of disclosed models that count',
      query: modelsQuerySchema,
      reply: pageSchema(modelRowSchema),
    },
    ({ project, query }) => listModels(project, query),
  ),
  route(
    {
      ...read,
      path: '/v1/projects/{slug}/path',
      operationId: 'getPath',
      summary: 'The best score and the p-value after each model',
      query: pathQuerySchema,
      reply: pageSchema(pathStepSchema),
    },
    ({ project, query }) => readPath(project, query),
  ),
];
