import { expect, test } from 'vitest';
import vectors from '../fixtures/vectors.json' with { type: 'json' };
import { run, useScratch } from '../support/command.ts';
import { days, figures, toCsv } from '../support/models.ts';
import { ADMIN, useServer } from '../support/server.ts';

const server = useServer();
const scratch = useScratch();
const columns = [
  { name: 'base', values: vectors.benchmark },
  ...vectors.models.map((values, k) => ({ name: `m${k}`, values })),
];
const file = scratch('models.csv', toCsv(columns, days(24)));
const settings = ({ rng, seed }) => [
  '--no-calibrated',
  '--input',
  'performance',
  '--benchmark',
  'base',
  '--q',
  vectors.q,
  '--B',
  vectors.B,
  '--rng',
  rng,
  '--seed',
  seed,
];

test.each([vectors.cases[0], vectors.cases[3]])(
  'check gives the known answers with no server: $rng, $measure',
  async (known) => {
    const { stdout } = await run(['check', file, ...settings(known), '--measure', known.measure, '--json']);
    expect(JSON.parse(stdout)).toMatchObject({
      V: known.V,
      maxima: known.maxima,
      pValue: known.pValue,
      spa: known.spa,
    });
  },
);

test('from a new team to a closed project', async () => {
  const [known] = vectors.cases;
  const made = await run(['team', 'create', 'alpha', '--json'], {
    LEDGER_URL: server.url,
    LEDGER_TOKEN: ADMIN,
  });
  const cli = (...args) => run(args, { LEDGER_URL: server.url, LEDGER_TOKEN: JSON.parse(made.stdout).token });
  expect(
    (await cli('project', 'create', 'demo', file, '--title', 'Demo', ...settings(known))).stdout,
  ).toContain('n = 24');
  expect((await cli('validate', 'demo', file)).stdout).toMatch(
    /matched by period[\s\S]*"base": a copy of the benchmark/,
  );

  const submitted = await cli('submit', 'demo', file, '--columns', 'm0,m1,m2', '--batch-size', 2, '--json');
  expect(submitted.stderr).toContain('2 of 3 models');
  const checked = await run(['check', file, ...settings(known), '--json']);
  expect(figures(JSON.parse(submitted.stdout).state)).toEqual(figures(JSON.parse(checked.stdout)));

  expect((await cli('status', 'demo')).stdout).toMatch(
    /\(p = 0\.257\)\.\s+Reality Check p-value +0\.257 \(Monte Carlo error 0\.044\)[\s\S]*Best model +m1 \(alpha, entry 1\)/,
  );
  expect((await cli('models', 'demo', '--limit', 1)).stdout).toMatch(/m1 +alpha[\s\S]*--offset 1/);
  expect((await cli('project', 'close', 'demo')).status).toBe(0);
  expect((await cli('log', 'list', 'demo')).stdout).toMatch(/3 +closing/);
});

test.each([
  [['check', file], '--input is required'],
  [['check', 'absent.csv', '--input', 'loss'], 'cannot read absent.csv'],
  [['check', file, '--input', 'loss', '--benchmark', 'bass'], 'bass'],
  [['status', 'absent'], 'there is no project'],
])('%j fails with a message and no result', async (args, message) => {
  expect(await run(args, { LEDGER_URL: server.url })).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
