import { defineConfig } from 'vitest/config';
import base from './vitest.config.ts';

// Apart from `npm test`, since these need programs that .ci/litewitness builds.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/interop/**/*.test.ts'], exclude: [] },
});
