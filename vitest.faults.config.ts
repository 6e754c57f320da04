import { defineConfig } from 'vitest/config';
import base from './vitest.config.ts';

// One file at a time, because one of them kills the database.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/faults/**/*.test.ts'], exclude: [], fileParallelism: false },
});
