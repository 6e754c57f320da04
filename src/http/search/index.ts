import { z } from 'zod';
import { appendedSchema } from '../../api/search/state.ts';
import { recordTest } from '../../service/search/use-cases/record-test.ts';
import type { Route } from '../route.ts';
import { TEST_SPECS } from '../routes/tests.ts';
import { contributionRoutes } from './contributions.ts';
import { resultRoutes } from './results.ts';
import { searchRoute } from './route.ts';
import { shareRoutes } from './shares.ts';

const recordingRoutes = TEST_SPECS.map(({ name, id, result, spec }) =>
  searchRoute({
    ...spec,
    path: `/v1/projects/{slug}/tests/${name}`,
    operationId: `record${id}`,
    summary: `Run ${name}, and record its data and result in the log`,
    access: 'contributor',
    status: 201,
    reply: z.object({ ...appendedSchema.shape, result: result.partial({ notices: true }) }),
  }).answer(({ ledger, caller, raw, reader, project, attempt }) =>
    recordTest({ ledger, caller, name, request: raw, reader }, project, attempt),
  ),
);

export const searchRoutes: Route[] = [
  ...contributionRoutes,
  ...resultRoutes,
  ...shareRoutes,
  ...recordingRoutes,
];
