import { expect, test } from 'vitest';
import { run, useScratch } from '../support/command.ts';
import { noise } from '../support/models.ts';
import { unique, useSharedServer } from '../support/server.ts';
import { HAS_TERMINAL, runOnTerminal } from '../support/terminal.ts';

const server = useSharedServer();
const scratch = useScratch();
const codesOf = ({ notices }) => notices.map(({ code }) => code).filter((code) => code.includes('public'));
const seenByAnyone = async (slug) => (await server.call('GET', `/v1/projects/${slug}`)).status === 200;

async function shared(visibility, ledgerFormat = 3) {
  const project = await server.project({ visibility, ledgerFormat });
  await project.client.submit(project.slug, noise(3));
  const text = await project.client.getShareFile(project.slug);
  const env = { LEDGER_URL: server.url, LEDGER_TOKEN: project.token };
  return { ...project, text, file: scratch(unique('share'), text), env };
}

test.each([
  [3, 'private', undefined, false, []],
  [3, 'public', undefined, true, []],
  [3, 'private', 'public', true, []],
  [3, 'public', 'private', false, []],
  [2, 'private', undefined, true, ['public-by-default']],
  [1, 'private', undefined, true, ['public-by-default']],
  [2, 'private', 'private', false, []],
  [2, 'private', 'public', true, []],
])(
  'a file of format %i from a %s project, imported as %s',
  async (format, source, visibility, isPublic, codes) => {
    const { client, text, file, env } = await shared(source, format);
    expect(text.match(/^Visibility: (.*)/m)?.[1]).toBe(format === 3 ? source : undefined);
    const reply = await client.importProject(text, { slug: unique('sdk'), visibility });
    expect([await seenByAnyone(reply.slug), codesOf(reply)]).toEqual([isPublic, codes]);
    expect(reply.warnings.join().includes('Setting visibility to "private"')).toBe(codes.length > 0);

    const slug = unique('command');
    const { status, stdout, stderr } = await run(
      ['import', slug, file, ...(visibility ? ['--visibility', visibility] : [])],
      env,
    );
    expect([status, await seenByAnyone(slug)]).toEqual([0, isPublic]);
    expect(stderr.includes('--visibility private')).toBe(codes.length > 0);
    expect(stdout).not.toContain('--visibility');
  },
);

test.each([
  [3, /^Visibility.*\n/m, ''],
  [3, /^Visibility.*/m, 'Visibility: secret'],
  [2, /^Calibrated/m, 'Visibility: private\nCalibrated'],
])('a wrong Visibility line in format %i is refused: %s to %j', async (format, pattern, replacement) => {
  const { client, text } = await shared('private', format);
  const slug = unique('refused');
  await expect(client.importProject(text.replace(pattern, replacement), { slug })).rejects.toThrow(
    'Visibility',
  );
  await expect(client.getProject(slug)).rejects.toMatchObject({ status: 404 });
});

test.each([
  ['private', 'public', ['private-into-public']],
  ['private', 'private', []],
  ['public', 'public', []],
])('merging a %s file into a %s project', async (source, visibility, codes) => {
  const from = await shared(source);
  const { slug } = await server.project({ visibility }, from);
  const { stdout, stderr } = await run(['merge', slug, from.file, '--json'], from.env);
  expect(codesOf(JSON.parse(stdout))).toEqual(codes);
  expect(stderr.includes('from a private project')).toBe(codes.length > 0);
});

test.runIf(HAS_TERMINAL)(
  'on a terminal, nothing is published without a yes',
  async () => {
    const from = await shared('private', 2);
    const into = await server.project({ ledgerFormat: 2 }, from);
    const slug = unique('asked');
    for (const [answer, isDone] of [
      ['n\n', false],
      ['y\n', true],
    ]) {
      await runOnTerminal(['import', slug, from.file], from.env, () => answer);
      await runOnTerminal(['merge', into.slug, '--from', from.slug], from.env, () => answer);
      const { size } = await from.client.getProject(into.slug);
      expect([await seenByAnyone(slug), size]).toEqual([isDone, isDone ? 2 : 1]);
    }
  },
  60_000,
);
