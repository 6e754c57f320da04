import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { inspectorOf, SCREENS, usePages } from '../support/browser.ts';
import { run, useScratch } from '../support/command.ts';
import { days, noise } from '../support/models.ts';
import { useServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

const server = useServer();
const open = usePages(server);
const scratch = useScratch();
const N = 600;

/** Moving-average rules of two teams on a random walk, with something sealed and something withdrawn. */
async function search(title) {
  const target = noise(1, N, 'market', 0.03)[0].values.map((x) => x / 100);
  const trend = (length, t) =>
    target.slice(Math.max(0, t - length), t).reduce((sum, y) => sum + y, 0) / length;
  const rules = (fasts) =>
    fasts.flatMap((fast) =>
      [20, 40, 80, 160].map((slow) => ({
        name: `MA ${fast}/${slow}`,
        params: { fast, slow },
        values: target.map((_, t) => Math.sign(trend(fast, t) - trend(slow, t))),
      })),
    );
  const project = await server.project({
    title,
    input: 'position',
    target,
    periods: days(N),
    holdout: 150,
    cost: 0.0005,
    B: 499,
  });
  const { slug, client } = project;
  const rival = await server.team();
  await client.setMember(slug, rival.name, 'contributor');
  await client.submit(slug, rules([1, 2, 3]));
  await rival.client.submit(slug, rules([5, 8]));
  await sendSealed(project, rules([1]));
  await client.withdraw(slug, (await client.submit(slug, rules([15]))).index, 'Sent in haste');
  return project;
}

test('without JavaScript, a reader goes from the home page to a model, filters by a parameter, and closes the project', async () => {
  const { slug, token, client } = await search('Trend rules');
  const page = await open('/sign-in', token, { javaScriptEnabled: false });
  const follow = async (name) => {
    const loaded = page.waitForEvent('load');
    await page.getByRole('link', { name, exact: true }).first().press('Enter');
    await loaded;
  };
  const amounts = () => page.locator('.amounts .number').allTextContents();
  const percent = (x) => `${x.toPrecision(3).replace('-', '−')}%`;
  const { best, magnitude } = await client.getState(slug);

  await follow('Trend rules');
  expect(await amounts()).toEqual([percent(magnitude.advantage), percent(magnitude.luck), 'None']);
  await follow(best.name);
  expect(await page.locator('.verdict').textContent()).toContain(`${percent(magnitude.advantage)} a year`);
  expect(await page.locator('.legend').textContent()).not.toContain('Holdout');

  await follow('Models');
  await page.getByText('Filter by parameter').press('Enter');
  await page.getByLabel('slow', { exact: true }).selectOption({ label: '80' });
  await page.getByRole('button', { name: 'Show' }).press('Enter');
  await page.getByText('5 of 20 models').waitFor();
  const names = await page.locator('#table td.wordy a').allTextContents();
  expect(names.toSorted()).toEqual([1, 2, 3, 5, 8].map((fast) => `MA ${fast}/80`));

  await follow('Members');
  await follow('See what closing will do');
  expect(await page.locator('.facts').textContent()).toContain(`"${best.name}"`);
  expect(await page.locator('.notice').textContent()).toContain('4 models in entry 3 still sealed');
  await page.getByRole('checkbox').press('Space');
  await page.getByRole('button', { name: 'Close for good' }).press('Enter');
  await page.getByRole('heading', { name: 'Finalists' }).waitFor();
  const closed = await client.getState(slug);
  expect(await page.locator('dd.headline').textContent()).toBe(closed.holdout.pValue.toFixed(3));
  expect((await amounts())[2]).toBe(percent(closed.magnitude.lowerBound));
  expect(await page.locator('[aria-label=Finalists] tbody tr').count()).toBe(6);
  await follow(best.name);
  expect(await page.locator('.legend').textContent()).toContain('Holdout');
});

test.each(SCREENS)(
  'on a %s screen no page overflows, and axe finds no serious fault',
  { timeout: 300_000 },
  async (width, options) => {
    const { slug, token, client } = await search(`Trend rules on a ${width} screen`);
    const page = await open('/sign-in', token, options);
    const { inspect, faults } = inspectorOf(page, width);
    const inspectAll = async (prefix, base, paths) => {
      for (const path of paths) await inspect(prefix + path.replace(/\W+/g, '-'), server.url + base + path);
    };
    const results = ['', '/models/1', '/teams', '/take-part'];
    await inspectAll('site', '', ['/', '/new', '/sign-in', '/tests', '/tests/reality-check', '/api']);
    await inspectAll('open', `/projects/${slug}`, [
      ...results,
      '/models',
      '/log',
      '/log/1',
      '/contribute',
      '/members',
      '/closing',
    ]);
    await client.closeProject(slug);
    await inspectAll('closed', `/projects/${slug}`, results);
    const report = scratch('report.html');
    await run([
      'check',
      'examples/returns.csv',
      '--input',
      'performance',
      '--benchmark',
      'market',
      '--holdout',
      60,
      '--report',
      report,
    ]);
    await inspect('report', pathToFileURL(report).href);
    expect(faults).toEqual([]);
  },
);
