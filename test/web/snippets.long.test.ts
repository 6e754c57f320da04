import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { parseHTML } from 'linkedom';
import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { useScratch } from '../support/command.ts';
import { figures } from '../support/models.ts';
import { unique, useServer } from '../support/server.ts';
import { cookie, PROJECTS, series, takePartPage } from '../support/take-part.ts';

// Each snippet is taken from the served page, and run unchanged in a folder where the built package is installed.

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TITLE = '\'"; $(exit 1) `exit 1` \\';
const server = useServer();
const scratch = useScratch();

beforeAll(() => {
  mkdirSync(scratch('node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, scratch('node_modules/reality-ledger'), 'junction');
  // npm would link the file and make it executable, which a build does not.
  const launcher = `#!/bin/sh\nexec node '${join(ROOT, 'dist/src/cli/main.js')}' "$@"\n`;
  writeFileSync(scratch('node_modules/.bin/reality-ledger'), launcher, { mode: 0o755 });
});

function newFolder() {
  const folder = scratch(unique('user'));
  mkdirSync(folder);
  return folder;
}

async function run(id, code, cwd, token = undefined) {
  const env = { ...process.env, LEDGER_URL: undefined, LEDGER_TOKEN: token, npm_config_offline: 'true' };
  const isScript = id.startsWith('typescript');
  if (isScript) writeFileSync(join(cwd, 'step.mts'), code);
  const [file, ...args] = isScript
    ? [join(ROOT, 'node_modules/.bin/tsx'), 'step.mts']
    : ['/bin/sh', '-c', code];
  return (await promisify(execFile)(file, args, { cwd, env })).stdout;
}

/** A newcomer's folder, and what runs a snippet in it. */
async function visit(project, client, token) {
  const [page, folder] = [await takePartPage(server, project), newFolder()];
  const step = (name, as = token) =>
    run(client, page.getElementById(`${client}-${name}`).textContent, folder, as);
  return { step, file: (name) => join(folder, name) };
}

const templateOf = async ({ slug, token }) =>
  (await server.call('GET', `/projects/${slug}/template.csv`, { headers: cookie(token) })).text;

describe.each(['curl', 'command-line', 'typescript'])('%s', (client) => {
  test.each(Object.entries(PROJECTS))('gets the data, checks and submits: %s', async (input, settings) => {
    const project = await server.project({ input, title: TITLE, ...settings });
    const { slug, path } = project;
    const { name, token } = await server.team();
    await project.client.setMember(slug, name, 'contributor');
    const { step, file } = await visit(project, client, token);

    await step('data', 'visibility' in settings ? token : '');
    expect(readFileSync(file('data.csv'))).toEqual(
      Buffer.from((await server.call('GET', `${path}/data`, { token })).bytes),
    );

    const models = ['a', 'b'].map((name) => ({
      name,
      values: input === 'position' ? series(name).map(Math.sign) : series(name),
    }));
    const [, ...rows] = Papa.parse<string[]>(await templateOf(project), {
      delimiter: ',',
      skipEmptyLines: true,
    }).data;
    const data = rows.map(([period], t) => [period, ...models.map(({ values }) => values[t])]);
    // Rows that have labels are matched by them, in any order.
    if ('periods' in settings) data.push(data.shift());
    writeFileSync(file('models.csv'), Papa.unparse({ fields: ['period', 'a', 'b'], data }));
    expect(await step('check')).toMatch(/"?models"?: ?2\b|2 models/);
    expect((await project.client.getState(slug)).size).toBe(1);

    await step('submit');
    const twin = await server.project({ input, ...settings });
    const { state } = await twin.client.submit(twin.slug, models);
    expect(figures(await project.client.getState(slug))).toEqual(figures(state));
  });

  test('adds nothing without a file, from an unfilled template, or a second time', async () => {
    const project = await server.project();
    const { step, file } = await visit(project, client, project.token);
    await expect(step('submit')).rejects.toMatchObject({ stderr: expect.stringContaining('models.csv') });
    const template = await templateOf(project);
    writeFileSync(file('models.csv'), template);
    const refusal = await step('submit').catch(({ stdout, stderr }) => stdout + stderr);
    expect(refusal).toContain('missing');
    const values = series('a');
    writeFileSync(
      file('models.csv'),
      template.replace(/,\r/g, () => `,${values.pop()}\r`),
    );
    await step('submit');
    await step('submit');
    expect(await project.client.getState(project.slug)).toMatchObject({ size: 2, models: 1 });
  });
});

test.each(['command-line', 'typescript'])(
  '%s verifies a closed, private project with a holdout',
  async (client) => {
    const project = await server.project({ input: 'forecast', ...PROJECTS.forecast });
    await project.client.submit(project.slug, { a: series('a') });
    await project.client.closeProject(project.slug);
    const { step } = await visit(project, client, project.token);
    const { verdict } = await project.client.getState(project.slug);
    expect(await step('verify')).toContain(verdict.text.slice(0, 60));
  },
);

test('a Host header with quotes stays one string', async () => {
  const host = 'a\'"$(false)`false`;{b,c}&!.test';
  const { slug } = await server.project();
  const html = await new Promise<string>((resolve, reject) => {
    get(`${server.url}/projects/${slug}/take-part`, { headers: { host } }, (reply) =>
      resolve(text(reply)),
    ).on('error', reject);
  });
  const code = (id) => parseHTML(html).document.getElementById(id).textContent;
  // Stand-ins print their arguments, so nothing is sent to that host.
  const shell = 'curl() { printf "%s\\n" "$@"; }; npx() { curl "$@"; }\n';
  const lastWord = async (id) => (await run(id, shell + code(id), newFolder())).trimEnd().split('\n').at(-1);
  const address = `http://${host}/v1/projects/${slug}/data`;
  expect(await lastWord('curl-data')).toBe(address);
  expect(await lastWord('command-line-submit')).toBe(`http://${host}`);
  const script = `const fetch = async (url) => new Response(url);\n${code('typescript-data')}`;
  const folder = newFolder();
  await run('typescript', script, folder);
  expect(readFileSync(join(folder, 'data.csv'), 'utf8')).toBe(address);
});
