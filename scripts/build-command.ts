import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { COMMAND_BUNDLES } from './command-bundle.ts';

// Runs after tsc, and replaces its dist/src/cli/main.js. The SDK and the server stay as tsc built them.
rmSync('dist/src/bundled', { recursive: true, force: true });
for (const bundle of COMMAND_BUNDLES) await build(bundle);
