import { expect, test } from 'vitest';
import { inspectorOf, SCREENS, usePages } from '../support/browser.ts';
import { createForward, observeInTurn, START, useClockedServer } from '../support/forward.ts';
import { witnessNamed } from '../support/witness.ts';

const server = useClockedServer();
const open = usePages(server);
const witness = witnessNamed('<b>university.example');

test.each(SCREENS)(
  'on a %s screen, an owner lists a witness, and a reader checks what it saw',
  async (width, options) => {
    const project = await createForward(server, { rounds: 2, entrants: ['a'] });
    const { slug, client } = project;
    const page = await open('/new', project.token, options);
    await page.goto(`${server.url}/projects/${slug}`);
    const { inspect, faults } = inspectorOf(page, `${width}-witnesses`);
    const sees = (text) => page.locator('main').getByText(text).first().waitFor();
    const field = page.getByLabel("The witness's verifier key");

    await sees('No witness is listed');
    await page.getByRole('link', { name: 'More on witnesses' }).click();
    const logKey = await client.getKey(slug);
    await field.fill(logKey);
    await field.press('Enter');
    await sees('of the type that a log has, not a witness');
    expect(await field.inputValue()).toBe(logKey);
    await field.fill(` ${witness.key} `);
    await field.press('Enter');
    await sees('has signed nothing');

    await project.write('predictions', { predictions: { a: [1] } });
    await client.project(slug).sendCosignature(witness.note(await client.getCheckpoint(slug), START));
    await observeInTurn(server, project, [1]);
    await inspect('page', `${server.url}/projects/${slug}/witnesses`);
    await inspect('project', `${server.url}/projects/${slug}`);
    await sees('It saw the 1 scored prediction, and the schedule, before their deadlines');
    await sees(`The project's owner chose "${witness.name}"`);

    await page.goto(`${server.url}/projects/${slug}/log`);
    const check = page.getByRole('button', { name: 'Check the log in this browser' });
    await check.click();
    await sees(
      `The witness ${witness.name} had seen the first 4 of the log's 5 entries by 2030-01-01T00:00:00Z. Its cosignature is valid`,
    );
    await inspect('check');
    const otherLog = (await client.getCheckpoint(slug, { size: 3 })).replace('\n3\n', '\n4\n');
    const forged = JSON.stringify([{ key: witness.key, note: witness.note(otherLog, START) }]);
    await check.evaluate((button, cosigned) => Object.assign(button.dataset, { cosigned }) && null, forged);
    await check.click();
    await sees('signed a root of size 4 that this log never had');

    await page.goto(`${server.url}/projects/${slug}/witnesses`);
    await page.getByRole('button', { name: `Remove ${witness.name}` }).click();
    await sees('No witness is listed');
    expect(faults).toEqual([]);
  },
);
