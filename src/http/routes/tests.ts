import { z } from 'zod';
import { TESTS } from '../../analysis/registry.ts';
import { groupedSchema, inlineDataSchema } from '../../api/tests.ts';
import { TABLE_TYPES } from '../../requests/form.ts';
import { fieldsFor } from '../../requests/test-request.ts';
import { runTest } from '../../service/use-cases/run-test.ts';
import type { Declaration } from '../../stats/testing/declaration.ts';
import { readingSchema } from '../../tables/reading.ts';
import { type Route, type RouteSpec, route } from '../route.ts';

/** What the route that runs a test and the route that records it have in common. */
function specOfTest(test: Declaration): {
  id: string;
  result: z.ZodObject;
  spec: Required<Pick<RouteSpec, 'upload' | 'form'>> & { method: 'post'; rawQuery: true };
} {
  const id = test.name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
  const fields = fieldsFor(test);
  const upload = [fields.extend(inlineDataSchema.partial().shape), ...TABLE_TYPES];
  const result = test.result.meta({ id: `${id}Result` });
  return { id, result, spec: { method: 'post', upload, form: fields, rawQuery: true } };
}

export const TEST_SPECS: (Declaration & ReturnType<typeof specOfTest>)[] = TESTS.map((test) => ({
  ...test,
  ...specOfTest(test),
}));

export const testRoutes: Route[] = TEST_SPECS.map(({ name, question, id, result, spec }) =>
  route({
    ...spec,
    path: `/v1/tests/${name}`,
    operationId: `run${id}`,
    summary: question,
    access: 'tests',
    reply: z.union([result.extend({ reading: readingSchema.optional() }), groupedSchema(result)]),
  }).answer(({ ledger, caller, raw, reader }) => runTest({ ledger, caller, name, request: raw, reader })),
);
