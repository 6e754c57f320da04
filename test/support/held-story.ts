import { readFileSync } from 'node:fs';
import { sealModels } from '../../sdk/index.ts';
import { TESTS } from '../../src/analysis/registry.ts';
import { takesAllModels, takesTwoForecasts } from '../../src/analysis/stored-inputs.ts';
import { toQueryString } from '../../src/requests/fields.ts';
import { days, noise, toCsv } from './models.ts';
import type { Onlooker } from './onlooker.ts';
import { FORECASTS_FILE, TEST_CASES } from './test-cases.ts';

// Every kind of write, on projects whose held values are either calm or wild and whose search periods never change.

/** Not a multiple of four, so that the cut falls inside a byte of packed positions. */
const SEARCH = 41;
const HELD = 15;
const periods = days(SEARCH + HELD);
const P = '/v1/projects/{slug}';
const OWNER = ['owner'];

export const PROJECTS = {
  weight: { measures: ['mean', 'sharpe'], cost: 0.001, visibility: 'public' },
  position: { measures: ['mean'], cost: 0.2, visibility: 'private' },
  forecast: { measures: ['mse', 'direction'], visibility: 'public' },
};

const draw = (n, seed, scale) => noise(1, n, seed)[0].values.map((x) => x * scale);

/** Wild values ruin a weight and a position, are in the wrong units, and turn copies into something else. */
function dataFor(input, wild) {
  const column = (seed, scale, wildScale) => [
    ...draw(SEARCH, seed, scale),
    ...draw(HELD, `${seed} ${wild}`, wild ? wildScale : scale),
  ];
  const series = (seed) =>
    input === 'position'
      ? column(seed, 1, 1).map(Math.sign)
      : column(seed, input === 'weight' ? 1 : 0.01, 1e6);
  const target = column('target', 0.01, 9).map((y) => Math.max(-0.99, Math.min(0.99, y)));
  const benchmark = series('benchmark');
  const riskFree = input === 'forecast' ? undefined : column('rate', 1e-4, 0.1).map(Math.abs);
  const models = (seed) => [0, 1, 2].map((k) => ({ name: `${seed}${k}`, values: series(`${seed}${k}`) }));
  const copy = (name, values) => ({
    name,
    values: wild ? [...values.slice(0, SEARCH), ...series(name).slice(SEARCH)] : values,
  });
  const copies = [
    copy('copy', benchmark),
    copy('seer', input === 'forecast' ? target : target.map(Math.sign)),
  ];
  return { columns: { target, benchmark, riskFree }, models, copies };
}

export function form(fields, file = undefined) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, String(value));
  if (file) body.set('file', new Blob([file]), 'table.csv');
  return body;
}

export async function previewAndConfirm(onlooker: Onlooker, route, request) {
  const preview = await onlooker.send(route, request);
  const [query] = preview.body.match(/\?ticket=\w+/);
  await onlooker.send(route, { ...request, query, roles: OWNER });
}

async function tellProject(onlooker: Onlooker, input, wild) {
  const { columns, models, copies } = dataFor(input, wild);
  const slug = input;
  const post = (route, body, { query = '', roles = undefined, ...params } = {}) =>
    onlooker.send(`POST ${route}`, { params: { slug, ...params }, body, query, roles });
  const added = async (body, options = {}) =>
    JSON.parse((await post(`${P}/contributions`, body, { roles: OWNER, ...options })).body).index;

  const fixed = { title: 'A search', input, B: 100, seed: 'secrecy', holdout: HELD, finalists: 2 };
  const settings = { ...fixed, ...PROJECTS[input], ...columns, periods, ledgerFormat: 3 };
  await post('/v1/projects', { ...settings, slug }, { roles: OWNER });
  await post('/v1/projects', { ...settings, slug });
  await onlooker.send(`PUT ${P}/members/{team}`, {
    params: { slug, team: 'contributor' },
    body: { role: 'contributor' },
  });
  await post('/projects/{slug}/members', form({ team: 'reader', role: 'reader' }));
  await post('/projects/{slug}/members', form({ team: 'spare', role: 'reader' }));
  await onlooker.send(`DELETE ${P}/members/{team}`, { params: { slug, team: 'spare' } });

  const given = Object.entries(columns).flatMap(([name, values]) => (values ? [{ name, values }] : []));
  const names = Object.fromEntries(given.map(({ name }) => [name, name]));
  const { measures, ...others } = PROJECTS[input];
  const source = { ...fixed, ...others, ...names, measures: measures.join(), slug: `${slug}-source` };
  await previewAndConfirm(onlooker, 'POST /new', { body: form(source, toCsv(given, periods)) });
  await added({ models: models('source') }, { slug: source.slug });

  const suspects = [...models('a').map((model, k) => ({ ...model, params: { k } })), ...copies];
  await post(`${P}/validation`, { models: suspects });
  await post(`${P}/validation`, form({}, toCsv(suspects, periods)));
  await post(`${P}/contributions`, { models: suspects, search: 'adaptive' });
  await previewAndConfirm(onlooker, 'POST /projects/{slug}/contribute', {
    params: { slug },
    body: form({}, toCsv([...models('b'), ...copies], periods)),
  });

  const project = await onlooker.server.client(onlooker.tokens.owner).getProject(slug);
  const seal = async (sealedModels) => {
    const { summaries, secret, warnings } = await sealModels(project, sealedModels);
    await post(`${P}/validation`, { sealed: summaries[0] });
    const index = await added({ sealed: summaries[0], note: `Warned of: ${warnings.join()}` });
    const [{ salt, heldSalt }] = secret.parts;
    return { index, opening: { models: sealedModels, salts: [salt], heldSalts: [heldSalt] } };
  };
  const { index, opening } = await seal([...models('c'), ...copies]);
  await seal(models('d'));
  const guessed = opening.models.map((model) => ({ ...model, values: model.values.with(-1, 0) }));
  for (const change of [{ models: guessed }, { heldSalts: [] }, { heldSalts: ['0'.repeat(64)] }, {}])
    await post(`${P}/contributions/{index}/reveal`, { ...opening, ...change }, { index });

  await post(`${P}/contributions/{index}/withdrawal`, { reason: 'Wrong units' }, { index: 1 });
  await post('/projects/{slug}/log/{index}/withdrawal', form({ reason: 'A day early' }), { index: 3 });

  const shareOf = async (from) => (await onlooker.send(`GET ${P}/share`, { params: { slug: from } })).body;
  const encoded = (text) => new Blob([Buffer.from(text, 'latin1')], { type: 'text/plain' });
  await post(`${P}/imports`, encoded(await shareOf(source.slug)));
  await post(`${P}/imports`, encoded(await shareOf(slug)));
  await post('/v1/imports', encoded(await shareOf(slug)), { query: `?slug=${slug}-copy`, roles: OWNER });

  const [model] = models('e');
  const refused = [
    model.values.slice(0, SEARCH),
    model.values.with(-1, null),
    model.values.with(3, input === 'forecast' ? 1e60 : -1e6 * Math.sign(columns.target[3])),
  ];
  for (const values of refused) await post(`${P}/contributions`, { models: [{ ...model, values }] });
  await post(`${P}/tests/block-length`, { data: { x: model.values }, periods });
  await post(`${P}/tests/block-length`, { data: { x: model.values } });
  await post(`${P}/tests/block-length`, form({ to: periods[SEARCH - 1] }, toCsv([model], periods)), {
    roles: OWNER,
  });
  for (const { name } of TESTS.filter(takesTwoForecasts)) {
    await post(`/v1/tests/${name}`, { project: slug, model: 'a0' });
    await post(`${P}/tests/${name}`, { model: 'c0' });
    await post(`${P}/tests/${name}`, { model: 'a1', entry: 1 }, { roles: OWNER });
    await post(`${P}/tests/${name}`, { model: 'd0' });
  }
  for (const { name } of TESTS.filter(takesAllModels)) {
    await post(`/v1/tests/${name}`, { project: slug });
    await post(`${P}/tests/${name}`, {}, { roles: OWNER });
  }
  const allButOwner = ['nobody', 'admin', 'outsider', 'reader', 'contributor'];
  await post(`${P}/closing`, {}, { roles: allButOwner });
  await post('/projects/{slug}/closing', form({}), { roles: allButOwner });
  await post(`${P}/closing`, { reason: 7 });
}

export async function tellHeldStory(onlooker: Onlooker, { wild }) {
  for (const name of ['outsider', 'reader', 'contributor', 'owner', 'spare']) {
    const { body } = await onlooker.send('POST /v1/teams', { body: { name }, roles: ['owner', 'admin'] });
    onlooker.tokens[name] = JSON.parse(body).token;
  }
  for (const input of Object.keys(PROJECTS)) await tellProject(onlooker, input, wild);

  const table = readFileSync(FORECASTS_FILE, 'utf8');
  for (const { name } of TESTS) {
    const request = {
      params: { slug: 'weight-source' },
      query: toQueryString(TEST_CASES[name]),
      body: new Blob([table], { type: 'text/csv' }),
      roles: ['nobody', 'owner'],
    };
    await onlooker.send(`POST /v1/tests/${name}`, request);
    await onlooker.send(`POST ${P}/tests/${name}`, request);
  }
  const params = { name: 'block-length', team: 'spare' };
  await onlooker.send('POST /tests/{name}', { params, body: form({ column: 'yield' }, table) });
  await onlooker.send('POST /columns', { body: form({}, table) });
  await onlooker.send('POST /sign-in', { body: form({ token: onlooker.tokens.spare }) });
  await onlooker.send('POST /sign-out', { body: form({}) });
  for (const name of ['kept', 'dropped'])
    await onlooker.send('POST /v1/teams/{team}/tokens', { params: { team: 'owner' }, body: { name } });
  await onlooker.send('DELETE /v1/teams/{team}/tokens/{name}', {
    params: { team: 'owner', name: 'dropped' },
  });
  await onlooker.send('POST /v1/teams/{team}/token', { params });
  await onlooker.send('DELETE /v1/teams/{team}/token', { params });
}
