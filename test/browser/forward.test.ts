import { expect, test } from 'vitest';
import { inspectorOf, SCREENS, usePages } from '../support/browser.ts';
import { createForward, observeInTurn, useClockedServer } from '../support/forward.ts';
import { testInProgress } from '../support/forward-pages.ts';
import { days, noise, toCsv } from '../support/models.ts';

const server = useClockedServer();
const open = usePages(server);
const asFile = (text) => ({ name: 'table.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });

function userOf(page) {
  const field = (label) => page.getByLabel(label, { exact: true });
  const click = (name) => page.getByRole('button', { name }).click();
  return {
    field,
    click,
    follow: (name) => page.getByRole('link', { name, exact: true }).first().click(),
    sees: (text) => page.locator('main').getByText(text).first().waitFor(),
    /** Presses a button, and expects a refusal that marks this field. */
    async isRefused(button, label, words) {
      await click(button);
      await page.getByRole('alert').filter({ hasText: words }).waitFor();
      expect(await field(label).getAttribute('aria-invalid')).toBe('true');
    },
  };
}

test.each(SCREENS)(
  'on a %s screen, a newcomer who makes mistakes takes a test from its creation to its closing',
  { timeout: 120_000 },
  async (width, options) => {
    const { token, client } = await server.team();
    const page = await open('/new', token, options);
    const { field, click, follow, sees, isRefused } = userOf(page);
    const { inspect, faults } = inspectorOf(page, `${width}-form`);
    const slug = `desk-${width}`;
    const returns = noise(2, 300, 'history').map(({ values }, k) => ({
      name: ['stocks', 'bonds'][k],
      values: values.map((x) => x / 100),
    }));

    await follow('forward test');
    await field('Slug (required)').fill('My desk');
    await isRefused('Preview', 'Slug (required)', '“Slug”');
    await field('Slug (required)').fill(slug);
    await field('Input').selectOption('weight');
    await field('Benchmark').fill('60%, 40%');
    await isRefused('Preview', 'Reach', 'or a history');
    await field('History').setInputFiles(asFile(toCsv(returns, days(300))));
    await field('Seats').fill('0');
    await isRefused('Preview', 'Seats', 'must be at least 1');
    await field('Seats').fill('3');
    await click('Preview');
    await sees('How long it will take');
    await inspect('create');
    await page.getByRole('button', { name: 'Create the forward test' }).dblclick();
    await sees('No round has been scored yet');
    const forward = client.forward(slug);
    expect(await forward.project()).toMatchObject({
      series: ['stocks', 'bonds'],
      benchmark: [0.6, 0.4],
      seats: 3,
    });

    await follow('Schedule rounds');
    await field('Every').selectOption('weekday');
    await field('At').fill('16:00');
    await field('Zone').fill('New York');
    await field('Until').fill('2030-01');
    await isRefused('Preview', 'Zone', 'New York');
    await field('Zone').fill('America/New_York');
    await field('Except').fill('2030-01-21, 2030-01-22');
    await click('Preview');
    await sees('2030-01-01 16:00 UTC−05:00');
    await inspect('schedule');
    await click('Schedule 20 rounds');
    await page.getByRole('region', { name: 'Rounds', exact: true }).waitFor();

    await follow('Predict');
    await follow('Enter a model');
    await field('Name (required)').fill('benchmark');
    await field('Params').fill('fast = 5, slow = 20');
    await isRefused('Preview', 'Name (required)', 'reserved');
    await field('Name (required)').fill('Trend ');
    await click('Preview');
    await sees('can never be renamed');
    await inspect('enter');
    await click('Take a seat for good');

    await follow('Send its prediction');
    await field('stocks').fill('150%');
    await field('bonds').fill('half');
    await isRefused('Send the prediction', 'bonds', 'is not a number');
    await inspect('predict');
    await field('bonds').fill('-0.5');
    await click('Send the prediction');
    await sees('holds what you sent for 2030-01-02');
    await follow('Send a file');
    await field('File (required)').setInputFiles(asFile('date,stocks,gold\n2030-01-03,1,0'));
    await isRefused('Send the prediction', 'File (required)', 'bonds');
    await field('File (required)').setInputFiles(asFile('date,stocks,bonds\n2029-12-31,1,0\n2030-01-03,1,0'));
    await click('Send the prediction');
    await sees('1 for periods that are not rounds');
    await inspect('predict-file');

    await follow('Outcomes');
    await sees('No round awaits its outcome');
    await server.clock.set(Date.UTC(2030, 0, 5));
    await page.reload();
    await field('stocks').fill('1%');
    await isRefused('Preview', 'bonds', 'bonds');
    await field('bonds').fill('0.2%');
    await click('Preview');
    await click('Post 1 outcome');
    await sees('over 1 round');
    await follow('Post outcomes');
    await follow('Send a file');
    await field('File (required)').waitFor();
    await field('Risk free').fill('0');
    await field('File (required)').setInputFiles(
      asFile('date,stocks,bonds\n2030-01-02,0.01,0.002\n2030-01-03,-0.02,0'),
    );
    await page.locator('datalist option', { hasText: 'bonds' }).waitFor({ state: 'attached' });
    expect(await field('Risk free').inputValue()).toBe('0');
    await click('Preview');
    await sees('1 that the log has already');
    await inspect('outcomes');
    await click('Post 1 outcome');
    await sees('over 2 rounds');

    await follow('Outcomes');
    await follow('Correct a posted outcome');
    await field('Reason (required)').fill('The vendor revised it');
    await click('Preview');
    await sees('nothing to take');
    await field('stocks').fill('-2.1%');
    await click('Preview');
    await sees('stocks from −0.02 to −0.021');
    await inspect('correct');
    await click('Correct 1 outcome');
    await page.waitForURL(/projects\/[^/]+$/);
    await sees('as first posted');

    await follow('Members');
    await follow('See what closing will do');
    await sees('Closing leaves 2 rounds past the deadline and never scored');
    await inspect('closing');
    await page.getByRole('checkbox').check();
    await click('Close for good');
    await sees('The test is closed');
    const { size, entrants } = await forward.state();
    expect(size).toBe(9);
    expect(entrants[0].total).toBeCloseTo(Math.log(1.014 / 1.0068) + Math.log(0.979 / 0.9874), 12);
    expect(faults).toEqual([]);
  },
);

test('after a lost reply the form says that it cannot know, and sending again says what happened', async () => {
  const { slug, token, state } = await createForward(server, { rounds: 1, entrants: ['a'] });
  const page = await open(`/projects/${slug}/predict`, token);
  const { field, click, sees } = userOf(page);
  await page.route('**/predict', async (route) => (await route.fetch()) && route.abort(), { times: 1 });
  await field('Value').fill('1');
  await click('Send the prediction');
  await sees('may or may not have gone through');
  await click('Send the prediction');
  await sees('Recorded already');
  for (const [value, entry] of [
    ['2', 4],
    ['1', 5],
  ]) {
    await field('Value').fill(value);
    await click('Send the prediction');
    await sees(`Entry ${entry}`);
  }
  expect((await state()).size).toBe(6);
});

test('switching between typing and a file keeps both, and the reason goes along', async () => {
  const project = await createForward(server, { rounds: 1 });
  await observeInTurn(server, project, [1]);
  const page = await open(`/projects/${project.slug}/correct`, project.token);
  const { field, click, follow, sees } = userOf(page);
  await field('Value').fill('2');
  await field('Reason (required)').fill('Revised');
  await follow('Send a file');
  await field('File (required)').setInputFiles(asFile('period,value\nr0,3'));
  expect(await field('Reason (required)').inputValue()).toBe('Revised');
  expect(page.url()).toMatch(/correct\/file$/);
  await follow('Type the values');
  await click('Preview');
  await sees('from 1 to 2');
  await follow('Send a file');
  await click('Preview');
  await sees('from 1 to 3');
  await click('Correct 1 outcome');
  await page.waitForURL(/projects\/[^/]+$/);
  await sees('as first posted');
  expect((await project.get('rounds/0')).json.outcome.values).toEqual([3]);
});

test('the page follows the log, and the browser checks its p-value', async () => {
  const story = await testInProgress(server);
  const page = await open(story.base);
  const { click, follow, sees } = userOf(page);
  await story.write('outcomes', { outcomes: [{ period: 'r4', values: [1, 1] }] });
  await sees('over 5 rounds');
  await follow('Audit trail');
  await click('Check the log in this browser');
  await sees(`records the p-value that this page shows, ${(await story.state()).pValue.toFixed(3)}`);
});

test.each(SCREENS)(
  'on a %s screen no page of results overflows, and axe finds no serious fault',
  { timeout: 120_000 },
  async (width, options) => {
    const poor = ['A_very_long_name_that_has_no_space_anywhere_in_it_at_all', ...'BCDEFGH'];
    const { base, token } = await testInProgress(server, { scored: 30, poor });
    const page = await open('/sign-in', token, options);
    const { inspect, faults } = inspectorOf(page, `${width}-forward`);
    for (const path of [
      '',
      `/entrants/${poor[0]}`,
      '/rounds',
      '/rounds/0?entrant=Skilled',
      '/log',
      '/log/11',
    ])
      await inspect(path.replace(/\W+/g, '-').slice(0, 12), server.url + base + path);
    await inspect('home', server.url);
    expect(faults).toEqual([]);
  },
);
