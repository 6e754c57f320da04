import { parseHTML } from 'linkedom';
import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../support/command.ts';
import { days, noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { sendSealed, tellStory } from '../support/story.ts';

const server = useSharedServer();
const documentOf = async (path) => parseHTML((await server.call('GET', path)).text).document;
const rowsOf = (document, label) => [...document.querySelectorAll(`[aria-label="${label}"] tbody tr`)];
const cellsOf = (row) => [...row.children].map((cell) => cell.textContent);
const hrefsOf = (row) => [...row.querySelectorAll('a')].map((link) => link.getAttribute('href'));
const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

const [SEARCH, HELD] = [40, 20];
const HOSTILE = `<b>"a&b" ma(0.125)`;
const models = (count, seed, shift = 0) => noise(count, SEARCH + HELD, seed, shift);
const searchMean = ({ values }) => mean(values.slice(0, SEARCH));
const bestOf = (among) => among.toSorted((a, b) => searchMean(b) - searchMean(a))[0];
const named = (name, [model]) => [{ ...model, name }];

const sent = {
  gone: models(2, 'gone', 9),
  sealed: models(4, 'sealed', 2),
  first: [...models(3, 'first', -2), ...named(HOSTILE, models(1, 'one', 1))],
  second: named(HOSTILE, models(1, 'two', 0.5)),
  open: models(3, 'open'),
  dropped: models(5, 'dropped', 9),
};
let [owner, sealer, quitter] = [];

beforeAll(async () => {
  owner = await server.project(
    { periods: days(SEARCH + HELD), holdout: HELD, finalists: 2, visibility: 'public' },
    await server.team('<i>A & B'),
  );
  [sealer, quitter] = [await server.team('sealer'), await server.team('quitter')];
  const { client, slug } = owner;
  for (const { name } of [sealer, quitter]) await client.setMember(slug, name, 'contributor');
  await quitter.client.submit(slug, sent.gone);
  await sendSealed({ ...sealer, slug }, sent.sealed);
  await client.submit(slug, sent.first);
  await client.submit(slug, sent.second);
  await sealer.client.submit(slug, sent.open);
  await client.submit(slug, sent.dropped);
  for (const entry of [1, 6]) await client.withdraw(slug, entry, 'It saw the future');
  await client.closeProject(slug);
});

describe('the API', () => {
  test('counts what each team tried, and gives its best among those that count', async () => {
    const { items, unit } = await owner.client.listTeamResults(owner.slug);
    const advantage = (among) => expect.closeTo(searchMean(bestOf(among)), 9);
    const { adjustedPValue } = (await owner.client.listModels(owner.slug)).items.find(
      (row) => row.number === 8,
    );
    expect(unit.name).toBe('per-year');
    expect(items).toEqual([
      {
        ...{ team: 'sealer', tried: 7, sealed: 4, withdrawn: 0 },
        best: { number: null, name: null, entry: 2, advantage: advantage(sent.sealed), adjustedPValue: null },
      },
      {
        ...{ team: owner.name, tried: 10, sealed: 0, withdrawn: 5 },
        best: { number: 8, name: HOSTILE, entry: 3, advantage: advantage(sent.first), adjustedPValue },
      },
      { team: 'quitter', tried: 2, sealed: 0, withdrawn: 2, best: null },
    ]);
  });

  test('adds up to the state at every size, through a reveal, a withdrawal and an import', async () => {
    const { client, slug } = await tellStory(server);
    const counts = [];
    for (let size = 2; size <= 9; size++) {
      const query = { size, measure: 'sharpe' } as const;
      const [team] = (await client.listTeamResults(slug, query)).items;
      const state = await client.getState(slug, query);
      expect(team.tried).toBe((state.includingWithdrawn ?? state).models);
      const { name, entry, advantage } = state.best;
      expect(team.best).toMatchObject({ name, entry, advantage });
      counts.push(`${team.sealed} ${team.withdrawn}`);
    }
    expect(counts).toEqual(['0 0', '4 0', '9 0', '5 0', '5 0', '5 2', '11 2', '11 2']);
  });

  test('gives a tie to the earlier model, not to the earlier team', async () => {
    const { client, slug } = await server.project();
    await client.setMember(slug, sealer.name, 'contributor');
    await client.submit(slug, noise(1, 24, 'poor', -3));
    await sealer.client.submit(slug, noise(1));
    await client.submit(slug, noise(1));
    expect((await client.listTeamResults(slug)).items.map(({ best }) => best.entry)).toEqual([2, 3]);
  });

  test('pages, and refuses what it cannot answer', async () => {
    const page = await owner.client.listTeamResults(owner.slug, { offset: 1, limit: 1 });
    expect(page).toMatchObject({ items: [{ team: owner.name }], total: 3, next: 2 });
    for (const [query, status] of [
      ['size=11', 404],
      ['limit=0', 422],
      ['measure=mse', 422],
    ] as const) {
      const reply = await server.call('GET', `${owner.path}/teams?${query}`);
      expect([reply.status, reply.json.detail]).toEqual([
        status,
        expect.stringContaining(query.split('=')[0]),
      ]);
    }
    const hidden = await server.project({ visibility: 'private' });
    for (const path of [`${hidden.path}/teams`, `/projects/${hidden.slug}/teams`])
      expect((await server.call('GET', path)).status).toBe(404);
  });
});

test('the command lists the teams', async () => {
  const { stdout } = await run(['teams', owner.slug, '--url', server.url]);
  expect(stdout).toMatch(/Advantage, a year +StepM p\nsealer +7 +4 +0 +\(sealed\) /);
  expect(stdout).toMatch(/quitter +2 +0 +2 +\(all withdrawn\) +– +–/);
});

describe('the page', () => {
  test("shows each team's best in the reader's unit, with links", async () => {
    const base = `/projects/${owner.slug}`;
    const rows = rowsOf(await documentOf(`${base}/teams`), 'Teams');
    const { unit, items } = await owner.client.listTeamResults(owner.slug);
    expect(cellsOf(rows[1])).toEqual([
      expect.stringMatching(/^<i>A & B.*5 withdrawn$/),
      '10',
      '0',
      '5',
      HOSTILE,
      String(Math.round(unit.scale * searchMean(bestOf(sent.first)))),
      items[1].best.adjustedPValue.toFixed(3),
    ]);
    expect(rows.map(hrefsOf)).toEqual([
      [`${base}/models?measure=mean&team=sealer`, `${base}/log/2?measure=mean`],
      [`${base}/models?measure=mean&team=%3Ci%3EA+%26+B`, `${base}/models/8?measure=mean`],
      [],
    ]);
  });

  test.each(['', '/teams'])('at "%s" links finalists of one name to their own models', async (path) => {
    const base = `/projects/${owner.slug}`;
    const document = await documentOf(base + path);
    const rows = rowsOf(document, 'Finalists').filter((row) => row.textContent.includes(HOSTILE));
    expect(rows.map(hrefsOf).sort()).toEqual([
      [`${base}/models/8?measure=mean`, `${base}/log/3`],
      [`${base}/models/9?measure=mean`, `${base}/log/4`],
    ]);
    expect(document.querySelector('figure .wide').textContent).toContain(`${HOSTILE} (<i>A & B)`);
  });

  test('of a past state keeps its size in links, and has nothing of the holdout', async () => {
    const base = `/projects/${owner.slug}`;
    const document = await documentOf(`${base}/teams?size=2`);
    expect(rowsOf(document, 'Teams').map(hrefsOf)).toEqual([
      [
        `${base}/models?measure=mean&size=2&team=quitter`,
        `${base}/models/${sent.gone.indexOf(bestOf(sent.gone)) + 1}?measure=mean&size=2`,
      ],
    ]);
    expect((await documentOf(`${base}/teams?size=9`)).querySelector('#finalists, figure')).toBeNull();
    expect((await documentOf(`${base}/teams?size=1`)).querySelector('.empty').textContent).toMatch(
      /^No team/,
    );
  });
});
