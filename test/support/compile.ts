import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import type { Plugin } from 'vitest/config';

// Each run compiles the sources to plain JavaScript, which takes about a second, and Node itself loads the result.
// Through Vitest's own loader a call between modules is slow, which simulations feel, and every thread and
// process that a test starts would have to go through tsx. Nothing is kept between runs, so nothing goes stale.

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FOLDERS = ['src', 'sdk', 'bench', 'examples'];
const RELATIVE_IMPORT = /((?:from |import |import\()"\.[^"]*)\.tsx?"/g;

/** Where this run keeps the JavaScript of a source file, which is named from the repository's root. */
export const compiled = (source: string): string =>
  join(process.env.TEST_COMPILED, source.replace(/\.tsx?$/, '.js'));

/** Points the tests' imports of the sources at their JavaScript. */
export const importCompiled: Plugin = {
  name: 'import compiled',
  enforce: 'pre',
  resolveId(specifier, importer) {
    if (!importer || !/^\..*\.tsx?$/.test(specifier)) return;
    const source = relative(ROOT, join(dirname(importer), specifier));
    return FOLDERS.includes(source.split(/[/\\]/)[0]) ? compiled(source) : undefined;
  },
};

export async function setup(): Promise<() => void> {
  // Inside the package, so that its dependencies and its own name resolve.
  mkdirSync(join(ROOT, '.compiled'), { recursive: true });
  const outdir = mkdtempSync(join(ROOT, '.compiled', 'run-'));
  process.env.TEST_COMPILED = outdir;
  const options: BuildOptions = {
    absWorkingDir: ROOT,
    outbase: ROOT,
    outdir,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    sourcesContent: false,
    logLevel: 'error',
  };
  const entryPoints = FOLDERS.flatMap((folder) => [`${folder}/**/*.ts`, `${folder}/**/*.tsx`]);
  const { outputFiles } = await build({ ...options, entryPoints, sourcemap: 'inline', write: false });
  for (const { path, text } of outputFiles) {
    const source = relative(outdir, path);
    // The product looks beside itself for its threads' code. Benchmarks and examples look for data, which is not copied.
    const url = source.startsWith('src')
      ? 'import.meta.url'
      : JSON.stringify(pathToFileURL(join(ROOT, source)));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(RELATIVE_IMPORT, '$1.js"').replaceAll('import.meta.url', url));
  }
  // Every test server starts two workers, and Node loads one file much sooner than hundreds.
  await build({
    ...options,
    entryPoints: ['src/workers/worker.ts'],
    bundle: true,
    splitting: true,
    external: ['piscina', '#cephes'],
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  });
  return () => rmSync(outdir, { recursive: true, force: true });
}
