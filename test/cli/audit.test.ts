import { appendFileSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run, useScratch } from '../support/command.ts';
import { noise, toCsv } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const scratch = useScratch();
const [first, second] = [1, 2].map((seed) => scratch(`${seed}.csv`, toCsv(noise(3, 24, seed))));

async function begin() {
  const project = await server.project();
  return { ...project, cli: (...args) => run(args, { LEDGER_URL: server.url, LEDGER_TOKEN: project.token }) };
}

test('seal, reveal, withdraw, export and verify', async () => {
  const { slug, cli, created } = await begin();
  const secret = scratch('secret.json');
  const sealed = await cli(
    'submit',
    slug,
    first,
    '--sealed',
    '--secret',
    secret,
    '--receipts',
    scratch('receipts'),
  );
  expect(sealed).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('leaks'),
    stdout: expect.stringContaining('Verified only'),
  });
  expect(statSync(secret).mode & 0o777).toBe(0o600);
  expect((await cli('submit', slug, first, '--sealed', '--secret', secret)).stdout).toContain(
    'already stood',
  );
  const kept = readFileSync(secret, 'utf8');
  expect((await cli('submit', slug, second, '--sealed', '--secret', secret)).status).toBe(1);
  expect(readFileSync(secret, 'utf8')).toBe(kept);

  expect((await cli('reveal', slug, 1, second, '--secret', secret)).stderr).toContain(
    'was sealed, but is not given',
  );
  expect((await cli('reveal', slug, 1, first, '--secret', secret)).stdout).not.toContain('Verified only');
  await cli('submit', slug, second);
  expect((await cli('withdraw', slug, 3, '--reason', 'Percent')).stdout).toMatch(
    /Including withdrawn +[\d.]+ over 6 models/,
  );
  expect((await cli('stepm', slug)).stdout).toContain('of 3 disclosed models');
  expect((await cli('confidence-set', slug, '--statistic', 'range')).stdout).toContain(
    'of 3 disclosed models',
  );

  const [folder, receipt] = [scratch('export'), scratch(`receipts/${slug}-1.tlog-proof`)];
  await cli('export', slug, '--out', folder);
  expect((await cli('export', slug, '--out', folder)).stderr).toContain('not empty');
  expect((await run(['verify', folder])).stdout).toMatch(
    /NOT pinned[\s\S]*Reality Check p-value[\s\S]*Including withdrawn/,
  );
  expect((await run(['verify', folder, '--key', created.key, '--checkpoint', receipt])).stdout).toContain(
    'was pinned',
  );
  expect((await run(['verify', receipt, '--key', created.key])).stdout).toContain('entry 1, a contribution');
  expect((await cli('verify', slug, '--live', '--checkpoint', receipt)).stdout).toContain(
    '5 entries extends the saved one of 2',
  );
  appendFileSync(`${folder}/entries.jsonl`, '{}\n');
  expect(await run(['verify', folder])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('entry 5'),
  });
});

test('seal on two machines with no server, send as one, share and merge', async () => {
  const { slug, cli } = await begin();
  const saved = scratch('project.json', (await cli('project', 'show', slug, '--json')).stdout);
  for (const file of [first, second]) {
    expect(
      (
        await run([
          'seal',
          slug,
          file,
          '--project',
          saved,
          '--secret',
          `${file}.secret`,
          '--out',
          `${file}.summary`,
        ])
      ).status,
    ).toBe(0);
  }
  expect((await cli('submit-summaries', slug, `${first}.summary`, `${second}.summary`)).stdout).toContain(
    '6 models recorded at entry 1',
  );
  expect(
    (
      await cli(
        'reveal',
        slug,
        1,
        first,
        second,
        '--secret',
        `${first}.secret`,
        '--secret',
        `${second}.secret`,
      )
    ).status,
  ).toBe(0);

  await cli('share', slug, '--out', scratch('share.txt'));
  expect((await cli('import', 'copy', scratch('share.txt'))).stdout).toMatch(/Models +6/);
  expect((await cli('merge', slug, '--from', 'copy')).stdout).toMatch(/Models +12/);
});
