import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { heldBlobsNamedBy } from '../../src/ledger/search/kind.ts';
import { generateSigningKey } from '../../src/service/write/signing-key.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { PROJECTS, tellHeldStory } from '../support/held-story.ts';
import { Onlooker, ROLES, routeTable } from '../support/onlooker.ts';
import { FORWARD_TESTS, OPEN_ROUND, tellSecretStory } from '../support/secret-story.ts';
import { useServer } from '../support/server.ts';

// Three servers with one key and one clock get the same requests, but for the secrets, which are a search's held values
// and a forward test's predictions. Those of `wild` differ from those of `calm`, and those of `twin` do not. The twin
// tells a salted digest from one that could be guessed.

const options = { signingKey: generateSigningKey(), settings: { teamRate: 0, anonymousRate: 0 } };
const [calm, wild, twin] = [0, 1, 2].map(() => new Onlooker(useServer(options)));
const everywhere = (work) => Promise.all([calm, wild, twin].map(work));

const SLUGS = Object.keys(PROJECTS);
const FORWARD_SLUGS = Object.keys(FORWARD_TESTS);
const ALL_SLUGS = [...SLUGS, ...FORWARD_SLUGS];
const clocks = new Map();
const BLOB = 'GET /v1/projects/{slug}/blobs/{sha256}';
const CLOSINGS = ['POST /v1/projects/{slug}/closing', 'POST /projects/{slug}/closing'];
const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);
const readAsOwner = async ({ server, tokens }, path) =>
  (await server.call('GET', `/v1/projects/${path}`, { token: tokens.owner })).json;
const ownerOf = (onlooker) => onlooker.server.client(onlooker.tokens.owner);

/** What to try for each parameter of a path or a query. One that is not listed here fails the test. */
function valuesOf(name, { slug, size, kind, measure, measures = [measure] }) {
  const values = {
    slug: [slug],
    team: ['owner'],
    index: [2, 0, 1, ...range(3, size + 1)],
    number: [1, 0, 2, 5, 1000],
    size: [size, 1, size >> 1, size + 1],
    measure: measures,
    name: kind === 'forward' ? ['secret', 'known', 'benchmark'] : ['reality-check'],
    round: [OPEN_ROUND, ...range(0, OPEN_ROUND + 3)],
    points: [2],
    kind: ['all', 'forward'],
    sort: ['t', 'adjustedPValue'],
    order: ['asc'],
    statistic: ['range'],
    alpha: [0.5],
    offset: [1],
    limit: [2],
    from: [1],
    to: [2],
    search: [slug, '1'],
    where: ['k=0..2'],
    sortParam: ['k'],
  }[name];
  if (!values) throw new Error(`the secrecy test has no values for the parameter ${name}`);
  return values;
}

/** Pages declare no query, so each gets what any of them reads. */
const PAGE_QUERY = ['measure', 'sort', 'offset', 'size'];

/** Each read with one choice of parameters, and then with each other value of each of them in turn. */
async function readsOf(onlooker: Onlooker) {
  const table = routeTable(onlooker.server.ledger).filter(
    ({ route }) => /^GET/.test(route) && route !== BLOB,
  );
  const reads = [];
  for (const slug of ALL_SLUGS) {
    const project = await readAsOwner(onlooker, slug);
    for (const { route, query = route.includes('{slug}') ? PAGE_QUERY : [] } of table) {
      if (slug !== SLUGS[0] && !route.includes('{slug}')) continue;
      const names = Array.from(route.matchAll(/\{(\w+)\}/g), ([, name]) => name);
      const params = Object.fromEntries(names.map((name) => [name, valuesOf(name, project)[0]]));
      reads.push({ route, params, isPlain: true });
      for (const name of names)
        for (const value of valuesOf(name, project).slice(1))
          reads.push({ route, params: { ...params, [name]: value } });
      for (const name of query)
        for (const value of valuesOf(name, project))
          reads.push({ route, params, query: `?${name}=${value}` });
    }
  }
  return reads;
}

/** Every role makes each plain read. The variations are left to the owner, who may see the most. */
async function readEverything(onlooker: Onlooker) {
  let isOtherKind = false;
  for (const { route, isPlain, ...request } of await readsOf(onlooker)) {
    if (!isPlain && isOtherKind) continue;
    const { body } = await onlooker.send(route, { ...request, roles: isPlain ? ROLES : ['owner'] });
    if (isPlain) isOtherKind = /is a (search|forward test), not a/.test(body);
  }
}

/** The owner asks for every digest that any reply has shown, and every role for those of held data. */
async function askForBlobs(onlooker: Onlooker) {
  const ask = (slug, sha256, roles) => onlooker.send(BLOB, { params: { slug, sha256 }, roles });
  const homeOf = ({ slug = SLUGS[0] }) => slug;
  for (const slug of new Set(onlooker.seen.map(homeOf)))
    for (const digest of onlooker.digests((reply) => homeOf(reply) === slug))
      await ask(slug, digest, ['owner']);
  for (const slug of ALL_SLUGS) {
    for (const digest of await heldDigests(onlooker, slug))
      for (const name of [digest, `held:${digest}`]) await ask(slug, name, ROLES);
  }
}

async function heldDigests(onlooker: Onlooker, slug) {
  const { items } = await readAsOwner(onlooker, `${slug}/entries?limit=100`);
  const entries = items.map(({ entry }) => JSON.parse(entry));
  if (SLUGS.includes(slug)) return entries.flatMap(heldBlobsNamedBy);
  return entries.flatMap(({ predictions = [] }) => predictions.map(({ values }) => values));
}

const whole = ({ request, text }) => `${request}\n${text}`;
const differences = () => calm.seen.flatMap((reply, k) => (whole(reply) === whole(wild.seen[k]) ? [] : [k]));

beforeAll(async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  await everywhere(async (onlooker) => {
    await tellHeldStory(onlooker, { wild: onlooker === wild });
    clocks.set(onlooker, await tellSecretStory(onlooker, { wild: onlooker === wild }));
    for (const slug of FORWARD_SLUGS)
      for (const digest of await heldDigests(onlooker, slug)) onlooker.salted.add(digest);
    await readEverything(onlooker);
    if (onlooker !== twin) await askForBlobs(onlooker);
  });
}, 600_000);
afterAll(() => vi.useRealTimers());

test('every route has been served, but for the closing, which has been refused', () => {
  const served = new Set(calm.seen.filter(({ status }) => status < 400).map(({ route }) => route));
  const unserved = routeTable(calm.server.ledger).filter(({ route }) => !served.has(route));
  expect(unserved.map(({ route }) => route)).toEqual(CLOSINGS);
  expect(calm.seen.filter(({ status }) => status >= 500)).toEqual([]);
});

test('the story has every kind of contribution, and meets warnings and refusals', async () => {
  const { items } = await ownerOf(wild).listEntries('forecast', { limit: 100 });
  expect(new Set(items.map(({ status, type }) => status ?? type))).toEqual(
    new Set([
      'project',
      'disclosed',
      'sealed',
      'revealed',
      'imported',
      'withdrawn',
      'reveal',
      'withdrawal',
      'test',
    ]),
  );
  for (const words of [
    'a copy of the benchmark',
    'a copy of the target',
    'following the same row',
    'ruins the portfolio',
    'does not open',
    'may be a held one',
    'It uses the search periods only',
  ])
    expect([words, wild.seen.some(({ text }) => text.includes(words))]).toEqual([words, true]);
});

test('until the closing or the deadline, every role gets the same bytes whatever the secrets, apart from digests and signatures', () => {
  const [first = 0] = differences();
  expect(whole(wild.seen[first])).toBe(whole(calm.seen[first]));
  expect(wild.seen.length).toBe(calm.seen.length);
});

test('a digest that changes with the secrets also changes without them', () => {
  const guessable = twin.seen.filter((_, k) => {
    const [own, other, same] = [calm, wild, twin].map(({ seen }) => seen[k].opaque);
    return own.some((digest, at) => digest !== other[at] && digest === same[at]);
  });
  expect(guessable.slice(0, 5).map(({ request }) => request)).toEqual([]);
});

test('identical held data never gives the same digest, within a project or between two', async () => {
  const digests = [];
  for (const onlooker of [calm, twin])
    for (const slug of SLUGS) digests.push(...(await heldDigests(onlooker, slug)));
  // In each project: its columns, the same models from two teams, an upload and a reveal.
  expect([digests.length, new Set(digests).size]).toEqual([30, 30]);
});

test('after the closing they differ, the held blobs are served, and all verify', async () => {
  await everywhere(async (onlooker) => {
    onlooker.seen = [];
    for (const [k, slug] of SLUGS.entries())
      await onlooker.send(CLOSINGS[k % 2], { params: { slug }, body: k % 2 ? new URLSearchParams() : {} });
    for (const { route, isPlain, params } of await readsOf(onlooker))
      if (isPlain && SLUGS.includes(params.slug)) await onlooker.send(route, { params, roles: ['reader'] });
    for (const slug of SLUGS) {
      const files = await exportOf(ownerOf(onlooker), slug);
      expect(await verifyFiles(files)).toMatchObject({ closed: true, onTrust: { length: 3 } });
      for (const digest of await heldDigests(onlooker, slug)) expect(files.has(`blobs/${digest}`)).toBe(true);
    }
  });
  const requests = differences().map((k) => calm.seen[k].request);
  for (const slug of SLUGS) {
    const paths = [
      `/v1/projects/${slug}`,
      `/v1/projects/${slug}/state`,
      `/projects/${slug}`,
      `/projects/${slug}/export.zip`,
    ];
    expect(requests).toEqual(expect.arrayContaining(paths.map((path) => `reader: GET ${path}`)));
  }
  expect(twin.seen.filter(({ route }) => route.endsWith('/state')).map(whole)).toEqual(
    calm.seen.filter(({ route }) => route.endsWith('/state')).map(whole),
  );
}, 300_000);

test('a closing opens no prediction, and a deadline opens those of its round, but never a void one', async () => {
  const look = async (onlooker) => {
    onlooker.seen = [];
    for (const { route, isPlain, params } of await readsOf(onlooker))
      if (isPlain && FORWARD_SLUGS.includes(params.slug))
        await onlooker.send(route, { params, roles: ['owner'] });
  };
  await everywhere(async (onlooker) => {
    for (const slug of FORWARD_SLUGS) await onlooker.send(CLOSINGS[0], { params: { slug }, body: {} });
    await look(onlooker);
  });
  expect(differences().map((k) => calm.seen[k].request)).toEqual([]);

  await everywhere(async (onlooker) => {
    await clocks.get(onlooker).pass(OPEN_ROUND);
    await look(onlooker);
  });
  const requests = differences().map((k) => calm.seen[k].request);
  for (const slug of FORWARD_SLUGS) {
    const pages = [`rounds/${OPEN_ROUND}`, 'entrants/secret'];
    const paths = pages.flatMap((page) => [`/v1/projects/${slug}/${page}`, `/projects/${slug}/${page}`]);
    expect(requests).toEqual(expect.arrayContaining(paths.map((path) => `owner: GET ${path}`)));

    const { items } = await readAsOwner(wild, `${slug}/entries?limit=100`);
    const opened = {};
    for (const { predictions = [] } of items.map(({ entry }) => JSON.parse(entry)))
      for (const { period, values } of predictions.filter(({ entrants }) => entrants.includes('secret'))) {
        const { status } = await wild.send(BLOB, { params: { slug, sha256: values }, roles: ['reader'] });
        opened[period] = [...new Set([...(opened[period] ?? []), status])];
      }
    expect(opened).toEqual({ r0: [200], r1: [404], r2: [200], r3: [200], r4: [404] });
  }
}, 300_000);
