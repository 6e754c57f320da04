import { z } from 'zod';
import { indexSchema } from '../../api/common.ts';
import {
  contributionRequestSchema,
  revealQuerySchema,
  revealRequestSchema,
  uploadQuerySchema,
  validationSchema,
  withdrawalRequestSchema,
} from '../../api/search/contributions.ts';
import { sealedRequestSchema } from '../../api/search/sealed.ts';
import { appendedSchema } from '../../api/search/state.ts';
import { PACKED_BATCH } from '../../exchange/search/packed-batch.ts';
import { TABLE_TYPES } from '../../requests/form.ts';
import { contribute, validate } from '../../service/search/use-cases/contribute.ts';
import { reveal } from '../../service/search/use-cases/reveal.ts';
import { withdraw } from '../../service/search/use-cases/withdraw.ts';
import type { Route } from '../route.ts';
import { appendedJson } from './appended-json.ts';
import { searchRoute } from './route.ts';

const FILES = [...TABLE_TYPES, PACKED_BATCH];
const params = z.object({ index: indexSchema });
const appends = { method: 'post', status: 201, reply: appendedSchema, spell: appendedJson } as const;
const models = {
  access: 'contributor',
  query: uploadQuerySchema,
  form: uploadQuerySchema,
  upload: [z.union([contributionRequestSchema, sealedRequestSchema]), ...FILES],
} satisfies Partial<Route['spec']>;

export const contributionRoutes: Route[] = [
  searchRoute({
    ...appends,
    path: '/v1/projects/{slug}/contributions',
    operationId: 'contribute',
    summary:
      'Add models: as JSON, as a table with a row a period and a column a model, or as a sealed summary',
    ...models,
  }).answer(({ project, raw, query, attempt }) => contribute(project, { ...raw, options: query }, attempt)),
  searchRoute({
    method: 'post',
    path: '/v1/projects/{slug}/validation',
    operationId: 'validate',
    summary: 'Check a contribution without scoring or recording it',
    ...models,
    reply: validationSchema,
  }).answer(({ project, raw, query }) => validate(project, { ...raw, options: query })),
  searchRoute({
    ...appends,
    path: '/v1/projects/{slug}/contributions/{index}/reveal',
    operationId: 'reveal',
    summary: "Show the series behind your team's sealed contribution",
    access: 'contributor',
    params,
    query: revealQuerySchema,
    upload: [revealRequestSchema, ...FILES],
  }).answer(({ project, params, raw, query, attempt }) =>
    reveal(project, { ...params, upload: { ...raw, options: query } }, attempt),
  ),
  searchRoute({
    ...appends,
    path: '/v1/projects/{slug}/contributions/{index}/withdrawal',
    operationId: 'withdraw',
    summary: 'Stop counting a contribution; it stays in the log and in includingWithdrawn',
    access: 'owner',
    params,
    body: withdrawalRequestSchema,
  }).answer(({ project, params, body, attempt }) => withdraw(project, { ...params, ...body }, attempt)),
];
