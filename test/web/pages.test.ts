import { unzipSync } from 'fflate';
import { parseHTML } from 'linkedom';
import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { parseReceipt, verifyExport, verifyReceipt } from '../../sdk/index.ts';
import { TESTS } from '../../src/analysis/registry.ts';
import { createSite } from '../../src/web/site.tsx';
import { noise, toCsv } from '../support/models.ts';
import { useServer } from '../support/server.ts';
import { tellStory } from '../support/story.ts';

const server = useServer();
const as = (token) => ({ cookie: `ledger_token=${token}` });
const get = (path, token = undefined) => server.call('GET', path, { headers: token ? as(token) : {} });
const documentOf = async (path, token) => parseHTML((await get(path, token)).text).document;
let story;

beforeAll(async () => {
  story = await tellStory(server);
});

test('every link on every page leads somewhere, and nothing is loaded from elsewhere', async () => {
  const seen = new Set(['/', ...TESTS.map(({ name }) => `/tests/${name}`)]);
  for (const path of seen) {
    const reply = await get(path, story.token);
    expect([path, reply.status]).toEqual([path, 200]);
    if (!reply.headers.get('content-type').startsWith('text/html')) continue;
    expect(reply.headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self';/,
    );
    const { document } = parseHTML(reply.text);
    expect([path, document.querySelectorAll('style, [style], script:not([src])').length]).toEqual([path, 0]);
    expect(document.body.textContent).not.toMatch(/NaN|undefined|\[object/);
    for (const element of document.querySelectorAll('[href], [src]')) {
      const url = new URL(element.getAttribute('href') ?? element.getAttribute('src'), server.url + path);
      expect(url.origin).toBe(server.url);
      // A model's number holds only at its size.
      const size = /\/models\/\d/.test(url.pathname) && url.searchParams.get('size');
      seen.add(url.pathname + (size ? `?size=${size}` : ''));
    }
  }
  expect(seen.size).toBeGreaterThan(50);
});

test('the project page and the badge show the other views beside the p-value, for the measure asked', async () => {
  const state = await story.client.getState(story.slug, { measure: 'sharpe' });
  const page = await documentOf(`/projects/${story.slug}?measure=sharpe&utm_source=x`);
  const shown = [
    state.pValue,
    state.best.naivePValue,
    state.spa.consistent,
    state.includingWithdrawn.pValue,
    state.verifiedOnly.pValue,
  ].map((p) => p.toFixed(3));
  expect([...page.querySelectorAll('.figures dd.number')].map((each) => each.textContent)).toEqual(shown);
  expect((await get(`/projects/${story.slug}/badge.svg?measure=sharpe`)).text).toContain(
    `p = ${shown[0]}, 18 models by sharpe; with withdrawn ${shown[3]}; verified only ${shown[4]}`,
  );
  expect(
    (await documentOf(`/projects/${story.slug}/states/2`)).querySelector('.verdict').textContent,
  ).toContain('3 models tried so far');
});

test('the downloads verify', async () => {
  const base = `/projects/${story.slug}`;
  const files = unzipSync((await get(`${base}/export.zip`)).bytes);
  expect(
    (await verifyExport((path) => files[`${story.slug}/${path}`], { key: story.created.key })).size,
  ).toBe(9);
  expect(
    verifyReceipt(parseReceipt((await get(`${base}/log/6/receipt.tlog-proof`)).text), story.created.key).type,
  ).toBe('withdrawal');
  expect((await get(`${base}/share.txt`)).text).toBe(await story.client.getShareFile(story.slug));
});

test("users' text stays text in pages and spreadsheets", async () => {
  const text = '=1+1"><img src=x><svg><script>';
  const team = await server.team(text);
  const { client, slug, token } = await server.project(
    { title: `</title>${text}`, description: text, benchmarkName: text, contact: text, seed: text },
    team,
  );
  await client.submit(slug, [{ ...noise(1, 24, 1, -1)[0], name: text }], { note: text });
  await client.submit(slug, noise(1, 24, 2));
  await client.withdraw(slug, 2, text);
  const paths = ['', '/log', '/log/0', '/log/1', '/log/2', '/log/3', '/members', '/contribute'].map(
    (path) => `/projects/${slug}${path}`,
  );
  for (const path of [
    ...paths,
    `/?search=${encodeURIComponent(text)}`,
    `/projects/${encodeURIComponent(text)}`,
  ]) {
    const { text: html } = await get(path, token);
    expect([path, html.includes('<img src=x'), html.includes('&lt;img src=x')]).toEqual([path, false, true]);
  }
  const rows = async (name) =>
    Papa.parse((await get(`/projects/${slug}/${name}.csv`)).text, { header: true }).data;
  expect((await rows('models'))[0]).toMatchObject({
    name: `'${text}`,
    team: `'${text}`,
    advantage: expect.stringMatching(/^-\d/),
  });
  expect((await rows('path'))[0].name).toBe(`'${text}`);
  expect((await rows('log'))[3].remark).toBe(`'${text}`);
});

test('a private project answers outsiders on every page as one that does not exist', async () => {
  const hidden = await server.project({ visibility: 'private', title: 'Top secret' });
  const routes = createSite(server.ledger, {}).routes.filter(({ path }) => path.includes(':slug'));
  expect(routes.length).toBeGreaterThan(15);
  for (const token of [undefined, story.token]) {
    for (const { method, path } of routes) {
      const ask = async (slug) => {
        const reply = await server.call(method, path.replace(':slug', slug).replace(/:\w+/, '1'), {
          headers: { ...(token && as(token)), origin: server.url },
        });
        return [reply.status, reply.text.replace(slug, '')];
      };
      expect(await ask(hidden.slug)).toEqual([404, (await ask('absent'))[1]]);
    }
    expect((await get('/?search=secret', token)).text).not.toContain('Top secret');
  }
  expect((await get(`/projects/${hidden.slug}/badge.svg`, hidden.token)).headers.get('cache-control')).toBe(
    'private, no-store',
  );
});

test("a member's live stream ends when the membership does", async () => {
  const { client, slug } = await server.project({ visibility: 'private' });
  const guest = await server.team();
  await client.setMember(slug, guest.name, 'reader');
  const stream = await fetch(`${server.url}/projects/${slug}/events`, { headers: as(guest.token) });
  await client.removeMember(slug, guest.name);
  await client.submit(slug, noise(1));
  expect((await stream.text()).match(/data: \d+/g)).toEqual(['data: 1']);
});

describe('forms', () => {
  const post = (path, fields, headers) =>
    fetch(server.url + path, {
      method: 'POST',
      body: new URLSearchParams(fields),
      headers,
      redirect: 'manual',
    });

  test.each([
    [{ origin: 'https://other.example', 'sec-fetch-site': 'cross-site' }],
    [{ origin: 'null' }],
    [{}],
  ])('cannot be posted from another site: %j', async (headers) => {
    const { client, slug, token } = await server.project();
    expect((await post(`/projects/${slug}/closing`, {}, { ...as(token), ...headers })).status).toBe(403);
    expect((await client.getProject(slug)).closed).toBe(false);
    expect((await post(`/projects/${slug}/closing`, {}, { ...as(token), origin: server.url })).status).toBe(
      303,
    );
  });

  test('signing in sets a cookie that scripts and the API cannot use, and leads only to this site', async () => {
    const reply = await post(
      '/sign-in',
      { token: story.token, next: '//other.example' },
      { origin: server.url },
    );
    expect([reply.headers.get('location'), reply.headers.get('set-cookie')]).toEqual([
      '/',
      expect.stringMatching(/HttpOnly; SameSite=Lax/),
    ]);
    expect((await get('/v1/me', story.token)).status).toBe(401);
    expect((await post('/sign-in', { token: 'wrong' }, { origin: server.url })).status).toBe(401);
  });
});

test('an upload that is previewed and confirmed twice is entered once', async () => {
  const { slug, token, client } = await server.project();
  const send = (path) => {
    const body = new FormData();
    body.set('file', new Blob([toCsv(noise(2))]), 'models.csv');
    return fetch(server.url + path, { method: 'POST', body, headers: { ...as(token), origin: server.url } });
  };
  for (const _ of [1, 2]) {
    const [, action] = /formaction="([^"]+)"/.exec(await (await send(`/projects/${slug}/contribute`)).text());
    expect((await send(action)).url).toMatch(/log\/1$/);
  }
  expect((await client.getState(slug)).size).toBe(2);
});
