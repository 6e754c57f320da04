import { readdirSync, readFileSync } from 'node:fs';
import { sql } from 'drizzle-orm';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { errorFor } from '../../sdk/errors.ts';
import { readTable } from '../../sdk/index.ts';
import { realityCheck } from '../../sdk/stats.ts';
import { comparisonSchema } from '../../sdk/verify/forward/compare-outcomes.ts';
import { scheduleRequestSchema } from '../../src/api/forward/writes.ts';
import { routes } from '../../src/http/routes/index.ts';
import { optionsOf } from '../../src/notices.ts';
import { calendarSchema } from '../../src/requests/forward/calendar.ts';
import { scheduleFileSchema } from '../../src/requests/forward/schedule-file.ts';
import { settingsSchema } from '../../src/requests/forward/settle.ts';
import { run, useScratch } from '../support/command.ts';
import { days, noise, toCsv } from '../support/models.ts';
import { unique, useServer } from '../support/server.ts';

const server = useServer();
const scratch = useScratch();
const N = 120;
const periods = days(N);
const [a, b] = noise(2, N).map(({ values }) => values.map((x) => x / 100));
const csv = (data, rows = periods) =>
  toCsv(
    Object.entries(data).map(([name, values]) => ({ name, values })),
    rows,
  );
const curve = (returns, level = 100) => returns.map((r) => (level *= 1 + r));
const CURVE = csv({ a: curve(a) });
/** Its returns are near 1, so it still looks like levels once it is read as a curve. */
const DOUBLING = { a: curve([0, ...a.map((r) => 1 + r)], 1e-30) };
const LONGER = ['2019-12-31', ...periods];
/** Every period comes twice. The column `id` does not tell the two apart. */
const PANEL = csv({ id: [...a, ...b].map(() => 1), x: [...a, ...b] }, [...periods, ...periods]);
const LEVELS = { option: 'levels', value: true, effect: 'reads every series as a curve' };
const CSV = { 'content-type': 'text/csv' };
const optionsIn = ({ remedies }) => remedies.map(({ option }) => option);

describe('the source', () => {
  const files = ['src', 'sdk']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`))
    .filter((file) => /\.tsx?$/.test(file));
  const linesOf = (file) => readFileSync(file, 'utf8').split('\n');

  test('spells no flag outside the command line, except in whole commands to copy', () => {
    const spelling = files
      .filter((file) => !/^src\/cli\/|\/snippets\//.test(file))
      .flatMap((file) => linesOf(file).map((line) => `${file}: ${line}`))
      .filter((line) => /(?<![\w[-]|var\()--[a-z]/.test(line))
      .filter((line) => !/<pre>\{`reality-ledger |setFlagsFromString/.test(line));
    expect(files.length).toBeGreaterThan(400);
    expect(spelling).toEqual([]);
  });

  test('suggests only options that some route or command takes', () => {
    const fields = routes.flatMap(({ spec }) => optionsOf(spec.query, spec.form, spec.body));
    fields.push(
      ...optionsOf(
        calendarSchema,
        scheduleFileSchema,
        scheduleRequestSchema,
        settingsSchema,
        comparisonSchema,
      ),
    );
    const text = files.flatMap(linesOf).join('');
    const suggested = Array.from(text.matchAll(/\bremedy\(\s*'(\w+)'/g), ([, option]) => option);
    expect(suggested).toContain('averageOver');
    expect(suggested.filter((option) => !fields.includes(option))).toEqual([]);
  });
});

describe('the command line', () => {
  const cli = (token, ...args) => run(args, { LEDGER_URL: server.url, LEDGER_TOKEN: token });
  const check = (text, ...flags) =>
    run(['check', scratch('f.csv', text), '--input', 'performance', ...flags]);

  test("suggests only the command's own flags", async () => {
    expect((await check(PANEL)).stderr).toMatch(/ --where picks.* --average-over pools.* --by tests/);
    const { token } = await server.team();
    const flags = ['--title', 'Panel', '--input', 'performance', '--benchmark', 'x'];
    const { stderr } = await cli(token, 'project', 'create', 'panel', scratch('p.csv', PANEL), ...flags);
    expect(stderr).toMatch(/is repeated.* --where picks.* --average-over pools/);
    expect(stderr).not.toContain('--by');
  });

  test('spells a warning with its flag, whether it arose here or on the server', async () => {
    const { token, slug } = await server.project({ periods });
    const file = scratch('curve.csv', CURVE);
    const advice = '. --levels reads every series as a curve.';
    expect((await check(CURVE)).stdout).toContain(advice);
    expect((await cli(token, 'submit', slug, file)).stdout).toContain(advice);
    expect(
      (await cli(token, 'test', 'reality-check', file, '--input', 'performance', '--record', slug)).stdout,
    ).toContain(advice);
    expect(
      (await cli(token, 'submit', slug, file, '--sealed', '--secret', scratch('secret'))).stderr,
    ).toContain(advice);
  });

  test('does not suggest a flag that was given', async () => {
    const { stderr } = await check(PANEL, '--where', 'id=1');
    expect(stderr).toContain('--average-over');
    expect(stderr).not.toContain('--where');
    const { token, slug } = await server.project({ periods });
    const { stdout } = await cli(token, 'submit', slug, scratch('d.csv', csv(DOUBLING, LONGER)), '--levels');
    expect(stdout).toContain('look like levels');
    expect(stdout).not.toContain('--levels');
    const { warnings } = JSON.parse((await check(csv(DOUBLING, LONGER), '--levels', '--json')).stdout);
    expect(warnings[0]).toMatch(/look like levels.*subtract 1\)\.$/);
  });

  test('suggests another value of a flag that was given', async () => {
    const { token, slug } = await server.project({ periods });
    const { stderr } = await cli(token, 'submit', slug, scratch('a.csv', csv({ a })), '--warm-up', 'trim');
    expect(stderr).toContain('--warm-up flat keeps');
  });

  test('leaves the advice out of a report, which is a page with no form', async () => {
    await check(CURVE, '--report', scratch('report.html'));
    const page = readFileSync(scratch('report.html'), 'utf8');
    expect(page).toContain('look like levels');
    expect(page).not.toContain(LEVELS.effect);
  });
});

function formOf(text, fields = {}) {
  const body = new FormData();
  body.set('file', new Blob([text]), 'table.csv');
  for (const [name, value] of Object.entries(fields)) body.set(name, String(value));
  return body;
}

describe('a form', () => {
  /** The notices under a form, each of whose suggestions must be the label of one of its fields. */
  async function post(path, token, text, fields = {}) {
    const headers = { cookie: `ledger_token=${token}`, origin: server.url };
    const reply = await fetch(server.url + path, { method: 'POST', body: formOf(text, fields), headers });
    const { document } = parseHTML(await reply.text());
    const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
    const said = texts('#outcome .notice').join('\n');
    for (const [, label] of said.matchAll(/“(.*?)”/g)) expect(texts('label')).toContain(label);
    return said;
  }

  test('names its field in a warning, unless it was filled in', async () => {
    const { token, slug } = await server.project({ periods });
    const path = `/projects/${slug}/contribute`;
    const advice = 'Setting “Levels” to yes reads every series as a curve.';
    expect(await post(path, token, CURVE)).toContain(advice);
    expect(await post('/tests/reality-check', token, CURVE, { input: 'performance' })).toContain(advice);
    expect(await post(path, token, csv(DOUBLING, LONGER), { levels: true })).toMatch(
      /look like levels.*1\)\.$/,
    );
  });

  test('names in a refusal only the fields that it has', async () => {
    const { token } = await server.team();
    const fields = { input: 'performance', benchmark: 'x' };
    expect(await post('/tests/reality-check', token, PANEL, fields)).toContain('“Average over” pools');
    const said = await post('/new', token, PANEL, { ...fields, slug: 'panel', title: 'Panel' });
    expect(said).toContain('Setting “Where” picks');
    expect(said).toContain('“Average over” pools');
    expect(said).not.toContain('“By”');
  });
});

describe('HTTP', () => {
  test('a problem has a code, and names only fields that the route takes and was not given', async () => {
    const { token } = await server.team();
    const send = async (path) => (await server.call('POST', path, { token, body: PANEL, headers: CSV })).json;
    const created = await send('/v1/projects?slug=panel&title=Panel&input=performance&benchmark=x');
    expect(created).toMatchObject({ status: 422, code: 'repeated-period' });
    expect(optionsIn(created)).toEqual(['where', 'averageOver', 'modelColumn', 'valueColumn']);
    expect(created.message).toMatch(/takes one row\.$/);
    expect(created.detail).toContain(`${created.message} Setting where picks`);
    expect(created.detail).not.toContain(' by tests');
    const tested = await send('/v1/tests/reality-check?input=performance&where=id=1');
    expect(optionsIn(tested)).toEqual(['averageOver', 'by', 'modelColumn', 'valueColumn']);
  });

  test.each([
    ['GET', '/v1/projects/absent', 'not-found'],
    ['GET', '/v1/projects?limit=0', 'invalid-input'],
    ['POST', '/v1/projects', 'unauthenticated'],
    ['DELETE', '/v1/projects', 'wrong-method'],
  ])('%s %s takes its code from its kind', async (method, path, code) => {
    const { json } = await server.call(method, path);
    expect(json).toMatchObject({ code, message: json.detail, remedies: [] });
  });

  test("a contribution is not told to change the project's input, nor to give what its form gave", async () => {
    const losses = await server.project({ input: 'loss', benchmark: b.map(Math.abs), periods });
    const sent = { token: losses.token, body: csv({ a }), headers: CSV };
    const { json } = await server.call('POST', `${losses.path}/contributions`, sent);
    expect(json.notices).toEqual([{ code: 'signed-errors', message: json.warnings[0], remedies: [] }]);
    const { path, token } = await server.project({ periods });
    const reply = await fetch(`${server.url}${path}/validation`, {
      method: 'POST',
      body: formOf(csv(DOUBLING, LONGER), { levels: true }),
      headers: { authorization: `Bearer ${token}` },
    });
    expect((await reply.json()).notices).toMatchObject([{ code: 'looks-like-levels', remedies: [] }]);
  });

  test('a project sent as JSON is not told of an option for reading files', async () => {
    const body = { slug: unique('json'), title: 'JSON', input: 'performance', T: N, benchmark: curve(a) };
    const { json } = await server.call('POST', '/v1/projects', { token: (await server.team()).token, body });
    expect(json.notices[0]).toMatchObject({ code: 'looks-like-levels', remedies: [] });
  });

  test('a replay gives the first notices, also from a row that a released server wrote', async () => {
    const { path, token } = await server.project({ periods });
    const sent = { token, body: CURVE, headers: { ...CSV, 'idempotency-key': unique('key') } };
    const send = async () => (await server.call('POST', `${path}/contributions`, sent)).json;
    const first = await send();
    expect(first.notices).toMatchObject([{ code: 'looks-like-levels', remedies: [LEVELS] }]);
    expect(await send()).toEqual(first);
    await server.running.ledger.db.execute(
      sql`update outcomes set outcome = (outcome::jsonb - 'notices')::text`,
    );
    const { warnings } = first;
    expect(await send()).toMatchObject({
      warnings,
      notices: [{ code: 'warning', message: warnings[0], remedies: [] }],
    });
  });

  test.each([
    [1, []],
    [2, [LEVELS]],
  ])(
    'a test recorded in format %i stores no notices, and suggests what it could record',
    async (ledgerFormat, remedies) => {
      const { client, slug } = await server.project({ ledgerFormat });
      const request = { input: 'performance', data: { a: curve(a) }, B: 100 };
      const { result, notices, warnings } = await client.recordTest(slug, 'reality-check', request);
      expect(notices[0]).toMatchObject({ code: 'looks-like-levels', remedies });
      // The client has checked this result against the digest in the entry.
      expect(result).not.toHaveProperty('notices');
      expect(result.warnings).toEqual(warnings);
    },
  );
});

describe('the SDK', () => {
  test('suggests a way of reading only for a file, and nothing that was given', async () => {
    const { client, slug } = await server.project({ periods, benchmark: b });
    const idle = { idle: a.map(() => 0) };
    expect((await client.validate(slug, idle)).notices).toMatchObject([
      { code: 'never-trades', remedies: [] },
    ]);
    expect((await client.validateFile(slug, Buffer.from(csv(idle)))).warnings[0]).toContain(
      'Setting columns',
    );
    const reply = await client.submit(slug, DOUBLING, { periods: LONGER, levels: true });
    for (const { notices } of [reply, ...reply.contributions])
      expect(notices[0]).toMatchObject({ code: 'looks-like-levels', remedies: [] });
  });

  test('throws errors with a code and the remedies that the call takes', async () => {
    const { client } = await server.team();
    const file = Buffer.from(PANEL);
    const settings = { slug: 'panel', title: 'Panel', input: 'performance' };
    const created = await client.createProjectFromFile(file, settings).catch((thrown) => thrown);
    expect(optionsIn(created)).toEqual(['where', 'averageOver', 'modelColumn', 'valueColumn']);
    const error = await readTable(file).catch((thrown) => thrown);
    expect(optionsIn(error)).toEqual(['where', 'modelColumn', 'valueColumn']);
    expect(error.message).not.toContain('averageOver');
    const refused = await client
      .test('reality-check', { input: 'performance', file })
      .catch((thrown) => thrown);
    expect(refused).toMatchObject({ status: 422, code: 'repeated-period', message: refused.problem.detail });
    expect(optionsIn(refused)).toContain('averageOver');
    const repeated = client.createProject({ ...settings, periods: [...periods, ...periods] });
    await expect(repeated).rejects.toMatchObject({ code: 'repeated-period', remedies: [] });
  });

  test('knows a withdrawn submission by its code', async () => {
    const { client, slug } = await server.project({ periods });
    await client.withdraw(slug, (await client.submit(slug, { a })).index, 'A mistake');
    await expect(client.submit(slug, { a })).rejects.toMatchObject({ code: 'already-withdrawn' });
  });

  test("falls back on an older server's detail and status", () => {
    const error = errorFor({ type: 'about:blank', title: 'Conflict', status: 409, detail: 'it is taken' });
    expect(error).toMatchObject({ message: 'it is taken', code: 'conflict', remedies: [] });
  });

  test('reality-ledger/stats narrows the warnings of each group', () => {
    const request = {
      input: 'performance',
      B: 100,
      data: { ...DOUBLING, id: LONGER.map(() => 'x') },
      by: 'id',
    };
    const data = { a: curve(a), id: a.map(() => 'x') };
    expect(realityCheck({ ...request, data }).groups[0].notices[0].remedies).toEqual([LEVELS]);
    expect(realityCheck({ ...request, levels: true }).groups[0].notices[0]).toMatchObject({
      code: 'looks-like-levels',
      remedies: [],
    });
  });
});
