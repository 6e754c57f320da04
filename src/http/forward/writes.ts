import { correctionFileSchema, outcomeFileSchema, predictionFileSchema } from '../../api/forward/files.ts';
import { appendedSchema } from '../../api/forward/state.ts';
import {
  correctionRequestSchema,
  entrantRequestSchema,
  outcomeRequestSchema,
  predictionRequestSchema,
  scheduleRequestSchema,
  unchangedSchema,
  writtenSchema,
} from '../../api/forward/writes.ts';
import { TABLE_TYPES } from '../../requests/form.ts';
import { enter } from '../../service/forward/use-cases/enter.ts';
import { correct, observe } from '../../service/forward/use-cases/observe.ts';
import { predict } from '../../service/forward/use-cases/predict.ts';
import { schedule } from '../../service/forward/use-cases/schedule.ts';
import type { Route } from '../route.ts';
import { forwardRoute } from './route.ts';

const appends = { method: 'post', status: 201, reply: appendedSchema } as const;
const appendsRows = { ...appends, rawQuery: true, reply: writtenSchema, unchanged: unchangedSchema } as const;

export const writeRoutes: Route[] = [
  forwardRoute({
    ...appends,
    path: '/v1/projects/{slug}/schedule',
    operationId: 'schedule',
    summary: 'Add rounds to a forward test, or replace those that are still open',
    access: 'owner',
    upload: [scheduleRequestSchema],
  }).answer(({ project, raw, attempt }) => schedule(project, raw, attempt)),
  forwardRoute({
    ...appends,
    path: '/v1/projects/{slug}/entrants',
    operationId: 'enter',
    summary: 'Enter a model in a forward test, where it takes a seat for good',
    access: 'contributor',
    body: entrantRequestSchema,
  }).answer(({ project, body, attempt }) => enter(project, body, attempt)),
  forwardRoute({
    ...appendsRows,
    path: '/v1/projects/{slug}/predictions',
    operationId: 'predict',
    summary: "Log your entrants' predictions before their deadline, as JSON or as a table",
    access: 'contributor',
    upload: [predictionRequestSchema, ...TABLE_TYPES],
    form: predictionFileSchema,
  }).answer(({ project, raw, attempt }) => predict(project, raw, attempt)),
  forwardRoute({
    ...appendsRows,
    path: '/v1/projects/{slug}/outcomes',
    operationId: 'observe',
    summary: 'Post the outcomes of rounds past their deadline, which scores them',
    access: 'owner',
    upload: [outcomeRequestSchema, ...TABLE_TYPES],
    form: outcomeFileSchema,
  }).answer(({ project, raw, attempt }) => observe(project, raw, attempt)),
  forwardRoute({
    ...appendsRows,
    path: '/v1/projects/{slug}/corrections',
    operationId: 'correct',
    summary: 'Replace posted outcomes, and score every round again',
    access: 'owner',
    upload: [correctionRequestSchema, ...TABLE_TYPES],
    form: correctionFileSchema,
  }).answer(({ project, raw, attempt }) => correct(project, raw, attempt)),
];
