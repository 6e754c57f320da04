import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

// Every other test runs compiled sources. The demo and the examples run these, through tsx.
test('workers start from the TypeScript sources', async () => {
  const script = `
    import { pino } from 'pino';
    import { WorkerPool } from './src/workers/pool.ts';
    const pool = new WorkerPool(pino(), 10);
    await pool.ready();
    console.log('ready');
    await pool.close();`;
  const args = ['--import', 'tsx', '--input-type=module', '--eval', script];
  expect((await promisify(execFile)(process.execPath, args)).stdout).toBe('ready\n');
});
