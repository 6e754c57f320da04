import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readTable } from '../../sdk/index.ts';
import * as stats from '../../sdk/stats.ts';
import { TESTS } from '../../src/analysis/registry.ts';
import { digestOf } from '../../src/ledger/blob.ts';
import { canonicalBytes } from '../../src/ledger/json.ts';
import { splitWords } from '../../src/ledger/search/test-result.ts';
import { toQueryString } from '../../src/requests/fields.ts';
import { run } from '../support/command.ts';
import { exportOf, forge, verifyFiles } from '../support/exports.ts';
import { useServer } from '../support/server.ts';
import { FORECASTS_FILE, TEST_CASES } from '../support/test-cases.ts';

const server = useServer();
const file = readFileSync(FORECASTS_FILE);
const { columns, periods } = await readTable(file);
const data = Object.fromEntries(columns.map(({ name, values }) => [name, Array.from(values)]));
const plain = (result) => JSON.parse(JSON.stringify({ ...result, reading: undefined }));
const flagsOf = (options) =>
  Object.entries(options).flatMap(([name, value]) => [
    `--${name.replace(/(?<=.)[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`,
    value,
  ]);

test.each(TESTS)(
  '$name gives one result as a function, by every kind of request and as a command',
  async ({ name, result: schema }) => {
    const { client, token } = await server.team();
    const options = TEST_CASES[name];
    const expected = plain(
      { ...stats }[name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase())]({
        data,
        periods,
        ...options,
      }),
    );
    expect(schema.parse(expected)).toEqual(expected);
    expect(plain(await client.test(name, { data, periods, ...options }))).toEqual(expected);
    expect(plain(await client.test(name, { file, ...options }))).toEqual(expected);
    const raw = await server.call('POST', `/v1/tests/${name}${toQueryString(options)}`, {
      token,
      body: file,
      headers: { 'content-type': 'text/csv' },
    });
    expect(plain(raw.json)).toEqual(expected);
    expect(
      plain(JSON.parse((await run(['test', name, FORECASTS_FILE, ...flagsOf(options), '--json'])).stdout)),
    ).toEqual(expected);
    expect((await run(['test', name, FORECASTS_FILE, ...flagsOf(options)])).stdout).toContain(
      expected.conclusion,
    );
  },
);

test.each([
  ['an unknown column', { extra: ['yeild'] }, /"yeild"/],
  ['an unknown option', { splitt: 3 }, /splitt/],
  ['an impossible option', { horizon: 0 }, /horizon/],
  ['too few rows', { from: '2019-09' }, /too few rows/],
  ['a gap', { data: { ...data, yield: data.yield.with(99, null) } }, /"yield".*row 100 \(1978-04\)/],
  ['text', { data: { ...data, yield: data.yield.with(9, 'n/a') } }, /"yield" at row 10/],
  ['a constant predictor', { extra: ['riskFree'] }, /"riskFree" is constant/],
  [
    'a collinear predictor',
    { data: { ...data, twice: data.yield.map((x) => 2 * x) }, extra: ['yield', 'twice'] },
    /"twice" is collinear/,
  ],
  ['no data', { data: undefined }, /data: is missing/],
])('%s gets a 422 that names it', async (_, change, detail) => {
  const { token } = await server.team();
  for (const name of ['clark-west', 'nested-accuracy', 'split-mining', 'performance-fee']) {
    const reply = await server.call('POST', `/v1/tests/${name}`, {
      token,
      body: { data, periods, ...TEST_CASES[name], ...change },
    });
    expect([name, reply.status, reply.json.detail]).toEqual([name, 422, expect.stringMatching(detail)]);
  }
});

test('tests need a token unless the operator opens them', async () => {
  const request = () => server.call('POST', '/v1/tests/block-length', { body: { data } });
  expect((await request()).status).toBe(401);
  server.ledger.settings.openTests = true;
  onTestFinished(() => (server.ledger.settings.openTests = false));
  expect((await request()).status).toBe(200);
});

describe('costly work', () => {
  const wide = (models) => ({
    input: 'performance',
    method: 'monte-carlo',
    B: 100_000,
    data: Object.fromEntries(Array.from({ length: models }, (_, k) => [`m${k}`, data.excess])),
  });

  test('is refused past the limit', async () => {
    await expect((await server.team()).client.test('reality-check', wide(900))).rejects.toThrow(
      /limit is 6e\+10/,
    );
  });

  test('stops when the client leaves', async () => {
    const { token, client } = await server.team();
    const tasks = vi.spyOn(server.ledger.workers, 'run');
    onTestFinished(() => tasks.mockRestore());
    const leaving = new AbortController();
    const request = server.client(token, { signal: leaving.signal }).test('reality-check', wide(500));
    await expect.poll(() => tasks.mock.calls.length, { timeout: 20_000 }).toBe(1);
    leaving.abort();
    await expect(request).rejects.toThrow();
    await expect(tasks.mock.results[0].value).rejects.toMatchObject({ name: 'AbortError' });
    expect((await client.test('block-length', { data, column: 'yield' })).q).toBeLessThan(1);
  });
});

describe('in a project', () => {
  async function forecastProject(settings = {}) {
    const project = await server.project({
      input: 'forecast',
      target: data.excess,
      benchmark: data.historical,
      periods,
      ...settings,
    });
    const { state } = await project.client.submit(project.slug, {
      model: data.model,
      zero: data.model.map(() => 0),
    });
    return { ...project, state };
  }

  test.each([2, 3])(
    'every test of format %i can be recorded, leaves the p-value alone, and is rerun by verify',
    async (ledgerFormat) => {
      const { client, slug, state } = await forecastProject({ ledgerFormat });
      const known = TESTS.filter(({ name }) => ledgerFormat > 2 || name !== 'sequential');
      const replies = [];
      for (const { name } of known)
        replies.push(await client.recordTest(slug, name, { file, ...TEST_CASES[name] }));
      expect(replies.at(-1).state).toEqual({ ...state, size: 2 + known.length });
      const audit = await verifyFiles(await exportOf(client, slug));
      expect(audit.tests.map((each) => each.conclusion)).toEqual(
        replies.map((reply) => reply.result.conclusion),
      );
    },
  );

  test.each([1, 2])(
    'format %i refuses to record sequential, which its release cannot verify',
    async (ledgerFormat) => {
      const { client, slug } = await forecastProject({ ledgerFormat });
      await expect(
        client.recordTest(slug, 'sequential', {
          file,
          ...TEST_CASES.sequential,
          input: 'forecast',
          measure: 'mae',
        }),
      ).rejects.toThrow('sequential needs a project in format 3');
    },
  );

  test.each(['diebold-mariano', 'clark-west', 'nested-accuracy'])(
    '%s takes a stored model, and says that it is not adjusted',
    async (name) => {
      const { client, slug } = await forecastProject({ visibility: 'private' });
      const uploaded = await client.test(name, {
        data,
        periods,
        actual: 'excess',
        benchmark: 'historical',
        candidate: 'model',
      });
      const stored = await client.test(name, { project: slug, model: 'model' });
      expect(stored).toMatchObject({ statistic: uploaded.statistic, pValue: uploaded.pValue });
      expect(stored.warnings[0]).toContain('not adjusted for the search');
      await expect(client.test(name, { project: slug, model: 'other' })).rejects.toThrow(
        'no disclosed model "other"',
      );
      await expect(
        (await server.team()).client.test(name, { project: slug, model: 'model' }),
      ).rejects.toMatchObject({ status: 404 });
    },
  );

  test('verify catches a signed result that the data does not give, and data that is not the model named', async () => {
    const { client, slug } = await forecastProject();
    const { result } = await client.recordTest(slug, 'diebold-mariano', { model: 'model' });
    const files = await exportOf(client, slug);
    const forged = (change) => verifyFiles(forge(files, server.ledger.identity.signerFor(slug), change));
    const scaled = (factor) => (entries, copy) => {
      const bytes = canonicalBytes({ ...splitWords(result).figures, statistic: result.statistic * factor });
      entries[2].result = digestOf(bytes);
      copy.set(`blobs/${digestOf(bytes)}`, Buffer.from(bytes));
    };
    expect((await forged(scaled(1 + 1e-13))).tests).toHaveLength(1);
    await expect(forged(scaled(1 + 1e-6))).rejects.toThrow(/entry 2.*result.statistic/);
    await expect(forged((entries) => (entries[2].pValue /= 2))).rejects.toThrow('entry 2');
    await expect(forged((entries) => (entries[2].model.name = 'zero'))).rejects.toThrow(
      'not the stored model',
    );
  });
});
