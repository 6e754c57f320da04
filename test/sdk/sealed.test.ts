import { describe, expect, test } from 'vitest';
import { mergeSealed, sealModels } from '../../sdk/index.ts';
import { commitmentTo, fingerprint } from '../../src/ledger/search/series/commitment.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { figures, noise, toCsv } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { POSITION_PROJECT, positions, sendSealed } from '../support/story.ts';

const server = useSharedServer();
const models = noise(12);
const post = ({ path, token }, route, body) => server.call('POST', `${path}/${route}`, { token, body });

test.each([
  [{ measures: ['mean', 'sharpe'] }, models],
  [
    {
      input: 'forecast',
      measures: ['mse', 'mae', 'direction'],
      target: noise(1, 24, 'y')[0].values,
      benchmark: 0,
    },
    models,
  ],
  [POSITION_PROJECT, positions(12, 1)],
])('sealed and disclosed give identical maxima and p-values: %#', async (settings, given) => {
  const [open, closed] = [await server.project(settings), await server.project(settings)];
  await open.client.submit(open.slug, given);
  await sendSealed(closed, given, { batchSize: 5 });
  for (const measure of settings.measures) {
    const state = await closed.client.getState(closed.slug, { measure });
    expect(figures(state)).toEqual(figures(await open.client.getState(open.slug, { measure })));
    expect(state).toMatchObject({ best: { name: null }, verifiedOnly: { models: 0, pValue: null } });
  }
});

test('no name, value or salt leaves the machine, and nothing at all before the secret is saved', async () => {
  const { token, slug } = await server.project();
  const sent = [];
  const spy = (url, init) => {
    if (init.method !== 'GET')
      sent.push(Buffer.concat([Buffer.from(url + [...init.headers]), Buffer.from(init.body)]));
    return fetch(url, init);
  };
  const client = server.client(token, { fetch: spy });
  await expect(
    client.submitSealed(slug, models, { saveSecret: () => Promise.reject(new Error('disk full')) }),
  ).rejects.toThrow('disk full');
  expect(sent).toEqual([]);

  const { secret } = await sendSealed({ client, slug }, models);
  const [bytes] = sent;
  expect([sent.length, bytes.includes(secret.parts[0].commitment)]).toEqual([1, true]);
  const forms = (value) => [
    Math.abs(value).toString().slice(0, 12),
    Buffer.from(Float64Array.of(value).buffer),
  ];
  const hidden = [
    secret.parts[0].salt,
    ...secret.parts[0].models.flat(),
    ...models.flatMap((model) => model.values.flatMap(forms)),
  ];
  expect(hidden.filter((each) => bytes.includes(each))).toEqual([]);
});

test('a summary of few models brings a warning before it is sent', async () => {
  const project = await server.project();
  const onWarning = (warning) => Promise.reject(new Error(warning));
  await expect(sendSealed(project, models.slice(0, 2), { onWarning })).rejects.toThrow('only 2 models leaks');
  expect((await sendSealed(project, models, { onWarning, batchSize: 10 })).state).toMatchObject({
    size: 2,
    models: 12,
  });
});

test('the same secret resumes, and refuses other models', async () => {
  const project = await server.project();
  const { secret } = await sendSealed(project, models);
  expect((await sendSealed(project, models, { secret })).replayed).toBe(true);
  await expect(sendSealed(project, models.slice(1), { secret })).rejects.toThrow('other models');
  const halves = (await sendSealed(project, models, { batchSize: 6 })).secret;
  await expect(sendSealed(project, models.slice(0, 6), { secret: halves })).rejects.toThrow('other models');
});

test('summaries from two machines merge, go as one and are revealed together', async () => {
  const { client, slug, created } = await server.project();
  const halves = [
    models.slice(0, 6),
    models.slice(6).map((model, k) => ({ ...model, name: models[k].name })),
  ];
  const sealed = await Promise.all(halves.map((half) => sealModels(created, half)));
  const { index, state } = await client.submitSummaries(
    slug,
    sealed.flatMap((each) => each.summaries),
  );
  const open = await server.project();
  expect(figures(state)).toEqual(figures((await open.client.submit(open.slug, models)).state));

  await expect(client.reveal(slug, index, models, { secret: sealed[0].secret })).rejects.toThrow(
    'no secret given',
  );
  const revealed = await client.reveal(slug, index, halves.flat().toReversed(), {
    secret: sealed.map((each) => each.secret),
  });
  expect(revealed.state).toEqual({
    ...state,
    size: 3,
    best: { ...state.best, name: expect.any(String) },
    spa: { ...state.spa, best: { ...state.spa.best, name: 'model 1.4' } },
    verifiedOnly: undefined,
  });
  expect((await verifyFiles(await exportOf(client, slug))).rescored).toBe(12);
  expect(() => mergeSealed([...sealed[0].summaries, ...sealed[0].summaries])).toThrow('twice');
});

describe('the server refuses a sealed summary', () => {
  test.each([
    ['for other resamples', (s) => (s.resamples = '0'.repeat(64)), /other resamples/],
    ['scored against other data', (s) => (s.data = '0'.repeat(64)), /another benchmark/],
    ['with too few maxima', (_, m) => m.maxima.pop(), /maxima: has 99/],
    ['with a null among its draws', (_, m) => (m.spa.upper[3] = null), /upper\[3\]/],
    ['for another measure', (s, m) => (s.summaries = { sharpe: m }), /one for each of mean/],
    ['with no studentized maxima', (_, m) => (m.spa = null), /needs spa/],
    ['whose parts do not add up', (s) => (s.parts[0].models = 3), /add up/],
    ['whose bounds cross', (_, m) => (m.spa.lower[0] = 9), /spa.lower ≤/],
    ['whose V leads while its t does not', (_, m) => (m.spa.statistic = 0), /V is positive/],
    ['whose maxima were lowered', (_, m) => m.maxima.fill(-1), /contradicts itself/],
    ['whose best model beats the maxima', (_, m) => (m.best.exceedances = 100), /best.exceedances/],
    [
      'that passes twelve models off as one',
      (s, m) => (m.models = s.parts[0].models = 1),
      /contradicts itself/,
    ],
  ])('%s', async (_, change, detail) => {
    const project = await server.project();
    const [sealed] = (await sealModels(project.created, models)).summaries;
    change(sealed, sealed.summaries.mean);
    const reply = await post(project, 'contributions', { sealed });
    expect([reply.status, reply.json.detail]).toEqual([422, expect.stringMatching(detail)]);
    expect((await project.client.getState(project.slug)).size).toBe(1);
  });

  test('where the project forbids sealing', async () => {
    const project = await server.project({ allowSealed: false });
    const [sealed] = (await sealModels({ ...project.created, allowSealed: true }, models)).summaries;
    expect((await post(project, 'contributions', { sealed })).json.detail).toContain('forbids sealed');
  });
});

describe('a reveal', () => {
  test('works with a plain file, even after the closing, and only once', async () => {
    const project = await server.project();
    const { secret } = await sendSealed(project, models);
    await project.client.closeProject(project.slug);
    const send = () => post(project, `contributions/1/reveal?salts=${secret.parts[0].salt}`, toCsv(models));
    expect((await send()).json.state.verifiedOnly).toBeUndefined();
    expect((await send()).status).toBe(409);
    expect((await project.client.listModels(project.slug)).total).toBe(12);
  });

  test.each([
    ['one value off in its last bit', (body) => (body.models[3].values[0] *= 1 + Number.EPSILON)],
    ['another name', (body) => (body.models[0].name = 'renamed')],
    ['a model left out', (body) => body.models.pop()],
    ['another salt', (body) => (body.salts = ['0'.repeat(64)])],
    ['no salt', (body) => (body.salts = undefined)],
  ])('is refused with %s', async (_, change) => {
    const project = await server.project();
    const { secret } = await sendSealed(project, models);
    const body = { models: structuredClone(models), salts: [secret.parts[0].salt] };
    change(body);
    expect((await post(project, 'contributions/1/reveal', body)).json).toMatchObject({
      status: 422,
      detail: expect.stringContaining('does not open'),
    });
  });

  test('is refused when the commitment opens but the summary was false', async () => {
    const project = await server.project();
    const [sealed] = (await sealModels(project.created, noise(12, 24, 'flattering', 1))).summaries;
    const salts = ['1'.repeat(64)];
    sealed.parts[0].commitment = commitmentTo(project.created, {
      models: models.map(({ name, values }) =>
        fingerprint(project.created, { name, series: Float64Array.from(values) }),
      ),
      salt: salts[0],
    });
    await post(project, 'contributions', { sealed });
    expect((await post(project, 'contributions/1/reveal', { models, salts })).json.detail).toContain(
      'do not give the summary',
    );
    expect((await project.client.getState(project.slug)).verifiedOnly.models).toBe(0);
  });
});
