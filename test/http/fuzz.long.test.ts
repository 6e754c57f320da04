import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../../sdk/index.ts';
import { openApiDocument } from '../../src/http/openapi.ts';
import { routes } from '../../src/http/routes/index.ts';
import { KIND_NAMES } from '../../src/ledger/kinds.ts';
import { createForward, observeInTurn, roundsFrom, useClockedServer } from '../support/forward.ts';
import { fromSchema } from '../support/from-schema.ts';
import { days, noise } from '../support/models.ts';
import { ADMIN, unique } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';
import { FORECASTS_FILE, TEST_CASES } from '../support/test-cases.ts';

const server = useClockedServer();
const specs = routes.map(({ spec }) => spec);
const { paths, components } = openApiDocument(specs);
const table = await readTable(readFileSync(FORECASTS_FILE), { from: '1979', to: '1994' });
const data = Object.fromEntries(table.columns.map(({ name, values }) => [name, Array.from(values)]));
const context = { components, names: Object.keys(data) };

const FORWARD_BODIES = {
  schedule: { rounds: roundsFrom(3, 1) },
  enter: { name: 'b' },
  predict: { predictions: { a: [1] } },
  observe: { outcomes: [{ period: 'r1', values: [1] }] },
  correct: { outcomes: [{ period: 'r0', values: [2] }], reason: 'Revised' },
};

/** A body that would succeed. Most drawn ones change a field or two of it, and so get past the first check. */
function soundBody({ path, operationId, kind }) {
  const options = TEST_CASES[path.split('/tests/')[1]];
  if (options) return { data, periods: table.periods, ...options, ...('split' in options && { split: 0.5 }) };
  if (operationId === 'createProject' && kind === 'forward')
    return { kind, slug: unique('fuzz'), title: 'T', input: 'forecast', measure: 'mae', benchmark: 0 };
  if (operationId === 'createProject')
    return { slug: unique('fuzz'), title: 'T', input: 'performance', T: 24, B: 100 };
  return /contribute|validate|reveal/.test(operationId)
    ? { models: noise(1) }
    : (FORWARD_BODIES[operationId] ?? {});
}

const few = (arbitrary) =>
  arbitrary.chain((value) =>
    fc
      .subarray(Object.entries(value ?? {}), { maxLength: Math.min(2, Object.keys(value ?? {}).length) })
      .map(Object.fromEntries),
  );

async function projectOf(kind) {
  if (kind === 'forward') {
    const project = await createForward(server, { rounds: 3, entrants: ['a'] });
    await observeInTurn(server, project, [1]);
    await server.clock.pass(1);
    return project;
  }
  const project = await server.project({
    input: 'forecast',
    target: noise(1)[0].values,
    benchmark: 0,
    periods: days(24),
  });
  await project.client.submit(project.slug, { model: noise(1, 24, 2)[0].values });
  await sendSealed(project, noise(2));
  return project;
}

/** A project's route that serves both kinds is tried on each. */
const cases = specs.flatMap((spec) => {
  const kinds = spec.kind ? [spec.kind] : spec.path.startsWith('/v1/projects') ? KIND_NAMES : ['search'];
  return kinds.map((kind) => ({ ...spec, kind }));
});

test.each(cases)('no request drawn from its schemas gets a 500: $method $path, $kind', async (spec) => {
  const { parameters = [], requestBody } = paths[spec.path][spec.method];
  const project = await projectOf(spec.kind);
  const fields = (place) => {
    const own = parameters.filter((parameter) => parameter.in === place && parameter.name !== 'slug');
    const properties = Object.fromEntries(own.map(({ name, schema }) => [name, schema]));
    return fromSchema(
      { type: 'object', properties, required: place === 'path' ? Object.keys(properties) : [] },
      context,
    );
  };
  const drawn = fromSchema(requestBody?.content['application/json']?.schema ?? {}, context);
  const body = fc.oneof(
    { weight: 4, arbitrary: few(drawn).map((change) => ({ ...soundBody(spec), ...change })) },
    drawn,
    fc.jsonValue({ maxDepth: 2 }),
  );
  const query = requestBody ? fc.option(few(fields('query')), { nil: {}, freq: 2 }) : few(fields('query'));

  await fc.assert(
    fc.asyncProperty(fields('path'), query, body, async (params, search, json) => {
      const path = spec.path.replace(/\{(\w+)\}/g, (_, name) =>
        name === 'slug' ? project.slug : encodeURIComponent(String(params[name]).toWellFormed()),
      );
      const token = spec.path.startsWith('/v1/teams') ? ADMIN : project.token;
      const reply = await server.call(spec.method.toUpperCase(), `${path}?${new URLSearchParams(search)}`, {
        token,
        body: spec.method === 'get' ? undefined : JSON.stringify(json),
      });
      expect(
        reply.status,
        server.logs.findLast((line) => line.includes('failed')),
      ).toBeLessThan(500);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 25), endOnFailure: true },
  );
});
