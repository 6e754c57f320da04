import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { run, useScratch } from '../support/command.ts';
import { noise, toCsv } from '../support/models.ts';

const scratch = useScratch();
const losses = ['examples/forecasts.csv', '--input', 'loss', '--benchmark', 'historical', '--B', '100'];
const blank = toCsv(noise(2)).replace(/\n[^,\n]+,/, '\n,');

// The build bundles `check` apart from the program that runs it, with a second copy of what they share.
test.each([
  ['a warning', () => [...losses, '--no-calibrated'], '--calibrated'],
  ['an error', () => [scratch('blank.csv', blank), '--input', 'performance'], ' --'],
])('the built check gives the remedies of %s as flags', async (_, args, flag) => {
  const { stdout, stderr } = spawnSync(process.execPath, ['dist/src/cli/main.js', 'check', ...args()], {
    encoding: 'utf8',
  });
  expect(await run(['check', ...args()])).toMatchObject({ stdout, stderr });
  expect(stdout + stderr).toContain(flag);
});
