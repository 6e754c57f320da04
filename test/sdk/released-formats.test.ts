import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseReceipt, sealModels, verifyReceipt } from '../../sdk/index.ts';
import { heldBlobsNamedBy } from '../../src/ledger/search/kind.ts';
import { readShare } from '../../src/requests/search/share-import.ts';
import { entryLines, verifyFolder } from '../support/exports.ts';

// Users hold files like these. They must open in every later version, so never regenerate them.
function filesOf(format) {
  const folder = `test/fixtures/format-${format}`;
  const text = (name) => readFileSync(`${folder}/${name}`, 'utf8');
  const lines = entryLines(new Map([['entries.jsonl', text('export/entries.jsonl')]]));
  return { folder, text, key: text('export/key'), entries: lines.map((line) => JSON.parse(line)) };
}

describe('format 1', () => {
  const { folder, text, key, entries } = filesOf(1);

  test('an export verifies, with the p-values that it was made with', async () => {
    expect(await verifyFolder(`${folder}/export`, { key })).toMatchObject(JSON.parse(text('audit.json')));
  });

  test('a receipt verifies', () => {
    expect(verifyReceipt(parseReceipt(text('receipt.tlog-proof')), key)).toEqual(entries[3]);
  });

  test('a sealing secret still opens its commitment, and its models give their summary', async () => {
    const { project, models, secret, summary } = JSON.parse(text('sealed.json'));
    expect(summary.parts).toEqual(entries[3].sealed.parts);
    expect((await sealModels(project, models, { secret })).summaries).toEqual([summary]);
  });

  test('a share file gives its project and summary', () => {
    const { definition, evidence } = readShare(Buffer.from(text('share.txt')), { slug: 'again' });
    expect(definition.resamples).toBe(entries[0].definition.resamples);
    expect(evidence.summaries.mean.draws).toBe(entries.at(-1).state.measures.mean.counted.draws);
  });

  test('an export with ran2, a share file without SPA, and every recorded test verifies', async () => {
    const audit = await verifyFolder(`${folder}/export-with-tests`);
    expect(audit).toMatchObject({ size: 12, states: [{ models: 3, spa: null }, { models: 3 }] });
    expect(audit.tests).toHaveLength(9);
  });
});

describe('format 2', () => {
  const { folder, text, key, entries } = filesOf(2);

  test.each(['export', 'export-shut'])(
    '%s verifies, with the figures that it was made with',
    async (name) => {
      expect(await verifyFolder(`${folder}/${name}`, { key })).toMatchObject(
        JSON.parse(text('audit.json'))[name],
      );
    },
  );

  test('the closed export continues the shut one, and alone has the held blobs', async () => {
    const checkpoint = text('export-shut/checkpoint');
    expect(await verifyFolder(`${folder}/export`, { key, checkpoint })).toMatchObject({ closed: true });
    const held = entries.slice(0, 5).flatMap(heldBlobsNamedBy);
    const countIn = (name) => held.filter((digest) => existsSync(`${folder}/${name}/blobs/${digest}`)).length;
    expect([countIn('export-shut'), countIn('export')]).toEqual([0, 3]);
  });

  test('an export that records every test verifies, conclusions included', async () => {
    const audit = await verifyFolder(`${folder}/export-with-tests`);
    expect(audit.tests).toHaveLength(23);
    expect(new Set(audit.tests.map(({ test }) => test)).size).toBe(10);
  });

  test("the closing's receipt verifies", () => {
    expect(verifyReceipt(parseReceipt(text('receipt.tlog-proof')), key)).toEqual(entries[10]);
  });

  test('a sealing secret still opens its commitment, held periods and params included', async () => {
    const { project, models, secret, summary } = JSON.parse(text('sealed.json'));
    expect(summary.parts).toEqual(entries[3].sealed.parts);
    expect((await sealModels(project, models, { secret })).summaries).toEqual([summary]);
  });

  test('a share file gives the search periods, their summary and the adaptive mark', () => {
    const { definition, evidence } = readShare(Buffer.from(text('share.txt')), { slug: 'again' });
    const { resamples, cost, n, holdout, data } = entries[0].definition;
    const { periods: _, ...columns } = data;
    expect(definition).toMatchObject({
      ledgerFormat: 2,
      calibrated: true,
      resamples,
      cost,
      n: n - holdout,
      data: columns,
    });
    expect(evidence).toMatchObject({ search: 'adaptive', imported: { withdrawn: 2 } });
    for (const measure of ['mean', 'sharpe'])
      expect(evidence.summaries[measure].draws).toBe(entries.at(-1).state.measures[measure].counted.draws);
  });
});

describe('format 3', () => {
  const { folder, text, key, entries } = filesOf(3);

  test.each(['export', 'export-shut', 'export-with-tests'])(
    '%s verifies, with the figures that it was made with',
    async (name) => {
      expect(await verifyFolder(`${folder}/${name}`)).toMatchObject(JSON.parse(text('audit.json'))[name]);
    },
  );

  test('the closed export continues the shut one, with a ruined finalist and without a repeated one', async () => {
    const checkpoint = text('export-shut/checkpoint');
    const { states } = await verifyFolder(`${folder}/export`, { key, checkpoint });
    expect(states[0].holdout.finalists).toMatchObject([
      { name: 'levered', ruined: true, adjustedPValue: null },
      { name: 'twin' },
      { name: 'model a.0' },
    ]);
  });

  test('a forward test verifies, with the figures that it was made with', async () => {
    expect(await verifyFolder(`${folder}/export-forward`, { kind: 'forward' })).toMatchObject(
      JSON.parse(text('audit.json'))['export-forward'],
    );
  });

  test("an export with SPA's headline records every test", async () => {
    const { states, tests } = await verifyFolder(`${folder}/export-with-tests`);
    expect(states[0].verdict).toMatchObject({ headline: 'spa', pValue: states[0].spa.consistent });
    expect(new Set(tests.map(({ test }) => test)).size).toBe(10);
  });

  test("the closing's receipt verifies", () => {
    expect(verifyReceipt(parseReceipt(text('receipt.tlog-proof')), key)).toEqual(entries[8]);
  });

  test('a sealing secret still opens its commitment', async () => {
    const { project, models, secret, summary } = JSON.parse(text('sealed.json'));
    expect(summary.parts).toEqual(entries[3].sealed.parts);
    expect((await sealModels(project, models, { secret })).summaries).toEqual([summary]);
  });

  test('a share file gives its summary, and stays private', () => {
    const { request, definition, evidence } = readShare(Buffer.from(text('share.txt')), { slug: 'again' });
    expect([definition.ledgerFormat, request.visibility]).toEqual([3, 'private']);
    for (const measure of ['mean', 'sharpe'])
      expect(evidence.summaries[measure].draws).toBe(entries.at(-1).state.measures[measure].counted.draws);
  });
});
