import { describe, expect, test } from 'vitest';
import { sealModels } from '../../sdk/index.ts';
import { realityCheck } from '../../sdk/stats.ts';
import { holdBack } from '../../src/ledger/search/holdout/held.ts';
import { commitmentTo } from '../../src/ledger/search/series/commitment.ts';
import vectors from '../fixtures/vectors-2.json' with { type: 'json' };
import { exportOf, forge, verifyFiles } from '../support/exports.ts';
import { days, noise } from '../support/models.ts';
import { unique, useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

const server = useSharedServer();
const N = 48;
const HELD = { T: N, holdout: 16, finalists: 2, periods: days(N) };
const namesOf = ({ finalists }) => finalists.map(({ name }) => name);
/** Models whose mean is set in each part. */
const shaped = (means, seed) =>
  Object.entries(means).map(([name, [search, held]]) => ({
    name,
    values: noise(1, N, `${seed}${name}`)[0].values.map((x, t) => x / 100 + (t < 32 ? search : held)),
  }));

/** Format 3 keeps these answers, except that it does not test a ruined finalist. */
const cases = vectors.cases
  .filter((known) => known.holdout)
  .flatMap((known) =>
    (known.models === 'ruinedLate' ? [2] : [2, 3]).map((ledgerFormat) => ({ ...known, ledgerFormat })),
  );

describe.each(cases)('the known answers for $models in format $ledgerFormat', (known) => {
  const {
    ledgerFormat,
    input,
    cost,
    holdout,
    finalists,
    expect: { V, pValue, holdout: held },
  } = known;
  const { B, q, rng, seed, series } = vectors;
  const settings = { input, cost, holdout, finalists, B, q, rng, seed };
  const models = series[known.models].map((values, k) => ({ name: `m${k}`, values }));
  const expected = {
    V,
    pValue,
    verdict: { basis: 'holdout', pValue: held.pValue },
    holdout: {
      periods: holdout,
      open: true,
      models: 2,
      V: held.V,
      pValue: held.pValue,
      finalists: held.finalists.map((k, at) => ({
        name: `m${k}`,
        advantage: held.v[at] / Math.sqrt(holdout),
        adjustedPValue: held.adjustedPValues[at],
      })),
    },
  };

  test('come from a project, through a seal and an early reveal, and from its export', async () => {
    const project = await server.project({ ...settings, target: series.y, ledgerFormat });
    const { client, slug } = project;
    const { secret } = await sendSealed(project, models.slice(0, 2));
    await client.submit(slug, models.slice(2));
    const { state } = await client.reveal(slug, 1, models, { secret });
    expect(state).toMatchObject({
      V,
      pValue,
      holdout: { periods: holdout, open: false },
      verdict: { pValue: null },
    });
    expect(await verifyFiles(await exportOf(client, slug))).toMatchObject({ shut: holdout, states: [state] });
    expect((await client.getProject(slug)).target).toEqual(series.y.slice(0, -holdout));

    const closed = await client.closeProject(slug);
    expect(closed.state).toMatchObject(expected);
    expect((await verifyFiles(await exportOf(client, slug))).states).toEqual([closed.state]);
    expect((await client.getProject(slug)).target).toEqual(series.y);
  });

  test('come from a test of a table', async () => {
    const data = { y: series.y, ...Object.fromEntries(models.map(({ name, values }) => [name, values])) };
    const request = { ...settings, target: 'y', data };
    const { client, slug } = await server.project({ ledgerFormat });
    expect((await client.recordTest(slug, 'reality-check', request)).result).toMatchObject(expected);
    if (ledgerFormat === 3) expect(realityCheck(request)).toMatchObject(expected);
  });
});

test.each([[16], [1 / 3], ['2020-02-02'], ['Feb 2, 2020']])(
  'holdout %j keeps the last 16 periods',
  async (holdout) => {
    expect((await server.project({ ...HELD, holdout })).created).toMatchObject({ holdout: 16, n: N });
  },
);

test.each([
  [{ holdout: 7 }, 'would hold 7 of the 48'],
  [{ holdout: 0.9 }, 'would hold 43 of the 48'],
  [{ holdout: 10.5 }, 'whole number'],
  [{ holdout: '2021-01-01' }, 'would hold 0'],
  [{ holdout: 'soon' }, 'holdout is "soon", not a date'],
  [{ holdout: '2020-02', periods: undefined }, 'there are none'],
  [{ holdout: undefined }, 'only a holdout has finalists'],
  [{ q: 0.0005 }, 'calibrated test needs'],
  [{ ledgerFormat: 1 }, 'holdout: needs a project in format 2'],
])('%j is refused', async (settings, cause) => {
  await expect(server.project({ ...HELD, ...settings })).rejects.toThrow(cause);
});

test("each team's best stand in order of submission, without the withdrawn, the sealed or the late", async () => {
  const project = await server.project({ ...HELD, measures: ['mean', 'sharpe'] });
  const { client, slug } = project;
  const rival = await server.team();
  await client.setMember(slug, rival.name, 'contributor');
  const [tied] = shaped({ tied: [2, 0] }, 1);
  await client.submit(slug, [...shaped({ poor: [1, 9] }, 1), tied, { ...tied, name: 'tied later' }]);
  await rival.client.submit(slug, shaped({ modest: [0.1, 5] }, 2));
  await client.submit(slug, shaped({ best: [3, 0] }, 3));
  await client.submit(slug, shaped({ dropped: [8, 0] }, 4));
  await client.withdraw(slug, 4, 'Wrong units');
  const late = shaped({ late: [9, 9] }, 5);
  const { secret } = await sendSealed(project, late);

  const { holdout, verdict } = (await client.closeProject(slug)).state;
  expect(namesOf(holdout)).toEqual(['tied', 'modest', 'best']);
  expect(namesOf(holdout.includingWithdrawn)).toEqual(['modest', 'best', 'dropped']);
  expect(verdict.text).toMatch(/^By mean, "modest", one of the 3 finalists, beats zero/);
  expect(verdict.caveats).toContainEqual(expect.stringContaining('1 contribution stayed sealed'));

  expect((await client.reveal(slug, 6, late, { secret })).state.holdout).toEqual(holdout);
  const { states } = await verifyFiles(await exportOf(client, slug));
  expect(states).toEqual([await client.getState(slug), await client.getState(slug, { measure: 'sharpe' })]);
});

test('with no finalist there is no holdout p-value, and the verdict says why', async () => {
  const project = await server.project(HELD);
  await sendSealed(project, noise(3, N, 1, 2));
  const { holdout, verdict } = (await project.client.closeProject(project.slug)).state;
  expect(holdout).toEqual({ periods: 16, open: true, models: 0, V: null, pValue: null, finalists: [] });
  expect(verdict).toMatchObject({
    pValue: null,
    text: expect.stringContaining('no finalist: every model that counts stayed sealed'),
  });
});

test('a reveal with other held values is refused', async () => {
  const project = await server.project(HELD);
  const [model] = noise(1, N);
  const { secret } = await sendSealed(project, [model]);
  const changed = [{ ...model, values: model.values.with(-1, 99) }];
  await expect(project.client.reveal(project.slug, 1, changed, { secret })).rejects.toThrow('does not open');
});

test.each([
  [
    'a smaller p-value',
    (e) => (e[2].holdout.measures.mean.counted[0].adjustedPValue = 0.001),
    /entry 2: the held periods/,
  ],
  [
    'a higher bound',
    (e) => (e[2].holdout.measures.mean.counted[0].lowerBound += 1),
    /entry 2: the held periods/,
  ],
  ['a finalist left out', (e) => e[2].holdout.measures.mean.counted.pop(), /entry 2: the held periods/],
  [
    'a state that the closing does not give',
    (e) => e[2].state.holdout.measures.mean.counted.pop(),
    /entry 2: the state/,
  ],
  ['other leaders', (e) => e[1].disclosed.leaders.mean.pop(), /entry 1: .* leaders/],
  ['no held part', (e) => delete e[1].disclosed.held, /entry 1: .* held part/],
  ['other held resamples', (e) => (e[0].definition.held.resamples = '0'.repeat(64)), /entry 0: .*resamples/],
])('verify catches a signed log with %s', async (_, change, cause) => {
  const { client, slug } = await server.project(HELD);
  await client.submit(slug, noise(4, N));
  await client.closeProject(slug);
  const forged = forge(await exportOf(client, slug), server.ledger.identity.signerFor(slug), change);
  await expect(verifyFiles(forged)).rejects.toThrow(cause);
});

test('an early reveal is refused if it would publish the salt of its held periods', async () => {
  const { client, slug } = await server.project(HELD);
  const project = await client.getProject(slug);
  const models = noise(2, N);
  const sealed = await sealModels(project, models);
  const [{ salt, models: prints }] = sealed.secret.parts;
  const batch = models.map(({ name, values }) => ({ name, series: Float64Array.from(values), params: null }));
  const held = holdBack(project, batch, salt).sha256;
  const commitment = commitmentTo(project, { models: prints, salt, held });
  const summary = { ...sealed.summaries[0], parts: [{ models: 2, commitment }] };
  await client.submitSummaries(slug, [summary], { onWarning() {} });
  const secret = { format: 2, parts: [{ commitment, salt, heldSalt: salt, models: prints }] };
  await expect(client.reveal(slug, 1, models, { secret })).rejects.toThrow('heldSalts: must differ');
  await client.closeProject(slug);
  expect((await client.reveal(slug, 1, models, { secret })).index).toBe(3);
});

test.each([
  ['performance', { measures: ['mean', 'sharpe'] }],
  ['weight', { measures: ['mean', 'sharpe'], cost: 0.01, target: noise(1, N)[0].values.map((y) => y / 100) }],
  ['forecast', { measures: ['mse', 'qlike'], benchmark: 1, target: noise(1, N)[0].values.fill(1e50, 32) }],
])('no held value that is accepted keeps a %s project from closing', async (input, settings) => {
  const { client, slug } = await server.project({ ...HELD, finalists: 9, input, ...settings });
  const extremes = input === 'forecast' ? [1e50, 1e-50, 1] : [1e50, -1e50, 1e-160, 5e-324, 0, 1];
  const models = extremes.flatMap((x) =>
    [1, 2].map((every) => ({
      name: `${x} every ${every}`,
      values: noise(1, N, x)[0].values.map((own, t) => (t < 32 ? Math.abs(own) : t % every ? 1e-50 : x)),
    })),
  );
  await client.submit(slug, models);
  const { state } = await client.closeProject(slug);
  expect(state.verdict.pValue).toBeGreaterThan(0);
  expect((await verifyFiles(await exportOf(client, slug))).states[0]).toEqual(state);
});

const monthly = (day, count = N, from = 0) =>
  Array.from({ length: count }, (_, t) =>
    new Date(Date.UTC(2016, from + t + (day ? 0 : 1), day)).toISOString().slice(0, 10),
  );

test.each([
  ['run backwards', days(N).toReversed(), days(16).slice(1), days(N).slice(16)],
  ['are months named by another day', monthly(1), monthly(0, 24, N - 1), monthly(0, 32)],
  ['are days within its months', days(N), monthly(1, 50), monthly(1, 49)],
])(
  "a recorded test publishes no held period when the project's periods %s",
  async (_, periods, held, clear) => {
    const { client, slug } = await server.project({ ...HELD, periods });
    const record = (labels) =>
      client.recordTest(slug, 'block-length', {
        periods: labels,
        data: { x: noise(1, labels.length)[0].values },
      });
    await expect(record(held)).rejects.toThrow('may be a held one');
    expect((await record(clear)).index).toBe(1);
  },
);

test('a share file carries the search periods and the adaptive mark, and says so', async () => {
  const { client, slug } = await server.project(HELD);
  const { state } = await client.submit(slug, noise(4, N), { search: 'adaptive' });
  const file = await client.getShareFile(slug);
  expect(file).toContain('search periods only');
  const copy = await client.importProject(file, { slug: unique('copy') });
  expect(copy).toMatchObject({ n: 32, state: { pValue: state.pValue, verdict: { basis: 'search' } } });
  expect(copy.warnings.join()).toContain('search periods only');
  expect(copy.state.verdict.caveats.join()).toContain('Adaptive search');
  const twin = await server.project(HELD);
  expect((await twin.client.mergeShareFile(twin.slug, file)).state.maxima).toEqual(state.maxima);
});

test.each([
  [days(32), undefined],
  [days(33), '"2020-02-02" may be a held one'],
  [
    Array.from(
      { length: 24 },
      (_, t) => `${2019 + Math.floor(t / 12)}-${String(1 + (t % 12)).padStart(2, '0')}`,
    ),
    '"2020-02" may be a held one',
  ],
  [undefined, 'has no periods'],
])('a test on data is recorded only if its labels show no held period: %#', async (periods, cause) => {
  const { client, slug } = await server.project(HELD);
  const recording = client.recordTest(slug, 'block-length', {
    periods,
    data: { x: noise(1, periods?.length)[0].values },
  });
  if (cause) await expect(recording).rejects.toThrow(cause);
  else expect((await recording).index).toBe(1);
});
