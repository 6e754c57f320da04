import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { sealModels } from '../../sdk/index.ts';
import { run, useScratch } from '../support/command.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { days } from '../support/models.ts';
import { seededNormal } from '../support/random.ts';
import { unique, useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

const server = useSharedServer();
const scratch = useScratch();
const fixture = (name) => readFileSync(new URL(`../fixtures/cases-2/${name}`, import.meta.url));
const csv = (rows) => Buffer.from([Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
const without = (rows, ...names) =>
  rows.map((row) => Object.fromEntries(Object.entries(row).filter(([name]) => !names.includes(name))));
const changed = (rows, at, fields) => rows.with(at, { ...rows.at(at), ...fields });

const normal = seededNormal('panels');
const dates = days(60);
const SALES = dates.flatMap((ds) =>
  Object.entries({ north: 1, south: 1000, east: 30 }).map(([shop, size]) => {
    const y = size * normal();
    const [naive, good, poor] = [1, 0.9, 1.2].map((error) => y + size * error * normal());
    return { ds, shop, y, naive, good, poor };
  }),
);
// The model `wild` is the best of the search, and loses everything on the last day.
const BOOKS = dates.flatMap((date, t) =>
  ['A', 'B', 'C'].map((ticker) => ({
    date,
    ticker,
    ret: t === 59 ? -0.2 : 0.004 + 0.01 * normal(),
    rf: 0.0001 * (1 + (t % 3)),
    calm: 0.3 + 0.1 * normal(),
    wild: 3 + 0.1 * normal(),
  })),
);
const FORECASTS = { input: 'forecast', target: 'y', benchmark: 'naive', averageOver: 'shop' };
const RELATIVE = { ...FORECASTS, relative: true, holdout: 20 };
const PORTFOLIO = {
  input: 'weight',
  target: 'ret',
  riskFree: 'rf',
  assets: 'ticker',
  cost: 0.001,
  holdout: 20,
};
const BOOTSTRAP = { B: 200, seed: 7 };

async function create(file, { measure = undefined, ...options }) {
  const team = await server.team();
  const slug = unique('panel');
  const settings = { slug, title: 'A panel', measures: measure && [measure], ...BOOTSTRAP, ...options };
  const created = await team.client.createProjectFromFile(file, settings);
  return { ...team, slug, path: `/v1/projects/${slug}`, created };
}

const flags = (options) =>
  Object.entries(options).flatMap(([name, value]) => [
    `--${name.replace(/(?<=.)[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
    ...(value === true ? [] : [String(value)]),
  ]);
const check = async (file, options) =>
  JSON.parse(
    (await run(['check', scratch('panel.csv', file), ...flags({ ...BOOTSTRAP, ...options }), '--json']))
      .stdout,
  );
const figuresOf = ({ V, pValue, maxima, spa, verdict, holdout, magnitude }) => ({
  V,
  pValue,
  maxima,
  spa: spa.consistent,
  verdict: verdict.pValue,
  unit: magnitude.unit,
  finalists: holdout?.finalists.map(({ team: _team, entry: _entry, ...finalist }) => finalist),
});

const HUB = { modelColumn: 'model', valueColumn: 'predicted' };

test.each([
  ['an average', csv(SALES), FORECASTS],
  ['relative losses with a holdout', csv(SALES), { ...RELATIVE, measure: 'mae' }],
  ['directions', csv(SALES), { ...FORECASTS, measure: 'direction' }],
  ['shifted forecasts', csv(SALES), FORECASTS, { shift: 1 }],
  [
    'two columns',
    csv([1, 2].flatMap((h) => SALES.map((row) => ({ ...row, h, good: h * row.good })))),
    { ...FORECASTS, averageOver: ['shop', 'h'] },
  ],
  [
    "a hub's quantiles",
    fixture('hub.csv'),
    {
      ...FORECASTS,
      target: 'observed',
      averageOver: 'location',
      measure: 'pinball',
      quantile: 'output_type_id',
    },
    HUB,
  ],
  [
    'portfolios',
    fixture('portfolios.csv'),
    { input: 'weight', target: 'ret', benchmark: 'equal', assets: 'ticker' },
  ],
  ['portfolios by Sharpe ratio, one of them ruined', csv(BOOKS), { ...PORTFOLIO, measure: 'sharpe' }],
])("a project gives check's figures, and its export verifies: %s", async (_, file, options, own = {}) => {
  const { client, slug } = await create(file, { ...options, ...own });
  await client.submitFile(slug, file, own === HUB ? { read: own } : own);
  await client.closeProject(slug, undefined, { onWarning() {} });
  const state = await client.getState(slug);
  expect(figuresOf(state)).toEqual(figuresOf(await check(file, { ...options, ...own })));
  if (options.assets && options.holdout)
    expect(state.holdout.finalists.find(({ name }) => name === 'wild')).toMatchObject({
      ruined: true,
      adjustedPValue: null,
    });
  expect((await verifyFiles(await exportOf(client, slug))).states[0].verdict).toEqual(state.verdict);
});

test('teams may send their own models, in any order of series, by the command, a raw upload or sealed', async () => {
  const slug = unique('panel');
  const { client, token } = await server.team();
  const command = async (...args) => {
    const { stdout, stderr } = await run(args, { LEDGER_URL: server.url, LEDGER_TOKEN: token });
    return stdout + stderr;
  };
  const all = SALES.map((row) => ({ ...row, third: (row.good + row.poor) / 2 }));
  const own = scratch('own.csv', csv(without(SALES, 'good', 'poor')));
  await command('project', 'create', slug, own, '--title', 'Sales', ...flags({ ...RELATIVE, ...BOOTSTRAP }));
  const bySeries = all.toSorted((a, b) => a.shop.localeCompare(b.shop));
  const good = scratch('good.csv', csv(without(bySeries, 'poor', 'third')));
  expect(await command('validate', slug, good)).toContain('1 model of 60 rows');
  await command('submit', slug, good, '--sealed', '--secret', scratch('secret.json'));
  await command('reveal', slug, '1', good, '--secret', scratch('secret.json'));
  const renamed = without(
    all.map((row) => ({ ...row, actual: row.y })),
    'y',
    'good',
    'third',
  );
  const path = `/v1/projects/${slug}/contributions?target=actual&averageOver=shop`;
  expect((await server.call('POST', path, { token, body: csv(renamed) })).status).toBe(201);
  const { models, ...rows } = await client.readModels(slug, csv(without(all, 'good', 'poor')));
  const { index, secret } = await sendSealed({ client, slug }, models, rows);
  await client.reveal(slug, index, models, { ...rows, secret });
  await client.closeProject(slug, undefined, { onWarning() {} });

  const [state, checked] = [await client.getState(slug), await check(csv(all), RELATIVE)];
  expect([state.models, state.maxima, state.verdict.pValue]).toEqual([
    3,
    checked.maxima,
    checked.verdict.pValue,
  ]);
  expect(await command('project', 'show', slug)).toMatch(
    /Panel +forecasts.*mean loss in the search periods.*3 values of "shop"/,
  );
});

describe('a submission that is not comparable', () => {
  test.each([
    ['a missing series', SALES.filter(({ shop }) => shop !== 'east'), {}, /"shop" lacks "east"/],
    ['another series', [...SALES, { ...SALES[0], shop: 'west' }], {}, /also has "west"/],
    ['a missing row', SALES.toSpliced(7, 1), {}, /in other periods/],
    ['another outcome', changed(SALES, 7, { y: 0 }), {}, /other outcomes/],
    ['another benchmark', changed(SALES, 7, { naive: 0 }), {}, /another benchmark/],
    ['a model as the benchmark', SALES, { benchmark: 'poor' }, /another benchmark/],
    ['another held outcome', changed(SALES, -2, { y: 0 }), {}, /in the held periods/],
    ['a missing held row', SALES.slice(0, -1), {}, /in the held periods/],
    ['plain losses', SALES, { relative: false }, /^relative: .* another way/],
    ['another column', SALES, { averageOver: 'ds' }, /^averageOver: .* another way/],
    ['no benchmark', without(SALES, 'naive'), {}, /needs "shop", "y".*"naive".* no column "naive"/],
    [
      'one series',
      without(
        SALES.filter(({ shop }) => shop === 'east'),
        'shop',
      ),
      {},
      /made from a panel/,
    ],
  ])('is refused by every way in: %s', async (_, rows, options, message) => {
    const project = await create(csv(SALES), RELATIVE);
    const { client, slug, token, path } = project;
    const refusal = { code: 'other-reduction', message: expect.stringMatching(message) };
    await expect(client.submitFile(slug, csv(rows), options)).rejects.toMatchObject(refusal);
    await expect(client.validateFile(slug, csv(rows), options)).rejects.toMatchObject(refusal);
    const sealing = client
      .readModels(slug, csv(rows), options)
      .then(({ models, ...rest }) => sendSealed(project, models, rest));
    await expect(sealing).rejects.toMatchObject(refusal);
    const raw = await server.call('POST', `${path}/contributions?${new URLSearchParams(options)}`, {
      token,
      body: csv(rows),
    });
    expect(raw).toMatchObject({ status: 422, json: refusal });
    expect((await client.getProject(slug)).size).toBe(1);
  });

  test('is refused by the server if it states no reduction, or another', async () => {
    const { client, slug, token, path } = await create(csv(SALES), RELATIVE);
    const { models: read, reduction } = await client.readModels(slug, csv(SALES));
    const models = read.map(({ name, values }) => ({ name, values: [...values] }));
    const post = async (body) => (await server.call('POST', `${path}/contributions`, { token, body })).json;
    await expect(client.submit(slug, models)).rejects.toMatchObject({ code: 'no-reduction' });
    expect((await post({ models })).code).toBe('no-reduction');
    const { summaries } = await sealModels(await client.getProject(slug), models, { reduction });
    expect((await post({ sealed: { ...summaries[0], reduction: undefined } })).code).toBe('no-reduction');
    for (const other of [{ measure: 'mae' }, { relative: undefined }, { heldBenchmark: undefined }])
      expect((await post({ models, reduction: { ...reduction, ...other } })).detail).toContain(
        Object.keys(other)[0],
      );
    expect((await post({ models, reduction })).index).toBe(1);

    const plain = await server.project({ T: 60 });
    await expect(plain.client.submit(plain.slug, models, { reduction })).rejects.toThrow(
      'not made from a panel',
    );
    await expect(plain.client.submitFile(plain.slug, csv(SALES), { averageOver: 'shop' })).rejects.toThrow(
      /^averageOver: /,
    );
  });
});

test('the record is the same whatever the held periods hold', async () => {
  const other = [
    ...SALES.slice(0, 120),
    ...SALES.slice(120).flatMap((row) => (row.shop === 'east' ? [] : { ...row, y: 5 * row.y, naive: 1 })),
  ];
  const [one, two] = [await create(csv(SALES), RELATIVE), await create(csv(other), RELATIVE)];
  expect([two.created.panel, two.created.data]).toEqual([one.created.panel, one.created.data]);
  expect(one.created.panel.series).toEqual([
    { column: 'shop', count: 3, values: ['east', 'north', 'south'] },
  ]);
});

test('periods that are no dates are put in the order of the project, which decides what is held', async () => {
  const rows = SALES.map((row) => ({ ...row, ds: `passage ${dates.indexOf(row.ds)}` }));
  const { client, slug } = await create(csv(rows), { ...RELATIVE, periodColumn: 'ds' });
  const read = (given) => client.readModels(slug, csv(given), { read: { periodColumn: 'ds' } });
  expect((await read(rows.toReversed())).models).toEqual((await read(rows)).models);
});

test('overlapping windows may come in any order', async () => {
  const rows = dates
    .slice(0, 3)
    .flatMap((cutoff, k) => SALES.map((row) => ({ ...row, cutoff, naive: row.naive + k })));
  const { client, slug } = await create(csv(rows), { ...RELATIVE, averageOver: ['shop', 'cutoff'] });
  const read = async (given, averageOver) =>
    (await client.readModels(slug, csv(given), { averageOver })).models;
  const later = rows.toSorted((a, b) => b.cutoff.localeCompare(a.cutoff));
  expect(await read(later, ['cutoff', 'shop'])).toEqual(await read(rows, undefined));
});

test('clusters without dates are read as the project read them', async () => {
  const file = csv(without(SALES, 'shop').map((row) => ({ ...row, ds: `passage ${dates.indexOf(row.ds)}` })));
  const options = { ...FORECASTS, averageOver: 'ds', periodColumn: 'ds' };
  const { client, slug } = await create(file, options);
  expect((await client.submitFile(slug, file)).state.maxima).toEqual((await check(file, options)).maxima);
});

test.each([1, 2])('format %i refuses each option by name', async (ledgerFormat) => {
  await expect(create(csv(SALES), { ...FORECASTS, ledgerFormat })).rejects.toThrow(
    /^averageOver: needs a project in format 3/,
  );
  await expect(create(csv(BOOKS), { ...PORTFOLIO, ledgerFormat })).rejects.toThrow(
    /^assets: needs a project in format 3/,
  );
  const { panel, benchmark } = (await create(csv(SALES), FORECASTS)).created;
  await expect(server.project({ input: 'loss', benchmark, panel, ledgerFormat })).rejects.toThrow(
    /^panel: needs a project in format 3/,
  );
  const old = await server.project({ ledgerFormat });
  await expect(old.client.submitFile(old.slug, csv(SALES), { quantile: 'shop' })).rejects.toThrow(
    /^quantile as a column: needs/,
  );
});

test('a share file carries the reduction, and is merged only into a project with the same', async () => {
  const { client, slug, created, path } = await create(csv(SALES), RELATIVE);
  await client.submitFile(slug, csv(without(SALES, 'poor')));
  const share = (await server.call('GET', `${path}/share`)).text;
  const copy = await client.importProject(share, { slug: unique('copy') });
  expect(copy.panel).toEqual(created.panel);
  const { state } = await client.submitFile(copy.slug, csv(without(SALES.slice(0, 120), 'good')));
  expect(state.maxima).toEqual((await check(csv(SALES), RELATIVE)).maxima);
  const plain = await server.project({ input: 'loss', benchmark: created.benchmark, ...BOOTSTRAP });
  await expect(plain.client.mergeShareFile(plain.slug, share)).rejects.toThrow('not made from a panel');
});

test('the forms take a panel, and the pages say how it is reduced', async () => {
  const { token, client } = await server.team();
  const slug = unique('panel');
  const headers = { cookie: `ledger_token=${token}`, origin: server.url };
  async function confirm(path, fields) {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.set(name, String(value));
    body.set('file', new Blob([csv(SALES)]), 'sales.csv');
    const send = (to) => fetch(server.url + to, { method: 'POST', headers, body, redirect: 'manual' });
    const [, action] = /formaction="([^"]+)"/.exec(await (await send(path)).text());
    expect((await send(action.replaceAll('&amp;', '&'))).status).toBe(303);
  }
  await confirm('/new', { slug, title: 'Sales', ...RELATIVE, ...BOOTSTRAP });
  await confirm(`/projects/${slug}/contribute`, {});
  expect((await client.getState(slug)).maxima).toEqual((await check(csv(SALES), RELATIVE)).maxima);
  for (const page of ['', '/take-part']) {
    const { text } = await server.call('GET', `/projects/${slug}${page}`, { headers });
    expect(text).toContain('averaged in each period over the 3 values of');
  }
  const archive = unzipSync((await server.call('GET', `/projects/${slug}/export.zip`)).bytes);
  expect(Buffer.from(archive[`${slug}/report.html`]).toString()).toContain('reduced to one value a period');
});
