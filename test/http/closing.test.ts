import { parseHTML } from 'linkedom';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { previewOf } from '../../src/analysis/search/closing.ts';
import { run } from '../support/command.ts';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';
import { HAS_TERMINAL, runOnTerminal } from '../support/terminal.ts';

const server = useSharedServer();
const N = 48;
const HELD = { T: N, holdout: 16, finalists: 2, measures: ['mean', 'sharpe'] };
const isClosed = async ({ client, slug }) => (await client.getProject(slug)).closed;
const grow = ({ client, slug }) => client.submit(slug, noise(1, N, 'late', 3));
const envOf = ({ token }) => ({ LEDGER_URL: server.url, LEDGER_TOKEN: token });
afterEach(() => vi.restoreAllMocks());

/** The owner has disclosed models in entry 1, and another team has sealed its own in entry 2. */
async function withSealedWork(settings: object = HELD) {
  const project = await server.project(settings);
  const other = { ...(await server.team()), slug: project.slug };
  await project.client.setMember(project.slug, other.name, 'contributor');
  await project.client.submit(project.slug, [
    ...noise(4, N),
    { ...noise(1, N, 2, 2)[0], name: '<b>best</b>' },
  ]);
  const hidden = noise(3, N, 'hidden');
  const { secret } = await sendSealed(other, hidden);
  return { ...project, other, reveal: () => other.client.reveal(project.slug, 2, hidden, { secret }) };
}

describe('the preview', () => {
  test.each([2, 3])('names the finalists that the closing then tests, in format %i', async (ledgerFormat) => {
    const { client, slug, other, reveal } = await withSealedWork({ ...HELD, ledgerFormat });
    await client.submit(slug, [{ ...noise(1, N, 2, 2)[0], name: 'repeat' }]);
    const { index } = await client.submit(slug, noise(2, N, 'withdrawn', 9));
    await client.withdraw(slug, index, 'A mistake');
    const before = await client.previewClosing(slug);
    expect(before).toMatchObject({ size: 6, holdout: 16, notices: [{ code: 'still-sealed' }] });
    expect(before.warnings[0]).toContain(`"${other.name}" has 3 models in entry 2 still sealed`);
    expect(before.teams[1]).toEqual({
      team: other.name,
      finalists: [],
      sealed: [{ entry: 2, models: 3, revealable: true }],
    });

    await reveal();
    const { teams, notices } = await client.previewClosing(slug);
    expect(notices).toEqual([]);
    expect(teams[0].finalists.some(({ name }) => name === 'repeat')).toBe(ledgerFormat === 2);
    await client.closeProject(slug);
    const key = ({ team, name, entry }) => `${team} ${name} ${entry}`;
    for (const measure of HELD.measures) {
      const shown = teams.flatMap(({ team, finalists }) =>
        finalists.filter((each) => each.measure === measure).map((each) => key({ ...each, team })),
      );
      const { holdout } = await client.getState(slug, { measure });
      expect(shown).toHaveLength(4);
      expect(holdout.finalists.map(key).sort()).toEqual(shown.sort());
    }
    await expect(client.previewClosing(slug)).rejects.toMatchObject({ status: 409 });
  });

  test('reads names, but no series and no held value', async () => {
    const { client, slug, created } = await withSealedWork();
    const entries = await Promise.all([1, 2].map((index) => client.getEntry(slug, index)));
    const read = new Set();
    const histories = entries.map((contribution) => ({ contribution }));
    await previewOf(created, histories, (digest) => read.add(digest) && client.getBlob(slug, digest));
    expect([...read]).toEqual([entries[0].disclosed.names]);
  });

  test('says that imported evidence cannot be revealed, and passes over withdrawn work', async () => {
    const [source, { client, slug }] = [await withSealedWork(), await withSealedWork()];
    await client.mergeShareFile(slug, await source.client.getShareFile(source.slug));
    await client.withdraw(slug, 2, 'Never revealed');
    const { teams, warnings } = await client.previewClosing(slug);
    expect(teams.map(({ sealed }) => sealed)).toEqual([[{ entry: 3, models: 8, revealable: false }]]);
    expect(warnings).toEqual([expect.stringContaining('Imported evidence cannot be revealed')]);
  });

  test.each([1, 2, 3])(
    'without a holdout, says that a reveal may follow, in format %i',
    async (ledgerFormat) => {
      const { client, slug, reveal } = await withSealedWork({ T: N, ledgerFormat });
      const preview = await client.previewClosing(slug);
      expect(preview).toMatchObject({
        holdout: null,
        teams: [{ finalists: [] }, { sealed: [{ entry: 2 }] }],
      });
      expect(preview.warnings).toEqual([expect.stringMatching(/becomes final.*may still be revealed later/)]);
      await client.closeProject(slug, undefined, { onWarning() {} });
      expect((await reveal()).index).toBe(4);
    },
  );
});

test('of a closing with a size and a contribution sent together, the closing never follows the contribution', async () => {
  for (let round = 0; round < 5; round++) {
    const project = await server.project(HELD);
    const { path, token } = project;
    const [added, closed] = await Promise.all([
      server.call('POST', `${path}/contributions`, { token, body: { models: noise(1, N) } }),
      new Promise((resolve) => setTimeout(resolve, 5 * round)).then(() =>
        server.call('POST', `${path}/closing`, { token, body: { size: 1 } }),
      ),
    ]);
    expect([added.status, closed.status].sort()).toEqual([201, 409]);
  }
});

describe('the SDK', () => {
  test('warns on the console and goes on, unless it is given a listener', async () => {
    const project = await withSealedWork();
    const { client, slug } = project;
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const onWarning = (_, { code }) => Promise.reject(new Error(code));
    await expect(client.closeProject(slug, 'Done', { onWarning })).rejects.toThrow('still-sealed');
    expect(await client.closeProject(slug, 'Done', { confirm: async () => false })).toBeUndefined();
    expect(await client.closeProject(slug, 'Done', { confirm() {} })).toBeUndefined();
    expect([await isClosed(project), warn.mock.calls]).toEqual([false, []]);
    expect((await client.closeProject(slug)).state.holdout.open).toBe(true);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('still sealed')]]);
  });

  test('closes only on what was confirmed', async () => {
    const project = await withSealedWork();
    const { client, slug } = project;
    const confirm = () => grow(project).then(() => true);
    await expect(client.closeProject(slug, 'Done', { confirm })).rejects.toMatchObject({ status: 409 });
    expect((await client.closeProject(slug, 'Done', { confirm: ({ size }) => size === 4 })).index).toBe(4);
  });

  test.each([404, 405])('closes only without confirm where a released server answers %i', async (status) => {
    const { slug, token } = await server.project();
    const bodies = [];
    const released = async (url, init) => {
      if (!String(url).endsWith('/closing')) return fetch(url, init);
      if (init.method === 'GET') return Response.json({ status, detail: 'no such route' }, { status });
      bodies.push(await new Response(init.body).json());
      return fetch(url, init);
    };
    const client = server.client(token, { fetch: released });
    const asking = { confirm: () => true };
    await expect(client.closeProject(slug, 'Done', asking)).rejects.toMatchObject({ code: 'no-preview' });
    await expect(client.closeProject('absent', 'Done', asking)).rejects.toMatchObject({ status: 404 });
    await client.closeProject(slug, 'Done');
    expect(bodies).toEqual([{ reason: 'Done' }]);
  });
});

describe('the command', () => {
  test('only shows with --dry-run, and off a terminal warns and goes on', async () => {
    const project = await withSealedWork();
    const close = (...flags) => run(['project', 'close', project.slug, '--json', ...flags], envOf(project));
    const dry = await close('--dry-run');
    expect(JSON.parse(dry.stdout)).toEqual(await project.client.previewClosing(project.slug));
    expect(dry.stderr).toMatch(
      /By mean: .*"<b>best<\/b>" \(entry 1\).*No finalist.*Sealed: 3 models in entry 2/s,
    );
    const { stdout, stderr } = await close();
    expect(JSON.parse(stdout).state.holdout.open).toBe(true);
    expect(stderr.match(/still sealed|not a terminal/g)).toEqual(['still sealed', 'not a terminal']);
  });

  test('does not take a missing project for an old server', async () => {
    const { stderr } = await run(['project', 'close', 'missing'], envOf(await server.team()));
    expect(stderr).toBe('error: there is no project "missing"\n');
  });

  test.runIf(HAS_TERMINAL)(
    'asks on a terminal, and closes only on a yes to what it showed',
    async () => {
      const project = await withSealedWork();
      const close = (answer) => runOnTerminal(['project', 'close', project.slug], envOf(project), answer);
      for (const no of ['n\n', '\n', '\x04']) {
        const { status, screen } = await close(() => no);
        expect(screen).toMatch(/still sealed.*for good\? \[y\/N\].*nothing was changed/s);
        expect([status, await isClosed(project)]).toEqual([1, false]);
      }
      const stale = await close(() => grow(project).then(() => 'y\n'));
      expect(stale).toMatchObject({ status: 1, screen: expect.stringContaining('the preview was of 3') });
      expect([(await close(() => 'yes\n')).status, await isClosed(project)]).toEqual([0, true]);
    },
    60_000,
  );

  test.runIf(HAS_TERMINAL)('does not ask with --yes', async () => {
    const project = await server.project();
    const reply = await runOnTerminal(
      ['project', 'close', project.slug, '--yes'],
      envOf(project),
      () => 'n\n',
    );
    expect([reply.asked, await isClosed(project)]).toEqual([false, true]);
  });
});

test('the page shows the preview to owners, and shows it afresh if the log has grown', async () => {
  const project = await withSealedWork();
  const path = `/projects/${project.slug}/closing`;
  const as = ({ token }) => ({ cookie: `ledger_token=${token}`, origin: server.url });
  const fieldOf = ({ text }, name) => parseHTML(text).document.querySelector(`[name=${name}]`).value;
  const confirm = (shown) =>
    server.call('POST', path, {
      body: `reason=Done&size=${fieldOf(shown, 'size')}`,
      headers: { ...as(project), 'content-type': 'application/x-www-form-urlencoded' },
    });
  expect((await server.call('GET', path, { headers: as(project.other) })).status).toBe(403);
  const shown = await server.call('GET', path, { headers: as(project) });
  expect(shown.text).toMatch(/&lt;b&gt;best.*still sealed/s);

  await grow(project);
  const again = await confirm(shown);
  expect([again.status, fieldOf(again, 'reason'), await isClosed(project)]).toEqual([409, 'Done', false]);
  expect(again.text).toContain('model late.0');
  await confirm(again);
  expect(await isClosed(project)).toBe(true);
});
