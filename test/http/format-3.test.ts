import { describe, expect, test } from 'vitest';
import { realityCheck } from '../../sdk/stats.ts';
import { blobOf } from '../../src/ledger/blob.ts';
import { canonicalBytes } from '../../src/ledger/json.ts';
import { probability, pText } from '../../src/wording.ts';
import vectors from '../fixtures/vectors-3.json' with { type: 'json' };
import { run } from '../support/command.ts';
import { entryLines, exportOf, forge, verifyFiles } from '../support/exports.ts';
import { days, noise } from '../support/models.ts';
import { unique, useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

const server = useSharedServer();
const dataOf = (models) => Object.fromEntries(models.map(({ name, values }) => [name, values]));
const scaled = (models, scale, shift = 0) =>
  models.map(({ name, values }) => ({ name, values: values.map((x) => shift + scale * x) }));
const named = (name, [{ values }]) => ({ name, values });
const create = async (fields) => {
  const body = { slug: unique('plain'), title: 'Plain', input: 'performance', T: 24, B: 100, ...fields };
  return server.call('POST', '/v1/projects', { token: (await server.team()).token, body });
};
const forged = async ({ client, slug }, change) =>
  verifyFiles(forge(await exportOf(client, slug), server.ledger.identity.signerFor(slug), change));

describe('Sharpe ratios', () => {
  const { models: columns, cases, ...bootstrap } = vectors.sharpe;
  const models = Object.entries(columns).map(([name, values]) => ({ name, values }));

  test.each(cases)(
    'give known answer %# sealed, revealed, shared and verified',
    async ({ benchmark, expect: known }) => {
      const { V, maxima, pValue, spa, t, stepM } = known;
      const project = await server.project({ ...bootstrap, benchmark, measures: ['sharpe'] });
      const { client, slug } = project;
      await client.submit(slug, models.slice(0, 1));
      const { state, secret } = await sendSealed(project, models.slice(1));
      expect(state).toMatchObject({ V, maxima, pValue, spa: { ...spa, best: { name: null, entry: 2 } } });
      const revealed = await client.reveal(slug, 2, models, { secret });
      expect(revealed.state.spa.best).toEqual({ name: 'related', team: project.name, entry: 2 });
      const { items, warnings } = await client.listModels(slug, { sort: 'number' });
      expect([items.map((row) => row.t), items.map((row) => row.adjustedPValue), warnings]).toEqual([
        t,
        stepM,
        [],
      ]);
      const copy = await client.importProject(await client.getShareFile(slug), { slug: unique('copy') });
      expect(copy).toMatchObject({ ledgerFormat: 3, state: { V, pValue, spa } });
      expect((await verifyFiles(await exportOf(client, slug))).states).toEqual([revealed.state]);
    },
  );

  test('keep their arithmetic in format 2, which names both faults wherever it shows them', async () => {
    const settings = {
      ...bootstrap,
      benchmark: cases[0].benchmark,
      measures: ['mean', 'sharpe'],
      ledgerFormat: 2,
    };
    const { client, slug, path } = await server.project(settings);
    await client.submit(slug, models);
    const { spa } = await client.getState(slug, { measure: 'sharpe' });
    expect(spa.statistic).not.toBe(cases[0].expect.spa.statistic);
    const routes = ['state', 'models', 'models/1', 'stepm', 'confidence-set', 'teams'].map(
      (route) => `${path}/${route}`,
    );
    const pages = ['', '/models', '/models/1', '/teams'].map((page) => `/projects/${slug}${page}`);
    for (const address of [...routes, ...pages]) {
      const by = async (measure) => (await server.call('GET', `${address}?measure=${measure}`)).text;
      expect(await by('sharpe'), address).toMatch(/right-skewed.*left-skewed.*new project/);
      expect(await by('mean'), address).not.toContain('right-skewed');
    }
    const request = {
      input: 'performance',
      measure: 'sharpe',
      benchmark: 'b',
      data: { ...columns, b: cases[0].benchmark },
      ...bootstrap,
    };
    const { result, notices } = await client.recordTest(slug, 'reality-check', request);
    expect([result.spa, notices.at(-1).code]).toEqual([spa, 'faulty-sharpe']);
    expect((await server.call('GET', `/projects/${slug}/log/2`)).text).toContain('right-skewed');
  });

  test.each([
    ['sharpe', 0.004, 'the risk-free rate'],
    ['sharpe', 0, 'zero'],
    ['mean', 0.004, 'zero'],
  ])('by %s, under a fixed rate of %d, are said to be set against %s', (measure, riskFree, rival) => {
    const { hypotheses } = realityCheck({ input: 'performance', data: columns, measure, riskFree, B: 100 });
    expect(hypotheses.null).toContain(`beats ${rival} by`);
  });

  test('say that a model in step with the benchmark cannot be studentized', () => {
    const market = scaled(noise(1, 240, 'market'), 0.01);
    const data = dataOf([named('market', market), named('shifted', scaled(market, 1, 0.002))]);
    const request = { input: 'performance', measure: 'sharpe', benchmark: 'market', data, B: 199 };
    expect(realityCheck({ ...request, holdout: 120 }).verdict.text).toContain(
      '"shifted" moved in step with the benchmark',
    );
    expect(realityCheck(request).verdict.text).toMatch(
      /beats "market".*cannot test a model that moves in step/,
    );
  });

  test('are set against cash, not against its steady loss, when there is a series of rates and no benchmark', async () => {
    const riskFree = noise(1, 120, 'rates')[0].values.map((x) => 0.003 + x / 10_000);
    const models = scaled(noise(5, 120, 'idle'), 0.04, 0.003);
    const request = { input: 'performance', measure: 'sharpe', riskFree: 'rf', B: 199 };
    const data = { ...dataOf(models), rf: riskFree };
    const result = realityCheck({ ...request, data });
    expect(result.V).toBe(
      realityCheck({ ...request, benchmark: 'cash', data: { ...data, cash: riskFree } }).V,
    );
    expect(result.pValue).toBeGreaterThan(0.05);
    expect(result.verdict.text).toContain('the risk-free rate');

    const stateIn = async (ledgerFormat) => {
      const { client, slug } = await server.project({ T: 120, riskFree, measures: ['sharpe'], ledgerFormat });
      return (await client.submit(slug, models)).state;
    };
    expect((await stateIn(3)).V).toBe(result.V);
    const earlier = await stateIn(2);
    expect(earlier.pValue).toBeLessThan(0.05);
    expect(earlier.verdict.caveats.join()).toContain('Benchmark below cash');
  });
});

describe('which format a project has', () => {
  test.each([
    [{ ledgerFormat: 3 }, 3],
    [{ kind: 'search' }, 3],
    [{ headline: 'reality-check' }, 3],
    [{ holdout: 8, visibility: 'private' }, 2],
  ])('over HTTP, %j gives format %i', async (fields, format) => {
    const { json } = await create(fields);
    const entry = JSON.parse(json.receipt.entry);
    expect([json.ledgerFormat, entry.format, entry.kind]).toEqual([
      format,
      format,
      format === 3 ? 'search' : undefined,
    ]);
  });

  test.each([
    [{ ledgerFormat: 2, headline: 'spa' }, /^headline: needs a project in format 3/],
    [{ ledgerFormat: 1, kind: 'search' }, /^kind: needs a project in format 3/],
    [{ headline: 'spa', holdout: 8 }, /^headline: with a holdout/],
    [{ headline: 'reality-check', holdout: 8 }, /^headline: with a holdout/],
    [{ headline: 'spa', calibrated: false }, /^headline: spa needs calibration/],
    [{ kind: 'other' }, /^kind/],
  ])('%j is refused by name', async (fields, cause) => {
    const { status, json } = await create(fields);
    expect([status, json.detail]).toEqual([422, expect.stringMatching(cause)]);
  });
});

describe('the headline', () => {
  const N = 250;
  const steady = named('steady', scaled(noise(1, N, 'steady'), 0.01, 0.0025));
  // The first has the largest advantage, though a small one for its spread.
  const wild = scaled(noise(6, N, 'wild'), 0.05, -0.002);
  wild[0].values = wild[0].values.map((_, t) => 0.005 + (t % 2 ? 0.05 : -0.05));
  const settings = { T: N, B: 199 };
  const request = { input: 'performance', data: dataOf([...wild, steady]), B: 199, seed: 'tests' };

  test("is the Reality Check's by default, and its sentence gives SPA's where they disagree", () => {
    const { pValue, spa, verdict, conclusion } = realityCheck(request);
    expect([pValue > 0.05, spa.consistent < 0.05, verdict.pValue]).toEqual([true, true, pValue]);
    for (const text of [verdict.text, conclusion]) {
      expect(text).toMatch(
        /SPA disagrees \(p = 0\.0\d+\), and finds that "steady" beats zero: poor or very noisy/,
      );
      expect(text).not.toContain('no evidence');
    }
  });

  test('leads the page of a recorded test, and the other views of a state', async () => {
    const { client, slug } = await server.project({ ...settings, headline: 'spa' });
    for (const [options, lead] of [
      [{ headline: 'spa' }, 'SPA'],
      [{ holdout: 100 }, 'holdout'],
    ]) {
      const { index, result } = await client.recordTest(slug, 'reality-check', { ...request, ...options });
      expect(result.verdict.pValue).not.toBe(result.pValue);
      expect((await server.call('GET', `/projects/${slug}/log/${index}`)).text).toContain(
        `Reality Check: ${lead} ${pText(result.verdict.pValue)}`,
      );
    }
    await client.submit(slug, [steady]);
    const { state } = await client.withdraw(slug, (await client.submit(slug, wild)).index, 'Too wild');
    expect((await run(['status', slug, '--url', server.url])).stdout).toContain(
      `SPA ${probability(state.includingWithdrawn.spa.consistent)} over 7 models`,
    );
  });

  test('names no winner by SPA after an adaptive search', () => {
    expect(realityCheck({ ...request, search: 'adaptive' }).verdict.text).toMatch(
      /SPA disagrees \(p = 0\.0\d+\), which proves nothing/,
    );
  });

  test('may be SPA, which then decides and names the model with the largest t', async () => {
    const checked = realityCheck({ ...request, headline: 'spa' });
    expect(checked.best.name).not.toBe('steady');
    const project = await server.project({ ...settings, headline: 'spa' });
    const { client, slug, created } = project;
    expect(created).toMatchObject({ headlineTest: 'spa', headline: { models: 0 } });
    await client.submit(slug, wild);
    const { state } = await client.submit(slug, [steady]);
    for (const { verdict, spa, pValue } of [state, checked]) {
      expect([verdict.pValue, pValue]).toEqual([spa.consistent, realityCheck(request).pValue]);
      expect(verdict.text).toMatch(
        /"steady", the best for its spread of 7 .* beats zero.*The Reality Check disagrees/,
      );
    }
    expect((await server.call('GET', `/projects/${slug}`)).text).toMatch(
      /are the Reality Check&#39;s.*The best by advantage is.*Benchmark<\/dt><dd[^>]*>Zero/s,
    );
    expect((await server.call('GET', `/projects/${slug}/badge.svg`)).text).toContain(
      `SPA p = ${state.verdict.pValue.toFixed(3)}`,
    );
    const copy = await client.importProject(await client.getShareFile(slug), { slug: unique('copy') });
    expect(copy.state.verdict).toMatchObject({ pValue: state.verdict.pValue, headline: 'spa' });

    // A copy ties with the leader, which stays the earlier until that is withdrawn.
    expect((await client.submit(slug, [{ ...steady, name: 'copy' }])).state.spa.best.entry).toBe(2);
    const after = (await client.withdraw(slug, 2, 'A mistake')).state;
    expect([after.spa.best.name, after.includingWithdrawn.spa.best.name]).toEqual(['copy', 'steady']);
    expect((await verifyFiles(await exportOf(client, slug))).states).toEqual([after]);
    await expect(
      forged(project, (entries) => (entries[2].summaries.mean.spaBest.name = 'other')),
    ).rejects.toThrow('entry 2');
    await expect(forged(project, (entries) => delete entries[0].definition.headlineTest)).rejects.toThrow(
      'headline',
    );
  });

  test("of SPA refuses a share file without SPA's draws", async () => {
    const source = await server.project(settings);
    await source.client.submit(source.slug, wild);
    const bare = (await source.client.getShareFile(source.slug)).replace(/^.* SPA .*\n/gm, '');
    const { client, slug } = await server.project({ ...settings, headline: 'spa' });
    await expect(client.mergeShareFile(slug, bare)).rejects.toThrow("lacks SPA's draws");
    const other = await server.project(settings);
    expect((await other.client.mergeShareFile(other.slug, bare)).state.spa).toBeNull();
  });
});

describe('finalists', () => {
  const N = 160;
  const target = noise(1, N, 'market')[0].values.map((y) => y / 100);
  const settings = { input: 'weight', target, benchmark: 0, holdout: 80, B: 199 };
  const honest = scaled(noise(2, N, 'honest'), 0.5);
  const levered = { name: 'levered', values: target.map((_, t) => (t < 80 ? 0.1 : 1e40)) };
  const closedWith = async (ledgerFormat, ...batches) => {
    const project = await server.project({ ...settings, ledgerFormat });
    for (const batch of batches) await project.client.submit(project.slug, batch);
    const { state } = await project.client.closeProject(project.slug);
    expect((await verifyFiles(await exportOf(project.client, project.slug))).states).toEqual([state]);
    return { ...project, state };
  };

  test('that are ruined win on noise in format 2, with a caveat, and are not tested in format 3', async () => {
    const earlier = (await closedWith(2, [levered, ...honest])).state.verdict;
    expect(earlier.pValue).toBeLessThan(0.05);
    expect(earlier.caveats.join()).toContain('Ruined finalist: "levered"');
    const without = (await closedWith(3, honest)).state;
    const project = await closedWith(3, [levered, ...honest]);
    const checked = realityCheck({
      input: 'weight',
      holdout: 80,
      B: 199,
      seed: 'tests',
      target: 'y',
      benchmark: 'cash',
      data: { ...dataOf([levered, ...honest]), y: target, cash: target.map(() => 0) },
    });
    for (const { holdout, verdict } of [project.state, checked]) {
      expect(holdout.finalists[0]).toMatchObject({ name: 'levered', ruined: true, adjustedPValue: null });
      expect([holdout.pValue, holdout.V]).toEqual([without.holdout.pValue, without.holdout.V]);
      expect(verdict.text).toContain('"levered" was ruined in a held period');
    }
    expect(project.state.magnitude.lowerBound).toBe(without.magnitude.lowerBound);
    expect((await closedWith(2, honest)).state.verdict.caveats.join()).not.toContain('Ruined');
    for (const { slug } of [project, await closedWith(2, [levered, ...honest])]) {
      const page = async (number) => (await server.call('GET', `/projects/${slug}/models/${number}`)).text;
      expect(await page(1)).toMatch(/in the search, but it lost everything.*Nothing is drawn/s);
      expect(await page(1)).not.toMatch(/a period in the holdout|a year in the holdout/);
      expect(await page(2)).toMatch(/(a period|a year) in the holdout/);
    }
    const hidden = ([, , closing]) => {
      for (const { measures } of [closing.holdout, closing.state.holdout])
        delete measures.mean.counted[0].ruined;
    };
    await expect(forged(project, hidden)).rejects.toThrow('entry 2');
  });

  test('pass over repeats, within an entry and across entries, which still count as tried', async () => {
    const knowing = (name, share) => ({ name, values: target.map((y) => share * Math.sign(y)) });
    const batches = [
      [knowing('a', 1), knowing('a again', 1), knowing('a once more', 1), knowing('c', 0.5)],
      [knowing('a at last', 1), knowing('b', 0.7), knowing('d', 0.1)],
    ];
    const namesOf = ({ holdout }) => holdout.finalists.map(({ name }) => name);
    const project = await closedWith(3, ...batches);
    expect([namesOf(project.state), project.state.models]).toEqual([['a', 'c', 'b'], 7]);
    expect(namesOf((await closedWith(2, ...batches)).state)).toEqual(['a', 'a again', 'a once more']);
    const data = { ...dataOf(batches.flat()), y: target };
    expect(namesOf(realityCheck({ input: 'weight', target: 'y', holdout: 80, B: 199, data }))).toEqual([
      'a',
      'c',
      'b',
    ]);
    await expect(
      forged(project, ([, first]) => (first.disclosed.leaders.mean[0].omega += 1)),
    ).rejects.toThrow('leaders');
  });

  test('of one team are no repeats of another’s, and a withdrawn model hides no repeat', async () => {
    const project = await server.project(settings);
    const { client, slug } = project;
    const other = await server.team();
    await client.setMember(slug, other.name, 'contributor');
    await client.submit(slug, [named('first', honest)]);
    await client.submit(slug, [named('second', honest)]);
    await other.client.submit(slug, [named('theirs', honest)]);
    await client.withdraw(slug, 1, 'Sent twice');
    const { holdout } = (await client.closeProject(slug)).state;
    const names = ({ finalists }) => finalists.map(({ name }) => name);
    expect([names(holdout), names(holdout.includingWithdrawn)]).toEqual([
      ['second', 'theirs'],
      ['first', 'theirs'],
    ]);
  });
});

describe('a recorded test', () => {
  const request = {
    input: 'performance',
    data: dataOf(noise(3, 40)),
    periods: days(40),
    B: 100,
    holdout: 10,
    search: 'adaptive',
  };

  test('stores no sentence, and replies with them, when repeated too', async () => {
    const project = await server.project();
    const { client, slug, path, token } = project;
    const { result } = await client.recordTest(slug, 'reality-check', request);
    expect(result).toEqual(JSON.parse(JSON.stringify(realityCheck(request))));
    const send = () =>
      server.call('POST', `${path}/tests/reality-check`, {
        token,
        body: request,
        headers: { 'idempotency-key': 'once' },
      });
    expect([(await send()).json.result, (await send()).json.result]).toEqual([result, result]);

    const files = await exportOf(client, slug);
    const entry = JSON.parse(entryLines(files)[1]);
    expect(entry).not.toHaveProperty('conclusion');
    expect(String(files.get(`blobs/${entry.result}`))).not.toMatch(/[a-z] [a-z]/);
    expect((await verifyFiles(files)).tests[0].conclusion).toBe(result.conclusion);

    const withResult = (change) => (entries, blobs) => {
      const { sha256, bytes } = blobOf(
        canonicalBytes(change(JSON.parse(blobs.get(`blobs/${entry.result}`)))),
      );
      blobs.set(`blobs/${sha256}`, bytes);
      entries[1].result = sha256;
    };
    await expect(
      forged(
        project,
        withResult((stored) => ({ ...stored, V: stored.V + 1 })),
      ),
    ).rejects.toThrow('result.V');
    await expect(
      forged(
        project,
        withResult((stored) => ({ ...stored, warnings: ['All is well.'] })),
      ),
    ).rejects.toThrow('only figures');
    await expect(forged(project, (entries) => (entries[1].conclusion = 'It wins.'))).rejects.toThrow(
      'conclusion',
    );
  });

  test('refuses a headline in format 2, by name', async () => {
    const { client, slug } = await server.project({ ledgerFormat: 2 });
    await expect(
      client.recordTest(slug, 'reality-check', { ...request, holdout: undefined, headline: 'spa' }),
    ).rejects.toThrow(/headline.*format 3/);
  });
});
