import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inspectorOf, usePages } from '../support/browser.ts';
import { useServer } from '../support/server.ts';

const server = useServer();
const open = usePages(server);
const caseFile = (name) => ({
  name,
  mimeType: 'text/csv',
  buffer: readFileSync(new URL(`../fixtures/cases-2/${name}`, import.meta.url)),
});

async function formAt(path, token, name) {
  const page = await open(path, token);
  const field = (label) => page.getByLabel(label).first();
  async function choose(file) {
    await page.locator('input[type=file]').setInputFiles(caseFile(file));
    await page.locator('details').evaluateAll((all) => all.map((each) => each.setAttribute('open', '')));
  }
  const click = (button) => page.getByRole('button', { name: button }).click();
  const sees = (text) => page.locator('main').getByText(text).first().waitFor();
  return { page, field, choose, click, sees, ...inspectorOf(page, name) };
}

test('a project is made from a panel, and takes the same file with no options', async () => {
  const { token, client } = await server.team();
  const { page, field, choose, click, sees, inspect, faults } = await formAt('/new', token, 'panel');
  await choose('one-large.csv');
  await field('Slug').fill('panel');
  await field('Title').fill('A panel');
  await field('Input').selectOption('forecast');
  await field(/^Target/).fill('y');
  await field(/^Benchmark$/).fill('naive');
  await click('Preview');
  await page.getByRole('alert').waitFor();
  await inspect('refused');
  await field('Average over').fill('unique_id');
  await field('Relative').selectOption('true');
  await click('Preview');
  await sees('The table is a panel');
  await inspect('preview');
  await click(/^Create/);
  await page.waitForURL('**/projects/panel');

  await page.goto(`${server.url}/projects/panel/contribute`);
  await choose('one-large.csv');
  await click('Preview');
  await page.locator('[formaction]').click();
  await expect.poll(async () => (await client.getState('panel')).V).toBeCloseTo(-3.1700049611389964, 6);
  expect(faults).toEqual([]);
});

test('a test refuses a gap, and fills it when asked', async () => {
  const { token } = await server.team();
  const { page, field, choose, click, sees, inspect, faults } = await formAt(
    '/tests/reality-check',
    token,
    'gaps',
  );
  await choose('weekends.csv');
  await field('Input').selectOption('performance');
  await page.locator('select[name=benchmark]').selectOption('stock');
  await click(/^Run/);
  await page.getByRole('alert').filter({ hasText: /gaps/i }).waitFor();
  await field('Gaps').selectOption('flat');
  await click(/^Run/);
  await sees('22 cells of "stock"');
  await inspect('result');
  expect(faults).toEqual([]);
});
