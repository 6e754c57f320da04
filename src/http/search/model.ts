import { stateQuerySchema } from '../../api/common.ts';
import { modelParamsSchema, modelReportSchema, modelSeriesSchema } from '../../api/search/model-report.ts';
import { readModel, readModelSeries } from '../../service/search/use-cases/read-model.ts';
import { type Route, route } from '../route.ts';

const read = { method: 'get', access: 'reader', params: modelParamsSchema, query: stateQuerySchema } as const;

export const modelRoutes: Route[] = [
  route(
    {
      ...read,
      path: '/v1/projects/{slug}/models/{number}',
      operationId: 'getModel',
      summary: "One model's advantage, p-values, turnover and drawdown",
      reply: modelReportSchema,
    },
    ({ project, params, query }) => readModel(project, params.number, query),
  ),
  route(
    {
      ...read,
      path: '/v1/projects/{slug}/models/{number}/series',
      operationId: 'getModelSeries',
      summary: "One model's values and cumulative advantage, without the held periods until the closing",
      bulk: true,
      reply: modelSeriesSchema,
    },
    ({ project, params, query }) => readModelSeries(project, params.number, query),
  ),
];
