import { join } from 'node:path';
import { withServer } from './harness.ts';
import { runPython } from './peers.ts';
import { report } from './report.ts';

export function benchPython(): Promise<void> {
  return withServer('PGlite', async ({ url, token, folder }) => {
    const { check, arch, log } = JSON.parse(runPython('python.py', url, token, join(folder, 'spool')));
    report({ what: 'rl.check on 1,000 models by 2,500 periods', measured: check, unit: 's' });
    report({ what: "Faster than arch's SPA", measured: arch / check, unit: '×', atLeast: 5 });
    report({ what: 'log, a trial', measured: 1000 * log, unit: 'ms', atMost: 2 });
  });
}
