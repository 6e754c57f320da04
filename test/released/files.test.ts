import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { RELEASES, today } from './releases.ts';
import { useLedger, useScratch } from './support/ledger.ts';
import { promised } from './support/promised.ts';
import { modelsOf, studyOf, toCsv } from './support/samples.ts';

describe.each(RELEASES)("the files that release $name wrote, with today's command", (release) => {
  const ledger = useLedger(release);
  const scratch = useScratch();
  const table = (name: string) => scratch(`${name}.csv`, toCsv(modelsOf('position', name)));
  const run = (...args) => today.command(args, ledger.as(token));
  const receipt = () => scratch('receipts/kept-1.tlog-proof');
  let token: string;
  let key: string;
  let state;

  beforeAll(async () => {
    token = await ledger.newTeam('keepers');
    const client = await release.client(ledger.as(token));
    const write = (...args) => release.command(args, ledger.as(token));
    const settings = { input: 'position', measures: ['mean', 'sharpe'], B: 200, ...studyOf('position') };
    const ofFormat2 = release.format >= 2 && { cost: 0.001, riskFree: 0.001, holdout: 30 };
    ({ key } = await client.createProject({ slug: 'kept', title: 'Kept', ...settings, ...ofFormat2 }));
    await write('submit', 'kept', table('disclosed'), '--receipts', scratch('receipts'));
    await write('submit', 'kept', table('sealed'), '--sealed', '--secret', scratch('secret'));
    await write(
      'seal',
      'kept',
      table('unsent'),
      '--secret',
      scratch('unsent.secret'),
      '--out',
      scratch('summary'),
    );
    await write('share', 'kept', '--out', scratch('share'));
    await write('export', 'kept', '--out', scratch('export'));
    state = await client.getState('kept');
    await ledger.upgrade();
  });

  test('an export verifies, with the same findings', async () => {
    const audit = await run('verify', scratch('export'), '--key', key, '--checkpoint', receipt());
    expect(audit).toMatchObject(promised(release, await release.verify(scratch('export'), { key })));
    expect(audit.states[0]).toMatchObject(promised(release, state));
  });

  test("a receipt verifies, and today's log extends it", async () => {
    const entry = JSON.parse(readFileSync(scratch('export/entries.jsonl'), 'utf8').split('\n')[1]);
    expect(await run('verify', receipt(), '--key', key)).toMatchObject({ size: 2, entry });
    expect(await run('verify', 'kept', '--live', '--checkpoint', receipt())).toMatchObject({ from: 2, key });
  });

  test('a secret reveals its contribution', async () => {
    const { receipt } = await run('reveal', 'kept', 2, table('sealed'), '--secret', scratch('secret'));
    expect(JSON.parse(receipt.entry)).toMatchObject({ type: 'reveal', contribution: 2 });
  });

  test('a summary that was never sent is taken, and its secret reveals it', async () => {
    const { index } = await run('submit-summaries', 'kept', scratch('summary'));
    const { receipt } = await run(
      'reveal',
      'kept',
      index,
      table('unsent'),
      '--secret',
      scratch('unsent.secret'),
    );
    expect(JSON.parse(receipt.entry)).toMatchObject({ type: 'reveal', contribution: index });
  });

  test('a share file starts a project with the same p-values, and merges into one', async () => {
    const { models, V, maxima, pValue, spa } = state;
    expect((await run('import', 'copy', scratch('share'))).state).toMatchObject({
      models,
      V,
      maxima,
      pValue,
      spa,
    });
    expect((await run('merge', 'copy', scratch('share'))).state).toMatchObject({
      models: 2 * models,
      V,
      pValue,
    });
  });
});
