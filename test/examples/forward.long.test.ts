import { execFile } from 'node:child_process';
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, test } from 'vitest';
import { spawnServer, useScratch } from '../support/command.ts';

const scratch = useScratch();
let server: Awaited<ReturnType<typeof spawnServer>>;

beforeAll(async () => {
  symlinkSync(resolve('examples'), scratch('examples'));
  const command = `#!/bin/sh\nexec '${process.execPath}' '${resolve('dist/src/cli/main.js')}' "$@"\n`;
  chmodSync(scratch('reality-ledger', command), 0o755);
  server = await spawnServer({ dataFolder: scratch('ledger-data') });
});
afterAll(() => server.stop());

const [opening, ...sections] = readFileSync('docs/forward.md', 'utf8').split(/^## /m);
const commandsIn = (text) => [...text.matchAll(/^```sh\n(.*?)^```/gms)].map(([, lines]) => lines).join('');

test.concurrent.for([
  ['A forecasting hub', 4, 12, 30],
  ['A trader', 5, 10, 250],
])(
  'the commands of "%s" lead to a verified export',
  { timeout: 120_000 },
  async ([title, rounds, predictions, more], { expect }) => {
    const script = commandsIn(opening + sections.find((section) => section.startsWith(`${title}\n`)));
    const { stdout, stderr } = await promisify(execFile)('bash', ['-eu', '-o', 'pipefail', '-c', script], {
      cwd: scratch(''),
      env: { ...process.env, LEDGER_URL: server.url, PATH: `${scratch('')}:${process.env.PATH}` },
    });
    const audit = stdout.slice(stdout.indexOf('Verified '));
    expect(audit).toContain(`opened ${predictions} predictions and scored ${rounds} rounds again`);
    expect(audit).toContain(`agree with your file in ${rounds} of ${rounds} scored rounds`);
    expect(audit).toContain('Caveat. Late deadlines');
    expect(stderr).toContain(`This adds ${more} rounds`);
  },
);
