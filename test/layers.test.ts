import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix, resolve } from 'node:path';
import { expect, test } from 'vitest';

const FORBIDDEN = [
  ['src/ledger/entry.ts', 'src/ledger/search/fold.ts', 'kind imported by shared code'],
  ['sdk/verify/replay.ts', 'src/ledger/forward/fold.ts', 'kind imported by shared code'],
  ['src/web/search/page.ts', 'src/ledger/forward/fold.ts', 'search imports another kind'],
  ['src/cli/forward/enter.ts', 'src/ledger/search/fold.ts', 'forward imports another kind'],
  ['src/log/tree.ts', 'src/store/log.ts', 'src/log imports a later layer'],
];
const ALLOWED = [
  ['src/ledger/kinds.ts', 'src/ledger/search/fold.ts'],
  ['src/web/forward/page.ts', 'src/ledger/forward/fold.ts'],
  ['src/service/search/kind.ts', 'src/store/log.ts'],
];

test('the layer check refuses just the imports that cross a kind or a layer', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ledger-layers-'));
  const write = (path, code) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), code);
  };
  for (const [from, to] of [...FORBIDDEN, ...ALLOWED]) {
    write(from, `import './${posix.relative(posix.dirname(from), to)}';`);
    write(to, '');
  }
  const checker = resolve('node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
  const args = [
    checker,
    'src',
    'sdk',
    '--config',
    resolve('.dependency-cruiser.cjs'),
    '--output-type',
    'json',
  ];
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  const found = JSON.parse(stdout).summary.violations.map(({ from, to, rule }) => [from, to, rule.name]);
  expect(found.sort()).toEqual(
    FORBIDDEN.toSorted().map(([from, to, rule]) => [from, to, expect.stringContaining(rule)]),
  );
});
