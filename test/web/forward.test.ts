import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { plainNumber } from '../../src/web/typed-text.ts';
import { probability } from '../../src/wording.ts';
import { createForward, useClockedServer } from '../support/forward.ts';
import { ODD_NAME, SECRET, testInProgress } from '../support/forward-pages.ts';
import { days, noise } from '../support/models.ts';
import { unique } from '../support/server.ts';

const server = useClockedServer();
const as = (token) => (token ? { cookie: `ledger_token=${token}` } : {});
async function get(path, token = undefined) {
  const response = await fetch(server.url + path, { headers: as(token) });
  return { status: response.status, headers: response.headers, text: await response.text() };
}
const documentOf = async (path, token = undefined) => parseHTML((await get(path, token)).text).document;
const textOf = (document, selector) =>
  document.querySelector(selector)?.textContent.replaceAll('\u00a0', ' ');

/** Every address of a project that links lead to from `start`, with its reply. */
async function crawl(start, base, token = undefined, follows = (_path) => true) {
  const pages = new Map([[start, undefined]]);
  for (const path of pages.keys()) {
    const reply = await get(path, token);
    expect([path, reply.status]).toEqual([path, 200]);
    const isPage = reply.headers.get('content-type').startsWith('text/html');
    const document = isPage ? parseHTML(reply.text).document : undefined;
    pages.set(path, { text: reply.text, document });
    for (const element of document?.querySelectorAll('[href], [src]') ?? []) {
      const [link] = (element.getAttribute('href') ?? element.getAttribute('src')).split('#');
      if (link.startsWith(base) && follows(link) && !pages.has(link)) pages.set(link, undefined);
    }
  }
  return pages;
}

async function post(path, token, fields, file = undefined) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, String(value));
  if (file) body.set('file', new Blob([file]), 'table.csv');
  const response = await fetch(server.url + path, {
    method: 'POST',
    body,
    redirect: 'manual',
    headers: { ...as(token), origin: server.url },
  });
  const { document } = parseHTML(await response.text());
  const outcome = response.status === 303 ? undefined : document.querySelector('#outcome');
  return {
    status: response.status,
    text: outcome?.textContent,
    field: outcome?.querySelector('[data-field]')?.getAttribute('data-field'),
    confirm: () =>
      post(outcome.querySelector('[formaction]').getAttribute('formaction'), token, fields, file),
  };
}

test("every link leads somewhere, users' text stays text, and no page gives an owner a rival's open prediction", async () => {
  const { base, token, rival } = await testInProgress(server, { scored: 2, title: '<script>x</script>' });
  const pages = await crawl(base, base, token, (link) => !/\/states\/|size=/.test(link));
  expect([...pages.keys()]).toEqual(
    expect.arrayContaining([
      `${base}/correct/file`,
      `${base}/export.zip`,
      `${base}/entrants/${encodeURIComponent(ODD_NAME)}`,
    ]),
  );
  for (const [path, { text, document }] of pages) {
    expect([path, text.includes(String(SECRET))]).toEqual([path, false]);
    if (!document) continue;
    expect([path, document.querySelectorAll('style, [style], script:not([src]), [onerror]').length]).toEqual([
      path,
      0,
    ]);
    expect(text).not.toMatch(/<b>south|<i>Revised/);
    expect(document.body.textContent).not.toMatch(/NaN|undefined|\[object|(?<!":)null/);
  }

  const open = `${base}/rounds/3?entrant=${encodeURIComponent(ODD_NAME)}`;
  expect((await get(open, token)).text).toContain('secret until the deadline');
  expect((await get(open, token)).text).not.toContain(String(SECRET));
  expect((await get(open, rival.token)).text).toContain(String(SECRET));
  await server.clock.pass(3);
  expect((await get(open)).text).toContain(String(SECRET));
});

test('the project page leads with the verdict, and names the next deadline and who has yet to send', async () => {
  const story = await testInProgress(server);
  const state = await story.state();
  const page = await documentOf(story.base);
  expect(textOf(page, 'main nav ~ p')).toBe(state.verdict.text);
  expect([...page.querySelectorAll('.notice')].map((each) => each.textContent)).toEqual(
    state.verdict.caveats,
  );
  expect(textOf(page, 'dd.headline')).toBe(probability(state.pValue));
  expect(textOf(page, '#next')).toContain('2030-01-01 06:00 UTC, for r5. Yet to send: Skilled.');
  expect(textOf(page, '[aria-label=Entrants] tbody tr')).toContain(
    probability(state.entrants[0].adjustedPValue),
  );
  expect(textOf(page, 'figure:nth-of-type(2) .wide')).toContain('5% for one entrant: 200');
  expect((await get(`${story.base}/badge.svg`)).text).toContain(
    `p = ${probability(state.pValue)}; as first posted, ${probability(state.asFirstPosted.pValue)}, 2 entrants, 4 rounds`,
  );
});

test('every link keeps a past size, and every page of it has the verdict of that day', async () => {
  const story = await testInProgress(server, { scored: 2 });
  await story.write('closing', {});
  const { verdict } = await story.state('?size=7');
  const links = new Set<string>();
  const keeps = (link) => links.add(link) && /\/states\/7|size=7/.test(link);
  const pages = await crawl(`${story.base}/states/7`, story.base, story.token, keeps);
  expect(pages.size).toBeGreaterThan(15);
  for (const [path, { document }] of pages) {
    if (!document) continue;
    expect(textOf(document, 'h1 + p')).toContain('and open, with 7 entries');
    if (!path.includes('/log/')) expect(textOf(document, '.verdict')).toBe(verdict.text);
    // The notice leads to the present, and an entry to its own state and receipt.
    for (const link of document.querySelectorAll('main a:not(.notice a)'))
      expect(link.getAttribute('href')).toMatch(
        /size=[1-7]\b|\/states\/[1-7]$|\/log\/[0-6](\/receipt.tlog-proof)?$|export.zip$/,
      );
  }
  expect((await get(`${story.base}/log/7?size=7`)).status).toBe(404);
});

test('a planned test shows no evidence and no p-value before its end', async () => {
  const { base } = await testInProgress(server, { length: 12 });
  const page = await documentOf(base);
  expect(page.querySelectorAll('figure')).toHaveLength(1);
  expect(page.querySelector('dd.headline')).toBeNull();
  expect((await get(`${base}/badge.svg`)).text).toContain('No p-value');
});

test('a test that follows a search copies its settings, is offered its finalists, and is linked both ways', async () => {
  const [{ values: target }, ...models] = noise(3, 80, 'follow').map((model) => ({
    ...model,
    values: model.values.map((x) => x / 100),
  }));
  const search = await server.project({
    input: 'weight',
    target,
    periods: days(80),
    holdout: 30,
    cost: 0.001,
  });
  await search.client.submit(search.slug, models);
  await search.client.closeProject(search.slug);
  const slug = unique('sequel');
  const preview = await post('/new/forward', search.token, { slug, from: search.slug });
  expect(preview.text).toMatch(
    /0.1% of each unit traded.*The reach is .*How long it will take.*It is public/,
  );
  expect((await preview.confirm()).status).toBe(303);
  expect((await preview.confirm()).status).toBe(303);

  const linksOf = async (path) =>
    [...(await documentOf(path)).querySelectorAll('main a')].map((link) => link.getAttribute('href'));
  expect(await linksOf(`/projects/${search.slug}`)).toContain(`/projects/${slug}`);
  expect(await linksOf(`/projects/${slug}`)).toContain(`/projects/${search.slug}`);
  expect(await linksOf('/')).toEqual(
    expect.arrayContaining([`/projects/${slug}`, `/projects/${search.slug}`]),
  );
  const [finalist] = (await search.client.getState(search.slug)).holdout.finalists;
  expect(
    textOf(await documentOf(`/projects/${slug}/enter`, search.token), '[aria-label=Finalists]'),
  ).toContain(finalist.name);

  const hidden = await createForward(server, { from: search.slug, visibility: 'private' });
  expect((await get(`/projects/${search.slug}`)).text).not.toContain(hidden.slug);
  expect(await post('/new/forward', search.token, { slug, from: search.slug })).toMatchObject({
    status: 409,
    field: 'slug',
  });
});

test('a repeated click adds nothing, and a prediction that returns to earlier values counts', async () => {
  const {
    slug,
    token,
    get: read,
  } = await createForward(server, {
    rounds: 1,
    entrants: ['a'],
    measure: 'pinball',
    quantiles: [0.1, 0.9],
    benchmark: [[-1, 1]],
  });
  const send = (turn, value0) =>
    post(`/projects/${slug}/predict`, token, { turn, entrant: 'a', period: 'r0', value0 });
  expect((await send(1, '−2, 50%')).text).toMatch(/^RecordedEntry 3/);
  expect((await send(1, '−2, 50%')).text).toMatch(/^Recorded already, and not againEntry 3/);
  expect((await send(2, '3 1')).text).toContain('Quantiles cross');
  expect((await send(3, '−2, 50%')).text).toMatch(/^RecordedEntry 5/);
  expect((await read('rounds/0')).json.predictions.items[0].values).toEqual([[-2, 0.5]]);
  expect(await send(4, '1')).toMatchObject({ status: 422, field: 'value0' });

  await server.clock.pass(0);
  expect((await send(3, '−2, 50%')).text).toContain('Recorded already');
  expect(await send(5, '1, 2')).toMatchObject({ status: 409, field: 'period' });
});

test('a schedule is written only as it was shown', async () => {
  const { slug, token, state } = await createForward(server);
  const preview = await post(
    `/projects/${slug}/schedule`,
    token,
    { every: 'day', count: 3, fileHolds: 'holidays' },
    'date,name\n2030-01-03,A feast',
  );
  expect(preview.text).toMatch(/2030-01-02.*2030-01-04.*2030-01-05/);
  await server.clock.set(Date.UTC(2030, 0, 2, 12));
  const later = await preview.confirm();
  expect(later.text).toMatch(/^Preview.*2030-01-06/);
  expect((await state()).size).toBe(1);
  expect((await later.confirm()).status).toBe(303);
  expect((await later.confirm()).text).toContain('as you ask already');
  expect(await state()).toMatchObject({ size: 2, next: { period: '2030-01-04' } });

  const holiday = await post(`/projects/${slug}/schedule`, token, {
    every: 'day',
    count: 3,
    except: '2030-01-03, 2030-01-04',
  });
  expect(holiday.text).toMatch(/"2030-01-04" is scheduled, but .*“Replace”/);
  const file = await post(
    `/projects/${slug}/schedule`,
    token,
    {},
    'period,deadline\nfinal,2030-02-01T12:00:00Z',
  );
  expect(file.text).toMatch(/adds 1 round.*final2030-02-01 12:00 UTC/);

  const drop = await post(`/projects/${slug}/schedule`, token, { replace: true });
  expect(drop.text).toContain('drops 3 open rounds');
  await drop.confirm();
  expect((await state()).rounds.scheduled).toBe(0);
});

test('each form needs its role, and a closed test offers none', async () => {
  const { slug, token, join, write } = await createForward(server, { rounds: 1 });
  const [contributor, reader] = [await join('contributor'), await join('reader')];
  const statuses = (token) =>
    Promise.all(
      ['enter', 'predict', 'schedule', 'outcomes', 'correct'].map(
        async (form) => (await get(`/projects/${slug}/${form}`, token)).status,
      ),
    );
  expect(await statuses(undefined)).toEqual([401, 401, 401, 401, 401]);
  expect(await statuses(reader.token)).toEqual([403, 403, 403, 403, 403]);
  expect(await statuses(contributor.token)).toEqual([200, 200, 403, 403, 403]);
  await write('closing', {});
  expect(await statuses(token)).toEqual([409, 409, 409, 409, 409]);
});

test.each([
  ['1.1%', '0.011'],
  [' −0.5 ', '-0.5'],
  ['+2e-1 %', '0.002'],
  ['1,5', undefined],
  ['1e999', undefined],
  ['', undefined],
])('the typed number "%s" is %s', (text, plain) => {
  expect(plainNumber(text)).toBe(plain);
});
