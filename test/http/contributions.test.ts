import { describe, expect, test } from 'vitest';
import vectors from '../fixtures/vectors.json' with { type: 'json' };
import { days, figures, noise, toCsv, toNpy } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const post = ({ path, token }, body, headers = {}, route = 'contributions') =>
  server.call('POST', `${path}/${route}`, { token, body, headers });
const CSV = { 'content-type': 'text/csv' };

test.each(vectors.cases)('matches the known answers to the bit: $rng, $measure', async (known) => {
  const { benchmark, q, B } = vectors;
  const project = await server.project({
    ledgerFormat: 1,
    benchmark,
    q,
    B,
    rng: known.rng,
    seed: known.seed,
    measures: ['mean', 'sharpe'],
  });
  for (const [k, values] of vectors.models.entries()) {
    expect((await post(project, { models: [{ name: `m${k}`, values }] })).status).toBe(201);
  }
  const state = await project.client.getState(project.slug, { measure: known.measure });
  expect(state).toMatchObject({
    models: 3,
    V: known.V,
    maxima: known.maxima,
    pValue: known.pValue,
    spa: known.spa,
  });
  const { items } = await project.client.listModels(project.slug, { measure: known.measure, sort: 'number' });
  expect(items.map((row) => row.value)).toEqual(known.v);

  const blocks = await project.client.getResamples(project.slug);
  const indexes = [];
  for (let k = 0; k < blocks.length; k += 2) {
    for (let j = 0; j < blocks[k + 1]; j++) indexes.push((blocks[k] + j) % vectors.n);
  }
  expect(indexes.slice(0, vectors.n)).toEqual(known.firstResample);
  expect(indexes.slice(-vectors.n)).toEqual(known.lastResample);
});

test('JSON, CSV and .npy give the same state', async () => {
  const models = noise(5);
  const forms = [
    [{ models }],
    [toCsv(models), CSV],
    [toNpy(models), { 'content-type': 'application/x-npy' }],
  ];
  const states = [];
  for (const [body, headers] of forms)
    states.push(figures((await post(await server.project(), body, headers)).json.state));
  expect(states[0].models).toBe(5);
  expect(states[1]).toEqual(states[0]);
  expect(states[2]).toEqual(states[0]);
});

test.each([
  ['performance', { benchmark: noise(1, 24, 'b')[0].values }],
  ['loss', { benchmark: noise(1, 24, 'b')[0].values.map((error) => error ** 2) }],
  ['forecast', { benchmark: noise(1, 24, 'b')[0].values, target: noise(1, 24, 'y')[0].values }],
  ['position', { benchmark: Array(24).fill(1), target: noise(1, 24, 'y')[0].values.map((y) => y / 100) }],
])('a copy of the benchmark gets p = 1 and a warning: %s', async (input, data) => {
  const { json } = await post(await server.project({ input, ...data }), {
    models: [{ name: 'copy', values: data.benchmark }],
  });
  expect(json.state).toMatchObject({ pValue: 1, V: 0, best: { naivePValue: 1 } });
  expect(json.warnings).toEqual([expect.stringContaining('copy of the benchmark')]);
  expect(json.state.warnings).toContainEqual(expect.stringContaining('no variation'));
});

describe('periods', () => {
  const periods = days(24);
  const [model] = noise(1);

  test('rows are matched by period, not by order', async () => {
    const inOrder = await post(await server.project({ periods }), { models: [model] });
    const rotate = (list) => [...list.slice(5), ...list.slice(0, 5)];
    const rotated = await post(await server.project({ periods }), {
      models: [{ ...model, values: rotate(model.values) }],
      periods: rotate(periods),
    });
    const reversed = await post(
      await server.project({ periods }),
      toCsv([{ ...model, values: model.values.toReversed() }], periods.toReversed()),
      CSV,
    );
    expect(figures(rotated.json.state)).toEqual(figures(inOrder.json.state));
    expect(figures(reversed.json.state)).toEqual(figures(inOrder.json.state));
  });

  test.each([
    ['missing', periods.toSpliced(3, 1), '2020-01-04'],
    ['extra', [...periods, '2020-03-01'], '2020-03-01'],
    ['repeated', periods.with(4, periods[3]), '2020-01-04'],
  ])('a %s period is refused by name', async (_, given, named) => {
    const project = await server.project({ periods });
    const models = noise(1, given.length);
    for (const reply of [
      await post(project, { models, periods: given }),
      await post(project, toCsv(models, given), CSV),
    ]) {
      expect(reply.status).toBe(422);
      expect(reply.json.detail).toContain(named);
    }
  });
});

describe('a fault refuses the whole batch, and says where', () => {
  const [good, other] = noise(2);
  const bad = (values) => ({ models: [good, { name: 'bad', values }] });
  test.each([
    ['wrong length', bad(other.values.slice(1)), /24.*"bad" has 23/],
    ['gap', bad(other.values.with(6, null)), /"bad".*row 7/],
    ['text', bad(other.values.with(6, '1.5')), /"bad".*row 7/],
    ['huge value', bad(other.values.with(0, 1e51)), /"bad".*row 1/],
    ['repeated name', { models: [good, other, good] }, /models 1 and 3/],
    ['NaN in CSV', toCsv(bad(other.values.with(6, 'NaN')).models), /"bad".*line 8/],
    ['NaN in .npy', toNpy(bad(other.values.with(6, Number.NaN)).models), /model_2.*row 7/],
    ['no models', { models: [] }, /no models/],
    ['blank name', { models: [{ ...good, name: ' ' }] }, /name of model 1/],
    ['NUL in a name', { models: [{ ...good, name: 'a\u0000' }] }, /control characters/],
    ['broken Unicode in a note', { models: [good], note: '\ud800' }, /note/],
    ['unknown field', { models: [good], nots: 'x' }, /nots/],
    ['empty body', '', /empty/],
  ])('%s', async (_, body, detail) => {
    const project = await server.project();
    const reply = await post(project, body);
    expect(reply.status).toBe(422);
    expect(reply.headers.get('content-type')).toBe('application/problem+json');
    expect(reply.json.detail).toMatch(detail);
    expect(await project.client.getState(project.slug)).toMatchObject({ size: 1, models: 0, pValue: null });
  });

  test('malformed JSON', async () => {
    const reply = await post(await server.project(), '{"models": [', { 'content-type': 'application/json' });
    expect([reply.status, reply.json.detail]).toEqual([422, expect.stringContaining('not valid JSON')]);
  });
});

test('validation warns of slips, records nothing and shows no p-value', async () => {
  const benchmark = noise(1, 24, 'b')[0].values.map((x) => x / 100);
  const project = await server.project({ benchmark });
  const fine = { name: 'fine', values: benchmark.toReversed() };
  const models = [fine, { name: 'percent', values: noise(1)[0].values }, { name: 'copy', values: benchmark }];
  const reply = await post(project, toCsv(models), CSV, 'validation');
  expect(reply.json).toMatchObject({ models: 3, rows: 24, matchedBy: 'order' });
  expect(reply.json.warnings).toEqual([
    expect.stringMatching(/^Model "copy": a copy/),
    expect.stringMatching(/^Model "percent":.*percent against decimals/),
  ]);
  expect(reply.text).not.toMatch(/pValue|maxima/);
  expect((await project.client.getState(project.slug)).size).toBe(1);
});

describe('idempotency keys', () => {
  const key = { 'idempotency-key': 'once' };

  test('the same request gets the first reply, even after the log has moved on', async () => {
    const project = await server.project();
    const first = await post(project, { models: noise(2) }, key);
    await post(project, { models: noise(2, 24, 2) });
    await project.client.closeProject(project.slug);
    const again = await post(project, { models: noise(2) }, key);
    expect([again.status, again.text]).toEqual([201, first.text]);
    expect(again.headers.get('idempotent-replayed')).toBe('true');
  });

  test('another body is refused', async () => {
    const project = await server.project();
    await post(project, { models: noise(2) }, key);
    const reply = await post(project, { models: noise(3) }, key);
    expect([reply.status, reply.json.detail]).toEqual([422, expect.stringContaining('Idempotency-Key')]);
  });

  test('requests that race append once', async () => {
    const project = await server.project();
    const replies = await Promise.all(
      Array.from({ length: 6 }, () => post(project, { models: noise(2) }, key)),
    );
    expect(new Set(replies.map((reply) => reply.text)).size).toBe(1);
    expect(await project.client.getState(project.slug)).toMatchObject({ size: 2, models: 2 });
  });

  test('a refused request does not use up its key', async () => {
    const project = await server.project();
    await post(project, { models: noise(1, 5) }, key);
    expect((await post(project, { models: noise(1) }, key)).status).toBe(201);
  });
});
