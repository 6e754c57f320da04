import { z } from 'zod';
import { indexSchema, pageSchema } from '../../api/common.ts';
import {
  courseQuerySchema,
  courseSchema,
  entrantRowSchema,
  entrantSchema,
  roundRowSchema,
  roundSchema,
  roundsQuerySchema,
} from '../../api/forward/details.ts';
import { entrantNameSchema } from '../../ledger/forward/entries.ts';
import { listEntrants, readCourse, readEntrant } from '../../service/forward/use-cases/read-entrants.ts';
import { listRounds, readRound } from '../../service/forward/use-cases/read-rounds.ts';
import type { Route } from '../route.ts';
import { forwardRoute } from './route.ts';

const read = { method: 'get', access: 'reader', query: roundsQuerySchema } as const;

export const detailRoutes: Route[] = [
  forwardRoute({
    ...read,
    path: '/v1/projects/{slug}/rounds',
    operationId: 'listRounds',
    summary: "A forward test's rounds in order, with their deadlines and outcomes",
    reply: pageSchema(roundRowSchema),
  }).answer(({ project, query }) => listRounds(project, query)),
  forwardRoute({
    ...read,
    path: '/v1/projects/{slug}/rounds/{round}',
    operationId: 'getRound',
    summary: 'One round, counted from 0, with a page of its predictions',
    params: z.object({ round: indexSchema }),
    reply: roundSchema,
  }).answer(({ project, params, query }) => readRound(project, params.round, query)),
  forwardRoute({
    ...read,
    path: '/v1/projects/{slug}/entrants',
    operationId: 'listEntrants',
    summary: "A forward test's entrants, in order of entry",
    reply: pageSchema(entrantRowSchema),
  }).answer(({ project, query }) => listEntrants(project, query)),
  forwardRoute({
    ...read,
    path: '/v1/projects/{slug}/entrants/{name}',
    operationId: 'getEntrant',
    summary: 'One entrant, with a page of its rounds',
    params: z.object({ name: entrantNameSchema }),
    reply: entrantSchema,
  }).answer(({ project, params, query }) => readEntrant(project, params.name, query)),
  forwardRoute({
    ...read,
    path: '/v1/projects/{slug}/course',
    operationId: 'getCourse',
    summary: "Each entrant's total and evidence over the scored rounds",
    query: courseQuerySchema,
    reply: courseSchema,
  }).answer(({ project, query }) => readCourse(project, query)),
];
