import { Command } from 'commander';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { COMMAND_BUNDLES } from '../../scripts/command-bundle.ts';
import { COMMAND_MODULES } from '../../src/cli/command-index.ts';
import { run } from '../support/command.ts';

const outputs = {};
for (const bundle of COMMAND_BUNDLES)
  Object.assign(outputs, (await build({ ...bundle, write: false, metafile: true })).metafile.outputs);

/** The sources and packages that the built command loads before it runs one of a module's commands. */
function loadedBy(module: string): string[] {
  const entries = ['src/cli/main.ts', `src/cli/${module}.ts`];
  const files = new Set(
    Object.keys(outputs).filter((file) => entries.includes(outputs[file].entryPoint ?? '')),
  );
  for (const file of files)
    for (const { path, kind } of outputs[file]?.imports ?? [])
      if (kind === 'import-statement') files.add(path);
  return [...files].flatMap((file) =>
    outputs[file]
      ? Object.entries(outputs[file].inputs).flatMap(([path, { bytesInOutput }]) =>
          bytesInOutput ? path : [],
        )
      : file,
  );
}

const HEAVY =
  /^sdk\/|^src\/(server|service|store|web)\/|registry\.ts$|cephes|@noble\/curves|locales\/(?!en\.)/;

test('check loads no client, server, other test or heavy package', () => {
  const loaded = loadedBy('search/check');
  expect(loaded).toContain('src/analysis/search/reality-check/run.ts');
  expect(loaded.filter((path) => HEAVY.test(path))).toEqual([]);
  expect(loaded.filter((path) => !/^(src\/|node:)|node_modules\//.test(path))).toEqual([]);
  expect(loaded.filter((path) => /^src\/stats\/[^/]+\/index\.ts$/.test(path))).toEqual([]);
});

test('test loads no client until it calls a server', () => {
  expect(loadedBy('commands/tests')).not.toContain('sdk/client.ts');
});

test.each(COMMAND_MODULES)('the index names what a module declares: $names', async ({ names, load }) => {
  const program = new Command();
  (await load())(program, []);
  expect(program.commands.map((command) => command.name())).toEqual(names);
});

test('help and suggestions know every command', async () => {
  const { stdout } = await run(['--help']);
  for (const name of COMMAND_MODULES.flatMap(({ names }) => names)) expect(stdout).toContain(`\n  ${name} `);
  expect((await run(['chekc'])).stderr).toContain('Did you mean check?');
  expect((await run(['test', 'clark-wset'])).stderr).toContain('Did you mean clark-west?');
});
