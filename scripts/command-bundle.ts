import { readFile } from 'node:fs/promises';
import type { BuildOptions, Plugin } from 'esbuild';

/** The packages that most commands load. Any other is left in node_modules, and loaded when it is needed. */
const INLINED = /^(zod|commander|papaparse|seedrandom|canonicalize|@noble\/\w+)(\/|$)/;

const boundaries: Plugin = {
  name: 'boundaries',
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path }) => (INLINED.test(path) ? undefined : { external: true }));
    // The server runs as tsc built it: its OpenAPI library extends the zod in node_modules, not a copy.
    build.onResolve({ filter: /^\.\.\/\.\.\/(server|service)\// }, ({ path }) => ({
      path: path.replace('../', '').replace(/\.ts$/, '.js'),
      external: true,
    }));
    // esbuild drops what is unused of a namespace, such as zod's locales, only if it is imported as one.
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace("import { z } from 'zod'", "import * as z from 'zod'"),
      loader: 'ts',
    }));
  },
};

/**
 * The command as a few files, since Node takes longer to find and link hundreds of modules than to run them.
 * The chunks lie as deep as src/workers, so that a path from `import.meta.url` by way of `..` still holds.
 */
const SHARED = {
  outdir: 'dist/src',
  chunkNames: 'bundled/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  // The inlined CommonJS packages require Node's own modules.
  banner: {
    js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);",
  },
  logLevel: 'warning',
} satisfies BuildOptions;

const checkApart: Plugin = {
  name: 'check apart',
  setup(build) {
    build.onResolve({ filter: /^\.\/search\/check\.ts$/ }, () => ({
      path: '../bundled/check.js',
      external: true,
    }));
  },
};

/** Sharing with the other commands would cut `check`, whose start counts most, into two dozen files. */
export const COMMAND_BUNDLES: BuildOptions[] = [
  { ...SHARED, entryPoints: { 'cli/main': './src/cli/main.ts' }, plugins: [checkApart, boundaries] },
  { ...SHARED, entryPoints: { 'bundled/check': './src/cli/search/check.ts' }, plugins: [boundaries] },
];
