import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { parseHTML } from 'linkedom';
import Papa from 'papaparse';
import { expect, test, vi } from 'vitest';
import { LedgerClient } from '../../sdk/index.ts';
import { probability } from '../../src/wording.ts';
import { run, useScratch } from '../support/command.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { deadlineOf, useClockedServer } from '../support/forward.ts';
import { ODD_NAME, SECRET, testInProgress } from '../support/forward-pages.ts';
import { days, noise } from '../support/models.ts';
import { tellStory } from '../support/story.ts';
import { witnessNamed } from '../support/witness.ts';

const server = useClockedServer();
const scratch = useScratch();
const cli = (token, ...args) => run(args, { LEDGER_URL: server.url, LEDGER_TOKEN: token });
const rowsOf = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

function read(html) {
  const { document } = parseHTML(html);
  expect(document.querySelectorAll('script, link, img, [src], [onerror], a:not([href^="#"])')).toHaveLength(
    0,
  );
  expect(document.querySelector('main').textContent).not.toMatch(
    /NaN|undefined|\[object|null(?! hypothesis)/,
  );
  const texts = (selector) =>
    [...document.querySelectorAll(selector)].map((node) => node.textContent.replaceAll('\u00a0', ' '));
  return {
    texts,
    text: texts('main')[0],
    results: texts('.verdict, dl, table, figure, #methods, #csv'),
  };
}

/** A project's archive and its three reports, which must agree. */
async function archived({ slug, token }) {
  const [zip, live, replayed] = ['.zip', '.html', '-replayed.html'].map((ending) => scratch(slug + ending));
  expect(await cli(token, 'export', slug, '--out', zip)).toMatchObject({ status: 0 });
  const headers = { cookie: `ledger_token=${token}` };
  const download = await server.call('GET', `/projects/${slug}/export.zip`, { headers });
  expect(readFileSync(zip).equals(download.bytes)).toBe(true);
  const files = unzipSync(download.bytes);
  const file = (name) => new TextDecoder().decode(files[`${slug}/${name}`]);

  await cli(token, 'report', slug, '--out', live);
  expect(readFileSync(live, 'utf8')).toBe(file('report.html'));

  // The README's own command.
  const [command] = file('README.txt').match(/(?<=reality-ledger )verify .*/);
  const words = command
    .split(' ')
    .map((word) => ({ 'ARCHIVE.zip': zip, 'checked.html': replayed })[word] ?? word.replaceAll("'", ''));
  expect(await run(words)).toMatchObject({ status: 0, stdout: expect.stringContaining('as cited') });
  const [told, checked] = [read(file('report.html')), read(readFileSync(replayed, 'utf8'))];
  expect(checked.results).toEqual(told.results);
  expect(checked.texts('#latex')[0].replace('a replay of the log', "the server's word")).toBe(
    file('copies-for-reading/table.tex'),
  );
  expect(told.text).toMatch(/rests on the server's word/);
  expect(told.text).not.toMatch(/rests on a replay/);
  expect(checked.text).toMatch(/rests on a replay.*The key was pinned/s);
  return { zip, file, names: Object.keys(files), ...told };
}

test.each([1, 2, 3])(
  "a search's archive in format %i has its results, and verifies",
  async (ledgerFormat) => {
    const story = await tellStory(server, { ledgerFormat });
    const { client, slug, created } = story;
    const { file, texts, text } = await archived(story);
    const states = await Promise.all(created.measures.map((measure) => client.getState(slug, { measure })));
    expect(texts('.verdict')).toEqual(states.map(({ verdict }) => verdict.text));
    const root = (await client.getCheckpoint(slug)).split('\n')[2];
    for (const { measure } of states) {
      expect(text).toContain(`at size 9, root ${root}, measure ${measure}, verifier key ${created.key}`);
      const served = await server.call('GET', `/projects/${slug}/models.csv?measure=${measure}`, {
        headers: { cookie: `ledger_token=${story.token}` },
      });
      expect(file(`copies-for-reading/models-${measure}.csv`)).toBe(served.text);
    }
    expect(rowsOf(file('copies-for-reading/log.csv')).map(({ status }) => status)).toEqual([
      null,
      'disclosed',
      'revealed',
      'sealed',
      null,
      'withdrawn',
      null,
      'imported',
      null,
    ]);
    const figures = Object.fromEntries(
      Papa.parse(file('copies-for-reading/table.csv'), { dynamicTyping: true }).data.map(
        ([label, ...cells]) => [label, cells],
      ),
    );
    expect(figures).toMatchObject({
      Models: [18, 18],
      'Reality Check p-value': states.map(({ pValue }) => pValue),
      'Reality Check, with withdrawn': states.map((state) => state.includingWithdrawn.pValue),
      'Reality Check, verified only': states.map((state) => state.verifiedOnly.pValue),
    });
    const [methods] = texts('#methods');
    expect(methods).toMatch(/1 team submitted 20 models\. Of these, 2 were withdrawn.* For 11 of those/);
    expect(methods.includes('widened')).toBe(ledgerFormat > 1);
    for (const caveat of states[0].verdict.caveats) expect(methods).toContain(caveat);
    expect(text).toContain('Signals were a day early');
  },
);

test('an empty search has a report, and a holdout shows only once it is open', async () => {
  const project = await server.project({
    periods: days(60),
    benchmark: Array(60).fill(0),
    holdout: 20,
    finalists: 2,
  });
  const { client, slug } = project;
  const reportAt = async (...flags) => {
    await cli(project.token, 'report', slug, '--out', scratch('held.html'), ...flags);
    return read(readFileSync(scratch('held.html'), 'utf8'));
  };
  expect((await reportAt()).texts('figure')).toEqual([]);
  await client.submit(slug, noise(5, 60));
  const shut = await reportAt();
  await client.closeProject(slug, undefined, { onWarning() {} });
  const { texts } = await archived(project);
  expect(texts('#csv')[0]).toContain(`Holdout p-value,${(await client.getState(slug)).verdict.pValue}`);
  expect(shut.texts('#csv')[0]).not.toContain('Holdout');
  expect((await reportAt('--size', 2)).results).toEqual(shut.results);
});

test.each([[{}], [{ length: 12 }]])(
  "a forward test's archive has its rounds, and no secret: %j",
  async (settings) => {
    const project = await testInProgress(server, { poor: [ODD_NAME, '=1+1'], ...settings });
    const { file, names, texts } = await archived(project);
    const test = project.client.forward(project.slug);
    const state = await test.state({ size: (await test.state()).size });
    expect(texts('.verdict')).toEqual([state.verdict.text]);
    expect(texts('#methods')[0]).toContain(settings.length ? 'one planned look' : 'Ville');
    for (const name of names) expect(file(name.slice(project.slug.length + 1))).not.toContain(String(SECRET));
    expect(rowsOf(file('copies-for-reading/rounds.csv'))).toMatchObject(
      (await test.rounds()).items.map(({ period, outcome, asFirstPosted }) => ({
        period,
        'outcome.north': outcome?.values[0] ?? null,
        correctedBy: asFirstPosted ? outcome.entry : null,
      })),
    );
    expect(rowsOf(file('copies-for-reading/entrants.csv'))).toMatchObject(
      state.entrants.map(({ name, total, adjustedPValue }) => ({
        name: name.replace(/^=/, "'="),
        total,
        adjustedPValue,
      })),
    );
    expect(file('copies-for-reading/table.csv')).toContain("'=1+1");
    expect(file('copies-for-reading/table.tex')).toMatch(
      new RegExp(`All together .*& ${settings.length ? '--' : probability(state.pValue)} `),
    );
  },
);

test('a cited size gives the state of that day, and its root is checked', async () => {
  const { client, slug, token } = await tellStory(server);
  const zip = scratch('cited.zip');
  await cli(token, 'export', slug, '--out', zip);
  const root = (await client.getCheckpoint(slug, { size: 4 })).split('\n')[2];
  const verified = await run(['verify', zip, '--size', 4, '--json', '--report', scratch('cited.html')]);
  const audit = JSON.parse(verified.stdout);
  expect(audit).toMatchObject({ size: 4, root, later: 5, closed: false });
  expect(audit.states[0]).toEqual(await client.getState(slug, { size: 4 }));
  await cli(token, 'report', slug, '--size', 4, '--out', scratch('then.html'));
  const [replayed, told] = ['cited.html', 'then.html'].map((name) =>
    read(readFileSync(scratch(name), 'utf8')),
  );
  expect(replayed.results).toEqual(told.results);
  expect(replayed.texts('.notice').slice(0, 2).join()).toMatch(/nothing shows who signed.*5 more entries/);

  const files = await exportOf(client, slug);
  await expect(verifyFiles(files, { size: 5, root })).rejects.toThrow('not the cited one');
  await expect(verifyFiles(files, { size: 10 })).rejects.toThrow('has 9 entries');
  await expect(verifyFiles(files, { size: 0 })).rejects.toThrow('size');
  const failed = await run(['verify', zip, '--root', root, '--report', scratch('never.html')]);
  expect([failed.status, existsSync(scratch('never.html'))]).toEqual([1, false]);
});

test('an export that fails leaves no file, and none is overwritten', async () => {
  const { slug, token, client } = await server.project();
  await client.submit(slug, noise(2, 24));
  const spy = vi.spyOn(LedgerClient.prototype, 'exportProject').mockImplementation(async function* () {
    yield { path: 'key', content: [new Uint8Array(1e6)] };
    throw new Error('the server went away');
  });
  expect((await cli(token, 'export', slug, '--out', scratch('failed/a.zip'))).stderr).toContain('went away');
  spy.mockRestore();
  expect(readdirSync(scratch('failed'))).toEqual([]);
  expect((await cli(token, 'export', slug, '--out', scratch('kept.zip', 'mine'))).stderr).toContain(
    'exists already',
  );
  expect((await cli(token, 'report', slug, '--out', scratch('kept.zip'))).stderr).toContain(
    'must end in .html',
  );
  expect(readFileSync(scratch('kept.zip'), 'utf8')).toBe('mine');
});

test('a report says what a witness saw, and a later cosignature vouches for a cited size', async () => {
  const { slug, token, client, path } = await testInProgress(server, { scored: 1 });
  const witness = witnessNamed('clock.example');
  await client.project(slug).addWitness(witness.key);
  const body = witness.note(await client.getCheckpoint(slug), deadlineOf(1));
  expect((await server.call('POST', `${path}/cosignatures`, { token, body })).status).toBe(201);
  const [zip, out] = [scratch('seen.zip'), scratch('seen.html')];
  await cli(token, 'export', slug, '--out', zip);
  const { stdout } = await run([
    'verify',
    zip,
    '--size',
    6,
    '--witness',
    witness.key,
    '--report',
    out,
    '--json',
  ]);
  const { witnessed } = JSON.parse(stdout);
  expect(witnessed).toMatchObject({ size: 6, lateness: 3600 });
  expect(read(readFileSync(out, 'utf8')).text).toContain(witnessed.text);
});

test('a download is charged to its reader', async () => {
  const { slug, token, name } = await server.project();
  const download = () =>
    server.call('GET', `/projects/${slug}/export.zip`, { headers: { cookie: `ledger_token=${token}` } });
  const charge = vi.spyOn(server.ledger.readCosts, 'charge');
  expect((await download()).status).toBe(200);
  expect(charge.mock.calls.some(([{ team }, seconds]) => team === name && seconds > 0)).toBe(true);
  charge.mockRestore();
  server.ledger.readCosts.charge({ team: name }, 1000);
  expect((await download()).status).toBe(429);
});

test("each page's citation gives the size, root, measure and key", async () => {
  for (const { slug, token, client } of [
    await server.project(),
    await testInProgress(server, { scored: 1 }),
  ]) {
    const { size, measure } = await client.project(slug).state();
    const [root, key] = [(await client.getCheckpoint(slug)).split('\n')[2], await client.getKey(slug)];
    for (const path of ['', `/log/${size - 1}`]) {
      const { text } = await server.call('GET', `/projects/${slug}${path}`, {
        headers: { cookie: `ledger_token=${token}` },
      });
      expect(parseHTML(text).document.body.textContent).toContain(
        `at size ${size}, root ${root}, measure ${measure}, verifier key ${key}`,
      );
    }
  }
});
