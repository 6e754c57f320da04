import { defineConfig } from 'vitest/config';
import { importCompiled } from './test/support/compile.ts';

export default defineConfig({
  plugins: [importCompiled],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/faults/**', 'test/interop/**', 'test/released/**'],
    globalSetup: ['test/support/global-setup.ts', 'test/support/compile.ts'],
    setupFiles: ['test/support/seed-properties.ts', 'test/support/same-bytes.ts'],
    server: { deps: { external: [/\/\.compiled\//] } },
    // The sources are compiled once a run, so a rerun in watch mode would test the old ones.
    watch: false,
    testTimeout: 90_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
