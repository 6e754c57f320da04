import { sql } from 'drizzle-orm';
import { describe, expect, test } from 'vitest';
import { realityCheck } from '../../sdk/stats.ts';
import { diagnosticsLogs } from '../../src/service/search/models/diagnostics.ts';
import { run } from '../support/command.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { noise } from '../support/models.ts';
import { unique, useServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

const server = useServer();
const N = 200;
const months = Array.from({ length: N }, (_, t) => new Date(Date.UTC(2000, t)).toISOString().slice(0, 7));
const SETTINGS = { T: N, B: 999, periods: months };
const search = [...noise(10, N), ...noise(1, N, 'good', 0.35)];
const scaled = (models, factor) =>
  models.map(({ name, values }) => ({ name: `${name} in percent`, values: values.map((x) => x * factor) }));
const labels = ({ verdict }) => verdict.caveats.map((caveat) => caveat.split(':')[0]);

/** The state's caveat must reach every place that shows the result. */
async function expectEverywhere({ client, slug }, label) {
  const { verdict } = await client.getState(slug);
  expect(labels({ verdict })).toContain(label);
  expect(
    (await client.listProjects({ search: slug })).items.find((row) => row.slug === slug).verdict,
  ).toEqual(verdict);
  expect((await verifyFiles(await exportOf(client, slug))).states[0].verdict).toEqual(verdict);
  expect((await run(['status', slug, '--url', server.url])).stdout).toContain(verdict.text);
  const pages = [
    `/?search=${slug}`,
    `/projects/${slug}`,
    `/projects/${slug}/badge.svg`,
    `/projects/${slug}/log`,
  ];
  for (const path of pages) expect((await server.call('GET', path)).text).toContain(label);
  expect((await server.call('GET', `/projects/${slug}`)).text.split('<h2>Citation')[1]).toContain(label);
  return verdict;
}

describe.each([1, 2, 3])('in format %i', (ledgerFormat) => {
  async function searched() {
    const project = await server.project({ ...SETTINGS, ledgerFormat });
    const { verdict, pValue } = (await project.client.submit(project.slug, search)).state;
    expect(verdict).toEqual({
      pValue,
      basis: 'search',
      text: expect.stringMatching(/^By mean, the best of 11 models tried so far beats/),
      caveats: [],
    });
    return project;
  }

  test('a model in the wrong units is named until it is withdrawn, with SPA beside it', async () => {
    const project = await searched();
    const { client, slug } = project;
    await client.submit(slug, scaled(noise(1, N, 'wide'), 100));
    const { caveats } = await expectEverywhere(project, 'One model drowns the rest');
    expect(caveats).toEqual([
      expect.stringContaining('"model wide.0 in percent" of entry 2'),
      expect.stringMatching(/^SPA disagrees \(p = 0.00/),
    ]);
    expect(labels((await client.withdraw(slug, 2, 'Units')).state)).toEqual(['Changed by withdrawals']);
    expect((await client.getState(slug, { size: 3 })).verdict.caveats).toEqual(caveats);

    const copy = await client.importProject(await client.getShareFile(slug), { slug: unique('copy') });
    expect((await expectEverywhere({ client, slug: copy.slug }, 'Withdrawn at the source')).text).toContain(
      'withdrawn at its source',
    );
  });

  test('so is a sealed entry, until its reveal shows that no one model does', async () => {
    const project = await searched();
    const wide = scaled(noise(12, N, 'wide'), 100);
    const { state, secret } = await sendSealed(project, wide);
    expect(state.verdict.caveats.join()).toContain('sealed entry 2 varies');
    await expectEverywhere(project, 'Changed by unverified summaries');
    expect(labels((await project.client.reveal(project.slug, 2, wide, { secret })).state)).toEqual([
      expect.stringMatching(/^SPA/),
    ]);
  });
});

test('entries that an earlier version wrote, with no diagnoses, get the same caveats', async () => {
  const project = await server.project({ ...SETTINGS, measures: ['sharpe', 'mean'] });
  const { client, slug } = project;
  await sendSealed(project, search);
  await client.submit(slug, [...noise(2, N), ...scaled(noise(1, N, 'wide'), 100)]);
  const before = await client.getState(slug, { measure: 'mean' });
  await server.ledger.db.execute(sql`delete from diagnoses`);
  diagnosticsLogs.delete(server.ledger, slug);
  expect(labels(before)).toContain('One model drowns the rest');
  expect(await client.getState(slug, { measure: 'mean' })).toEqual(before);
});

test('an adaptive search is marked for good, and format 1 cannot say so', async () => {
  const project = await server.project(SETTINGS);
  const { client, slug } = project;
  await client.submit(slug, search, { search: 'fixed' });
  await sendSealed(project, noise(2, N, 2), { search: 'adaptive' });
  await client.withdraw(slug, 2, 'Never mind');
  expect((await expectEverywhere(project, 'Adaptive search')).text).toContain('proves nothing');
  const old = await server.project({ ...SETTINGS, ledgerFormat: 1 });
  await expect(old.client.submit(old.slug, search, { search: 'adaptive' })).rejects.toThrow(
    'search: needs a project in format 2',
  );
});

test('a shut holdout gives no verdict, however good the search looks', async () => {
  const project = await server.project({ ...SETTINGS, holdout: 20 });
  await project.client.submit(project.slug, search);
  expect(await expectEverywhere(project, 'Holdout shut')).toMatchObject({ pValue: null, basis: 'holdout' });
});

test.each([
  [0.9, 1, ['Short blocks']],
  [0.9, 0.1, ['Short blocks']],
  [0.9, 0.01, []],
  [0.3, 0.1, []],
  [0, 1, []],
])('AR(%d) with q = %d gets %j', (rho, q, expected) => {
  let x = 0;
  const data = { slow: noise(1, 1000)[0].values.map((e) => (x = rho * x + e)) };
  expect(labels(realityCheck({ input: 'performance', data, q }))).toEqual(expected);
});
