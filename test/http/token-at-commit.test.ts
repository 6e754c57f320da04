import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { sealModels } from '../../sdk/index.ts';
import { TESTS } from '../../src/analysis/registry.ts';
import { toQueryString } from '../../src/requests/fields.ts';
import { authenticate } from '../../src/service/auth/access.ts';
import { openProject } from '../../src/service/auth/open-project.ts';
import { contribute } from '../../src/service/search/use-cases/contribute.ts';
import { TABLES } from '../../src/store/copy.ts';
import { createForward, observeInTurn, roundsFrom, useClockedServer } from '../support/forward.ts';
import { heldBack } from '../support/held-back.ts';
import { form } from '../support/held-story.ts';
import { noise, toCsv } from '../support/models.ts';
import { routeTable } from '../support/onlooker.ts';
import { ADMIN, unique } from '../support/server.ts';
import { FORECASTS_FILE, TEST_CASES } from '../support/test-cases.ts';
import { witnessNamed } from '../support/witness.ts';

const server = useClockedServer();
afterEach(() => vi.useRealTimers());

const P = '/v1/projects/{slug}';
const witness = witnessNamed('witness');
const settings = () => ({ slug: unique('late'), title: 'Late', input: 'performance', B: 100 });

/** A form, by default with a file of one model, and the ticket that its preview gives. */
async function previewed({ token }, path, fields, file = toCsv([{ ...noise(1, 24, 'form')[0], name: 'x' }])) {
  const body = form(fields, file);
  const headers = { origin: server.url, cookie: `ledger_token=${token}` };
  const preview = await fetch(server.url + path, { method: 'POST', body, headers });
  return { body, query: (await preview.text()).match(/\?ticket=\w+/)[0] };
}

/** For each route that writes, a request that the owner of a project with one contribution may make. */
const WRITES = {
  'POST /v1/teams/{team}/token': () => ({}),
  'DELETE /v1/teams/{team}/token': () => ({}),
  'POST /v1/teams/{team}/tokens': () => ({ body: { name: 'late' } }),
  'DELETE /v1/teams/{team}/tokens/{name}': async ({ client, name }) => {
    await client.createNamedToken(name, { name: 'spare' });
    return { params: { name: 'spare' } };
  },
  'POST /v1/projects': () => ({ body: { ...settings(), T: 24 } }),
  'POST /v1/imports': async ({ client, slug }) => ({
    body: await client.getShareFile(slug),
    query: `?slug=${unique('late')}&title=Late`,
  }),
  [`POST ${P}/imports`]: async () => {
    const { client, slug } = await server.project();
    await client.submit(slug, noise(1, 24, 'shared'));
    return { body: await client.getShareFile(slug) };
  },
  [`POST ${P}/closing`]: () => ({}),
  [`PUT ${P}/members/{team}`]: async () => ({
    params: { team: (await server.team()).name },
    body: { role: 'owner' },
  }),
  [`DELETE ${P}/members/{team}`]: async ({ client, slug }) => ({
    params: await client.setMember(slug, (await server.team()).name, 'reader'),
  }),
  [`POST ${P}/witnesses`]: () => ({ body: { key: witness.key } }),
  [`DELETE ${P}/witnesses/{id}`]: async ({ client, slug }) => ({
    params: await client.project(slug).addWitness(witness.key),
  }),
  [`POST ${P}/contributions`]: () => ({ body: { models: noise(1, 24, 'late') } }),
  [`POST ${P}/contributions/{index}/withdrawal`]: () => ({ body: { reason: 'A mistake' } }),
  [`POST ${P}/contributions/{index}/reveal`]: async ({ client, slug }) => {
    const models = noise(1, 24, 'sealed');
    const { summaries, secret } = await sealModels(await client.getProject(slug), models);
    await client.submitSummaries(slug, summaries);
    return { params: { index: 2 }, body: { models, salts: [secret.parts[0].salt] } };
  },
  ...Object.fromEntries(
    TESTS.map(({ name }) => [
      `POST ${P}/tests/${name}`,
      () => ({
        query: toQueryString(TEST_CASES[name]),
        body: new Blob([readFileSync(FORECASTS_FILE)], { type: 'text/csv' }),
      }),
    ]),
  ),
  'POST /new': (owner) => previewed(owner, '/new', { ...settings(), benchmark: 'x' }),
  'POST /projects/{slug}/contribute': (owner) => previewed(owner, `/projects/${owner.slug}/contribute`, {}),
  'POST /projects/{slug}/log/{index}/withdrawal': () => ({ body: new URLSearchParams({ reason: 'Wrong' }) }),
  'POST /projects/{slug}/members': async () => ({
    body: new URLSearchParams({ team: (await server.team()).name, role: 'owner' }),
  }),
  'POST /projects/{slug}/witnesses': () => ({ body: new URLSearchParams({ key: witness.key }) }),
  'POST /projects/{slug}/closing': () => ({ body: new URLSearchParams({ reason: 'Done' }) }),
};
/** The same for the owner of a forward test with an entrant, and a scored, a due and an open round. */
const outcomes = (period) => [{ period, values: [2] }];
const asked = (page, fields, file = '') => ({
  [`POST /projects/{slug}/${page}`]: (owner) =>
    previewed(owner, `/projects/${owner.slug}/${page}`, fields, file),
});
const FORWARD_WRITES = {
  'POST /new/forward': (owner) =>
    previewed(
      owner,
      '/new/forward',
      { slug: unique('late'), title: 'Late', input: 'forecast', measure: 'mae', benchmark: 0 },
      '',
    ),
  ...asked('schedule', {}, 'period,deadline\nlate,2031-01-01T00:00:00Z\n'),
  ...asked('enter', { name: 'late' }),
  'POST /projects/{slug}/predict': () => ({ body: form({ entrant: 'a', period: 'r2', value0: 1 }) }),
  'POST /projects/{slug}/predict/file': () => ({ body: form({}, 'period,a\nr2,1\n') }),
  ...asked('outcomes', { period: 'r1', value0: 2 }),
  ...asked('outcomes/file', {}, 'period,value\nr1,2\n'),
  ...asked('correct', { period: 'r0', value0: 2, reason: 'Revised' }),
  ...asked('correct/file', { reason: 'Revised' }, 'period,value\nr0,2\n'),
  [`POST ${P}/schedule`]: () => ({ body: { rounds: roundsFrom(3, 1) } }),
  [`POST ${P}/entrants`]: () => ({ body: { name: 'late' } }),
  [`POST ${P}/predictions`]: () => ({ body: { predictions: { a: [1] } } }),
  [`POST ${P}/outcomes`]: () => ({ body: { outcomes: outcomes('r1') } }),
  [`POST ${P}/corrections`]: () => ({ body: { outcomes: outcomes('r0'), reason: 'Revised' } }),
};
const ALL_WRITES = { ...WRITES, ...FORWARD_WRITES };
const STORES_NOTHING = /^GET |^POST (\/v1)?\/tests\/|\/(validation|columns|sign-in|sign-out)$/;
/** Its token cannot change while the server runs. */
const ADMIN_ONLY = 'POST /v1/teams';
/** What it stores has a witness's signature, and owes nothing to a token. */
const SELF_VOUCHING = `POST ${P}/cosignatures`;

async function projectFor(route) {
  if (route in WRITES) {
    const owner = await server.project();
    await owner.client.submit(owner.slug, noise(1));
    return owner;
  }
  const owner = await createForward(server, { rounds: 3, entrants: ['a'] });
  await observeInTurn(server, owner, [1]);
  await server.clock.pass(1);
  return owner;
}

async function begin(route, owner, token = owner.token) {
  const { params = {}, query = '', body = {} } = await ALL_WRITES[route](owner);
  const values = { slug: owner.slug, team: owner.name, index: 1, ...params };
  const [method, pattern] = route.split(' ');
  const path = pattern.replace(/\{(\w+)\}/g, (_, name) => values[name]) + query;
  return heldBack(server, { method, path, token, body });
}

async function expectRefused(finish) {
  const rows = () => Promise.all(TABLES.map((table) => server.ledger.db.$count(table)));
  const before = await rows();
  expect((await finish()).status).toBe(401);
  expect(await rows()).toEqual(before);
}

test('every route that writes is tried here', () => {
  const mounted = routeTable(server.ledger).map(({ route }) => route);
  expect(mounted.filter((route) => !STORES_NOTHING.test(route)).sort()).toEqual(
    [ADMIN_ONLY, SELF_VOUCHING, ...Object.keys(ALL_WRITES)].sort(),
  );
});

describe.each(Object.keys(ALL_WRITES))('%s, with its body held back', (route) => {
  test('is refused once the token is replaced, and the new token stands', async () => {
    const owner = await projectFor(route);
    const finish = await begin(route, owner);
    const { token } = await server.client(ADMIN).replaceToken(owner.name);
    await expectRefused(finish);
    expect((await server.client(token).whoAmI()).team).toBe(owner.name);
  });

  test('goes through while the token is good', async () => {
    const finish = await begin(route, await projectFor(route));
    expect((await finish()).status).toBeLessThan(400);
  });
});

test.each([
  ['is revoked', ({ client, name }) => client.revokeNamedToken(name, 'job')],
  ["loses its team's token", ({ name }) => server.client(ADMIN).revokeToken(name)],
  ['expires', () => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7_200_000 })],
])('a write is refused when its named token %s on the way', async (_, end) => {
  const owner = await server.project();
  const expires = new Date(Date.now() + 3_600_000).toISOString();
  const { token } = await owner.client.createNamedToken(owner.name, { name: 'job', expires });
  const finish = await begin(`POST ${P}/contributions`, owner, token);
  await end(owner);
  await expectRefused(finish);
});

test('a held-back repeat of a replacement does not learn the new token', async () => {
  const { name, token } = await server.team();
  const request = { path: `/v1/teams/${name}/token`, token, body: {}, headers: { 'idempotency-key': 'k' } };
  const finish = await heldBack(server, request);
  expect((await server.call('POST', request.path, request)).status).toBe(201);
  await expectRefused(finish);
});

test("in a shared commit, a team's revoked token fails and its good ones do not", async () => {
  const { ledger } = server;
  const { client, name, slug } = await server.project();
  const projects = [];
  for (const job of ['first', 'revoked', 'last']) {
    const { token } = await client.createNamedToken(name, { name: job });
    projects.push(await openProject(ledger, await authenticate(ledger, token), slug, 'contributor'));
  }
  await client.revokeNamedToken(name, 'revoked');
  const gate = new EventEmitter();
  const opened = once(gate, 'open');
  void ledger.appends.run(slug, () => opened);
  const queued = vi.spyOn(ledger.appends, 'run');
  const writes = [];
  for (const [k, project] of projects.entries()) {
    const bytes = new TextEncoder().encode(JSON.stringify({ models: noise(1, 24, k) }));
    const type = 'application/json';
    writes.push(contribute(project, { bytes, contentType: type, mediaType: type, query: {}, options: {} }));
    await expect.poll(() => queued.mock.calls.length, { timeout: 20_000 }).toBe(k + 1);
  }
  queued.mockRestore();
  gate.emit('open');
  expect(await Promise.allSettled(writes)).toMatchObject([
    { value: { index: 1 } },
    { reason: { kind: 'unauthenticated' } },
    { value: { index: 2 } },
  ]);
});
