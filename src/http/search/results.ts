import { pageSchema, stateQuerySchema } from '../../api/common.ts';
import {
  modelRowSchema,
  modelsQuerySchema,
  pathQuerySchema,
  pathStepSchema,
} from '../../api/search/models.ts';
import { stateSchema } from '../../api/search/state.ts';
import {
  confidenceSetQuerySchema,
  confidenceSetSchema,
  stepMQuerySchema,
  stepMSchema,
} from '../../api/search/winners.ts';
import { listModels, readPath } from '../../service/search/use-cases/list-models.ts';
import { readConfidenceSet } from '../../service/search/use-cases/read-confidence-set.ts';
import { readStepM } from '../../service/search/use-cases/read-stepm.ts';
import { readState } from '../../service/use-cases/read-state.ts';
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
      summary: 'The disclosed models that count, searched, filtered and sorted',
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
  route(
    {
      ...read,
      path: '/v1/projects/{slug}/stepm',
      operationId: 'getStepM',
      summary: 'Which models beat the benchmark, by the StepM procedure',
      query: stepMQuerySchema,
      reply: stepMSchema,
    },
    ({ project, query }) => readStepM(project, query),
  ),
  route(
    {
      ...read,
      path: '/v1/projects/{slug}/confidence-set',
      operationId: 'getConfidenceSet',
      summary: 'The Model Confidence Set of the disclosed models and the benchmark',
      query: confidenceSetQuerySchema,
      reply: confidenceSetSchema,
    },
    ({ project, query }) => readConfidenceSet(project, query),
  ),
];
