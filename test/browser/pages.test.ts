import { expect, test } from 'vitest';
import { usePages } from '../support/browser.ts';
import { days, noise, toCsv } from '../support/models.ts';
import { useServer } from '../support/server.ts';
import { tellStory } from '../support/story.ts';
import { FORECASTS_FILE } from '../support/test-cases.ts';

const server = useServer();
const open = usePages(server);
const asFile = (text) => ({ name: 'table.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });

const click = (page, name) => page.getByRole('button', { name }).click();

test('a team creates a project, uploads models, adds a member and withdraws, all without code', async () => {
  const [{ token, client }, guest] = [await server.team(), await server.team()];
  const page = await open('/new', token);
  await page.getByLabel('File (required)').setInputFiles('examples/returns.csv');
  await page.locator('select[name=benchmark]').selectOption('market');
  await page.getByLabel('Slug').fill('by-hand');
  await page.getByLabel('Title').fill('Made in a browser');
  await page.getByLabel('Input').selectOption('performance');
  await click(page, 'Preview');
  await page.getByText('240 periods, 2000-01 to 2019-12').waitFor();
  await expect(client.getProject('by-hand')).rejects.toMatchObject({ status: 404 });
  await click(page, 'Create the project');
  await page.locator('.verdict', { hasText: 'no model has been submitted' }).waitFor();

  await page.getByRole('link', { name: 'Contribute' }).click();
  await page.getByLabel('File (required)').setInputFiles('examples/returns.csv');
  await click(page, 'Preview');
  await page.getByText('"market": a copy of the benchmark').waitFor();
  await page.getByLabel('Columns').fill('fast,slow');
  expect(await page.getByRole('button', { name: /permanently/ }).count()).toBe(0);
  await click(page, 'Preview');
  await click(page, 'Add 2 models permanently');
  await page.getByRole('heading', { name: 'Entry 1: 2 models added' }).waitFor();

  await page.getByLabel('Reason').fill('Sent in haste');
  await click(page, 'Withdraw');
  await page.getByText('Sent in haste', { exact: true }).waitFor();
  expect(await client.getState('by-hand')).toMatchObject({
    size: 3,
    models: 0,
    includingWithdrawn: { models: 2 },
  });

  await page.getByRole('link', { name: 'Members' }).click();
  await page.getByLabel('Team', { exact: true }).fill(guest.name);
  await click(page, 'Save');
  await page.getByRole('button', { name: `Remove ${guest.name}` }).waitFor();
  expect((await guest.client.getProject('by-hand')).role).toBe('contributor');
});

test('a refused file is explained, and an option settles it without choosing the file again', async () => {
  const { slug, token, client } = await server.project({ periods: days(12) });
  const page = await open(`/projects/${slug}/contribute`, token);
  await page.getByLabel('File (required)').setInputFiles(
    asFile(
      toCsv(
        noise(2, 12),
        days(12).map((day) => `${day.slice(8)}/01/2020`),
      ),
    ),
  );
  await click(page, 'Preview');
  expect(await page.getByRole('alert').textContent()).toMatch(/line 3.*“Date order”/);
  await page.getByText('How to read the file').click();
  await page.getByLabel('Date order').selectOption('dmy');
  await click(page, 'Preview');
  await page.getByText('with rows matched by period').waitFor();
  expect((await client.getState(slug)).size).toBe(1);
});

test('the project page follows contributions as they arrive', async () => {
  const { slug, client } = await server.project();
  const page = await open(`/projects/${slug}`);
  for (const [seed, models] of [
    [1, 3],
    [2, 6],
  ]) {
    const { state } = await client.submit(slug, noise(3, 24, seed));
    await page.locator('.verdict', { hasText: `The best of ${models} models` }).waitFor();
    expect(await page.locator('dd.headline').textContent()).toBe(state.pValue.toFixed(3));
  }
});

test('the browser checks the log, says what it checked, and catches a server that lies', async () => {
  const { slug } = await tellStory(server);
  const page = await open(`/projects/${slug}/log`);
  await click(page, 'Check the log in this browser');
  await page.getByText('Not checked:').waitFor();
  expect(await page.locator('#verified .passed').allTextContents()).toEqual(
    [/Ed25519/, /All 9 entries/, /p-value/].map((text) => expect.stringMatching(text)),
  );

  await page.route('**/entries.jsonl*', async (route) =>
    route.fulfill({ body: (await (await route.fetch()).text()).replace('a day early', 'a day late') }),
  );
  await click(page, 'Check the log in this browser');
  await page.getByText('Failed: the entries do not hash to the signed root').waitFor();
});

test.each([
  ['split-mining', 'extra'],
  ['forecast-break', 'base'],
])(
  'the form for %s takes a file and columns, and shows the result with its plot',
  async (name, predictors) => {
    const page = await open(`/tests/${name}`, (await server.team()).token);
    await page.getByLabel('File (required)').setInputFiles(FORECASTS_FILE);
    await page.locator('select[name=target]').selectOption('excess');
    await page.locator(`select[name=${predictors}]`).selectOption([{ label: 'yield' }, { label: 'spread' }]);
    await click(page, 'Run the test');
    expect(await page.locator('#outcome .lead').textContent()).toContain('"excess"');
    expect(await page.locator('#outcome').textContent()).toContain('yield,spread');
    expect(await page.locator('#outcome .wide [data-mark=line] path').isVisible()).toBe(true);
  },
);

test('on a phone with no JavaScript, pages fit and the table sorts', async () => {
  const { slug } = await tellStory(server);
  const page = await open(`/projects/${slug}`, undefined, {
    javaScriptEnabled: false,
    viewport: { width: 360, height: 700 },
  });
  await page.getByRole('link', { name: 'Model', exact: true }).click();
  await page.waitForURL(/sort=name/);
  expect(await page.locator('td.wordy').first().textContent()).toBe('model a.0');
  for (const path of [
    '/',
    '/api',
    '/tests',
    `/projects/${slug}`,
    `/projects/${slug}/log`,
    `/projects/${slug}/log/4`,
  ]) {
    await page.goto(server.url + path);
    expect([path, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([path, 360]);
  }
});
