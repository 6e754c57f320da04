import { describe, expect, test } from 'vitest';
import { sealModels } from '../../sdk/search/seal.ts';
import { realityCheck } from '../../sdk/stats.ts';
import vectors from '../fixtures/vectors-2.json' with { type: 'json' };
import { exportOf, verifyFiles } from '../support/exports.ts';
import { days, noise } from '../support/models.ts';
import { unique, useSharedServer } from '../support/server.ts';
import { POSITION_PROJECT, positions, sendSealed } from '../support/story.ts';

const server = useSharedServer();
const { n, B, q, rng, seed, series } = vectors;
const named = (columns) => columns.map((values, k) => ({ name: `m${k}`, values }));
const create = async (fields) => {
  const body = { slug: unique('plain'), title: 'Plain', input: 'performance', T: 24, B: 100, ...fields };
  return server.call('POST', '/v1/projects', { token: (await server.team()).token, body });
};

/** Format 3 keeps every known answer of format 2 but those by Sharpe ratio. */
const cases = vectors.cases
  .filter((known) => !known.holdout)
  .flatMap((known) =>
    (known.measure === 'sharpe' ? [2] : [2, 3]).map((ledgerFormat) => ({ ...known, ledgerFormat })),
  );

describe.each(cases)('$models as $input by $measure in format $ledgerFormat', (known) => {
  const {
    ledgerFormat,
    input,
    measure,
    cost,
    quantile,
    calibrated,
    expect: { V, pValue, spa, stepM, naivePValue },
  } = known;
  const columns = ['benchmark', 'target', 'riskFree'].filter((name) => known[name]);
  const data = Object.fromEntries(columns.map((name) => [name, series[known[name]]]));
  const shared = { input, cost, quantile, calibrated, B, q, rng, seed };
  const models = named(series[known.models]);

  test('give the known answers sealed, revealed, shared and verified', async () => {
    const project = await server.project({ ...shared, ...data, T: n, measures: [measure], ledgerFormat });
    const { client, slug } = project;
    await client.submit(slug, models.slice(0, 1));
    const { state, secret } = await sendSealed(project, models.slice(1));
    expect(state).toMatchObject({ V, pValue, spa });
    await client.reveal(slug, 2, models, { secret });
    const { items } = await client.listModels(slug, { sort: 'number' });
    if (stepM) expect(items.map((row) => row.adjustedPValue)).toEqual(stepM);
    if (naivePValue) expect(state.bonferroni).toBe(Math.min(1, models.length * naivePValue));
    expect((await client.getPath(slug)).items.at(-1).pValue).toBe(pValue);
    const copy = await client.importProject(await client.getShareFile(slug), { slug: unique('copy') });
    expect(copy).toMatchObject({ ledgerFormat, calibrated: calibrated ?? true, state: { V, pValue, spa } });
    expect((await verifyFiles(await exportOf(client, slug))).states).toMatchObject([{ V, pValue, spa }]);
  });

  test('give them as a test of a table', async () => {
    const table = { ...data, ...Object.fromEntries(models.map(({ name, values }) => [name, values])) };
    const names = Object.fromEntries(columns.map((name) => [name, name]));
    const request = { ...shared, ...names, measure, data: table };
    const { client, slug } = await server.project({ ledgerFormat });
    const { result } = await client.recordTest(slug, 'reality-check', request);
    expect(result).toMatchObject({ V, pValue, spa });
    if (ledgerFormat === 3) expect(realityCheck(request)).toMatchObject({ V, pValue, spa });
  });
});

describe('which format a project has', () => {
  test.each([
    [{}, 1],
    [{ ledgerFormat: 1, calibrated: false }, 1],
    [{ ledgerFormat: 2 }, 2],
    [{ calibrated: false }, 2],
    [{ riskFree: 0.001 }, 2],
    [{ input: 'weight', target: new Array(24).fill(0.01) }, 2],
  ])('over HTTP, %j gives format %i', async (fields, format) => {
    const { json } = await create(fields);
    expect([json.ledgerFormat, JSON.parse(json.receipt.entry).format]).toEqual([format, format]);
  });

  test.each(['calibrated', 'riskFree', 'cost', 'quantile'])('format 1 refuses %s by name', async (name) => {
    const { status, json } = await create({ ledgerFormat: 1, [name]: name === 'calibrated' || 0.01 });
    expect([status, json.detail]).toEqual([
      422,
      expect.stringMatching(`^${name}: needs a project in format 2`),
    ]);
  });

  test('format 1 says that its p-values are too small, and takes nothing new', async () => {
    const { client, slug } = await server.project({ ledgerFormat: 1 });
    const [model] = noise(1);
    await expect(client.submit(slug, [{ ...model, params: { k: 1 } }])).rejects.toThrow(
      /params of model.*format 2/,
    );
    const request = { input: 'performance', B: 100, data: { a: model.values } };
    await expect(client.recordTest(slug, 'reality-check', { ...request, riskFree: 0 })).rejects.toThrow(
      /riskFree.*format 2/,
    );
    const { result } = await client.recordTest(slug, 'reality-check', request);
    expect(result.pValue).toBe(realityCheck({ ...request, calibrated: false }).pValue);
    expect((await client.submit(slug, [model])).state.warnings.join()).toContain('too small');
  });

  test.each([
    [{ ledgerFormat: 1 }, 'ledgerFormat'],
    [{ calibrated: false }, 'calibrated'],
    [{ cost: 0.001 }, /cost/],
  ])('evidence scored with %j is refused by name', async (settings, name) => {
    const [ours, theirs] = [
      await server.project(POSITION_PROJECT),
      await server.project({ ...POSITION_PROJECT, ...settings }),
    ];
    const models = positions(3, 'x');
    await theirs.client.submit(theirs.slug, models);
    await expect(
      ours.client.mergeShareFile(ours.slug, await theirs.client.getShareFile(theirs.slug)),
    ).rejects.toThrow(name);
    const { summaries } = await sealModels(theirs.created, models);
    await expect(ours.client.submitSummaries(ours.slug, summaries, { onWarning() {} })).rejects.toThrow(name);
    expect((await ours.client.getState(ours.slug)).size).toBe(1);
  });
});

test('params are kept with the name, and under the commitment', async () => {
  const project = await server.project();
  const { client, slug, path, token } = project;
  const models = noise(3).map((model, k) => ({
    ...model,
    ...(k > 0 && { params: { window: k, kind: '<b>', long: true } }),
  }));
  const { secret } = await sendSealed(project, models);
  const body = {
    salts: [secret.parts[0].salt],
    models: models.map((model) => ({ ...model, params: { window: 9 } })),
  };
  expect(
    (await server.call('POST', `${path}/contributions/1/reveal`, { token, body })).json.detail,
  ).toContain('does not match');
  await client.reveal(slug, 1, noise(3), { secret });
  expect((await client.listModels(slug, { sort: 'number' })).items.map((row) => row.params)).toEqual(
    models.map((model) => model.params),
  );
  expect(await verifyFiles(await exportOf(client, slug))).toMatchObject({ rescored: 3, onTrust: [] });
  await expect(client.submit(slug, [{ ...models[0], params: { deep: {} } }])).rejects.toThrow(
    /params of model "model 1.0": deep/,
  );
});

test.each([
  [{ input: 'weight' }, -30, 'ruins the portfolio'],
  [{ input: 'forecast', benchmark: 1, measures: ['mse', 'qlike'] }, 0, 'positive variance forecast'],
])(
  'with %j a value of %d is refused by model and period, in the order sent',
  async (settings, value, cause) => {
    const { path, token } = await server.project({
      ...settings,
      target: new Array(24).fill(0.05),
      periods: days(24),
    });
    const body = {
      periods: days(24).toReversed(),
      models: [{ name: 'bold', values: new Array(24).fill(1).with(2, value) }],
    };
    const { json } = await server.call('POST', `${path}/contributions`, { token, body });
    expect(json.detail).toMatch(new RegExp(`"bold", row 3 \\(2020-01-22\\).*${cause}`));
  },
);

test.each([1, 2, 3])("a format %i project's confidence set is that of check", async (ledgerFormat) => {
  const { client, slug } = await server.project({ ledgerFormat, T: 60 });
  const models = [...noise(4, 60), ...noise(2, 60, 'good', 0.5)];
  await client.submit(slug, models);
  const data = Object.fromEntries(models.map(({ name, values }) => [name, values]));
  for (const statistic of ['max', 'range']) {
    const { confidenceSet } = realityCheck({
      input: 'performance',
      data,
      B: 100,
      seed: 'tests',
      confidenceSet: statistic,
    });
    const { items, benchmark } = await client.getConfidenceSet(slug, { statistic });
    expect({ benchmark, models: items.toSorted((a, b) => a.number - b.number) }).toMatchObject(confidenceSet);
  }
});

test('a confidence set of losses needs no benchmark, and is then that of the models alone', () => {
  const [a, b, c] = [0, 0.1, 1].map((mean, k) => noise(1, 100, k, 5 + mean)[0].values);
  const alone = realityCheck({ input: 'loss', data: { a, b, c }, confidenceSet: true });
  const { benchmark, models } = realityCheck({
    input: 'loss',
    data: { a, b, c },
    benchmark: 'c',
    confidenceSet: true,
  }).confidenceSet;
  expect(alone.confidenceSet).toEqual({ models: [...models, { name: 'c', ...benchmark }] });
  expect(benchmark.included).toBe(false);
  expect(alone.hypotheses.null).toContain("the models' average");
});
