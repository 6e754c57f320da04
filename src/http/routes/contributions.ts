import { contributionRequestSchema, uploadQuerySchema, validationSchema } from '../../api/contributions.ts';
import { appendedSchema } from '../../api/log.ts';
import { PACKED_BATCH } from '../../api/packed-batch.ts';
import { contribute, validate } from '../../service/contributions.ts';
import { type Route, route } from '../route.ts';

const models = {
  access: 'contributor',
  query: uploadQuerySchema,
  upload: { json: contributionRequestSchema, files: ['text/csv', 'application/x-npy', PACKED_BATCH] },
} satisfies Partial<Route['spec']>;

export const contributionRoutes: Route[] = [
  route(
    {
      method: 'post',
      path: '/v1/projects/{slug}/contributions',
      operationId: 'contribute',
      summary: 'Add models, as JSON or as a table with a row a period and a column a model',
      ...models,
      status: 201,
      reply: appendedSchema,
    },
    ({ project, bytes, mediaType, query, attempt }) =>
      contribute(project, { bytes, mediaType, options: query }, attempt),
  ),
  route(
    {
      method: 'post',
      path: '/v1/projects/{slug}/validation',
      operationId: 'validate',
      summary: 'Check a contribution without scoring or recording it',
      ...models,
      reply: validationSchema,
    },
    ({ project, bytes, mediaType, query }) => validate(project, { bytes, mediaType, options: query }),
  ),
];
