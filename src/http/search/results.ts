import { pageSchema, stateQuerySchema } from '../../api/common.ts';
import { modelParamsSchema, modelReportSchema, modelSeriesSchema } from '../../api/search/model-report.ts';
import {
  modelListSchema,
  modelsQuerySchema,
  pathQuerySchema,
  pathStepSchema,
} from '../../api/search/models.ts';
import { teamResultsQuerySchema, teamResultsSchema } from '../../api/search/team-results.ts';
import {
  confidenceSetQuerySchema,
  confidenceSetSchema,
  stepMQuerySchema,
  stepMSchema,
} from '../../api/search/winners.ts';
import { scoringContextOf } from '../../service/search/models/scoring-context.ts';
import { listModels, listTeamResults, readPath } from '../../service/search/use-cases/list-models.ts';
import { readModel, readModelSeries } from '../../service/search/use-cases/read-model.ts';
import { readConfidenceSet, readStepM } from '../../service/search/use-cases/read-winners.ts';
import { CSV_TYPE, readDataFile } from '../../service/search/use-cases/write-data-file.ts';
import type { Route } from '../route.ts';
import { byteChunks } from '../stream.ts';
import { searchRoute } from './route.ts';

const read = { method: 'get', access: 'reader' } as const;
const oneModel = { ...read, params: modelParamsSchema, query: stateQuerySchema } as const;

export const resultRoutes: Route[] = [
  searchRoute({
    ...read,
    path: '/v1/projects/{slug}/models',
    operationId: 'listModels',
    summary: 'The disclosed models that count, searched, filtered and sorted',
    query: modelsQuerySchema,
    reply: modelListSchema,
  }).answer(({ project, query }) => listModels(project, query)),
  searchRoute({
    ...read,
    path: '/v1/projects/{slug}/path',
    operationId: 'getPath',
    summary: 'The best score and the p-value after each model',
    query: pathQuerySchema,
    reply: pageSchema(pathStepSchema),
  }).answer(({ project, query }) => readPath(project, query)),
  searchRoute({
    ...read,
    path: '/v1/projects/{slug}/stepm',
    operationId: 'getStepM',
    summary: 'Which models beat the benchmark, by the StepM procedure',
    query: stepMQuerySchema,
    reply: stepMSchema,
  }).answer(({ project, query }) => readStepM(project, query)),
  searchRoute({
    ...read,
    path: '/v1/projects/{slug}/confidence-set',
    operationId: 'getConfidenceSet',
    summary: 'The Model Confidence Set of the disclosed models and the benchmark',
    query: confidenceSetQuerySchema,
    reply: confidenceSetSchema,
  }).answer(({ project, query }) => readConfidenceSet(project, query)),
  searchRoute({
    ...oneModel,
    path: '/v1/projects/{slug}/models/{number}',
    operationId: 'getModel',
    summary: "One model's advantage, p-values, turnover and drawdown",
    reply: modelReportSchema,
  }).answer(({ project, params, query }) => readModel(project, params.number, query)),
  searchRoute({
    ...oneModel,
    path: '/v1/projects/{slug}/models/{number}/series',
    operationId: 'getModelSeries',
    summary: "One model's values and cumulative advantage, without the held periods until the closing",
    bulk: true,
    reply: modelSeriesSchema,
  }).answer(({ project, params, query }) => readModelSeries(project, params.number, query)),
  searchRoute({
    ...read,
    path: '/v1/projects/{slug}/teams',
    operationId: 'listTeamResults',
    summary: 'By team: the models tried, sealed and withdrawn, and the best',
    query: teamResultsQuerySchema,
    reply: teamResultsSchema,
  }).answer(({ project, query }) => listTeamResults(project, query)),
  searchRoute({
    ...read,
    path: '/v1/projects/{slug}/data',
    operationId: 'getData',
    summary:
      "The project's periods, benchmark, target and risk-free rate; held values only after the closing",

    reply: CSV_TYPE,
  }).answer(({ project }) => readDataFile(project)),
  searchRoute({
    ...read,
    path: '/v1/projects/{slug}/resamples',
    operationId: 'getResamples',
    summary: 'The resamples, as (start, length) pairs of little-endian uint32',
    reply: 'application/octet-stream',
  }).answer(async ({ project }) => byteChunks((await scoringContextOf(project)).blocks)),
];
