import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { comparedWords, fieldsOf, seededRequest } from '../support/recorded-runs.ts';

// Everything here runs with today's wording, formatters and units replaced by nonsense, and with fields added to
// every result, as a later version might have them.

const NONSENSE = 'Twas brillig';
const withNewFields = (result) => ({
  ...result,
  conclusion: NONSENSE,
  notices: [],
  sample: { ...result.sample, gaps: 0 },
  options: { ...result.options, novel: true },
});

const CHANGES: Record<string, (module) => object> = {
  'wording.ts': (module) => Object.fromEntries(Object.keys(module).map((name) => [name, () => NONSENSE])),
  'analysis/search/units.ts': () => ({
    unitsOf: () => ({ search: { name: NONSENSE, scale: 7 }, held: { name: NONSENSE, scale: 7 } }),
  }),
  'analysis/search/verdict/index.ts': ({ verdictOf }) => ({
    verdictOf: (grounds) => ({ ...verdictOf(grounds), text: NONSENSE, caveats: [NONSENSE], notices: [] }),
  }),
  'analysis/search/reality-check/words.ts': ({ wordsFor }) => ({
    wordsFor: (...given) => ({ ...wordsFor(...given), conclusion: NONSENSE, notices: [] }),
  }),
  'stats/testing/declaration.ts': () => ({
    declareTest: (test) => ({ ...test, run: (data, options) => withNewFields(test.run(data, options)) }),
  }),
};

vi.resetModules();
for (const [path, change] of Object.entries(CHANGES)) {
  vi.doMock(`../../src/${path}`, async (original) => {
    const module = await original<object>();
    return { ...module, ...change(module) };
  });
}
const { verifyFolder } = await import('../support/exports.ts');
const { testNamed } = await import('../../src/analysis/registry.ts');
const { recordedIn, storedResult, testRecordedIn } = await import(
  '../../src/analysis/search/recorded/index.ts'
);
const { conform } = await import('../../src/ledger/json.ts');
const { datasetOf } = await import('../../src/tables/dataset.ts');

afterAll(() => {
  for (const path of Object.keys(CHANGES)) vi.doUnmock(`../../src/${path}`);
  vi.resetModules();
});

function runSeeded(format, name: string, seed: number) {
  const { table, options } = seededRequest(name, seed);
  const test = testRecordedIn(format, name);
  return test.run(datasetOf(table), conform(test.options, options));
}

test("today's tests do speak nonsense", () => {
  expect(runSeeded(undefined, 'block-length', 0)).toMatchObject({ conclusion: NONSENSE, notices: [] });
  expect(runSeeded(undefined, 'reality-check', 0)).toMatchObject({
    verdict: { text: NONSENSE },
    magnitude: { unit: { name: NONSENSE } },
    hypotheses: { alternative: 'At least one model beats the benchmark.' },
  });
});

test.each(['format-1/export', 'format-1/export-with-tests', 'format-2/export', 'format-2/export-with-tests'])(
  '%s still verifies',
  async (folder) => {
    const audit = await verifyFolder(`test/fixtures/${folder}`);
    expect(audit.size).toBeGreaterThan(4);
    expect(audit.irregularities).toBeUndefined();
  },
);

// Release 0.2.0 wrote this file's contents. Never change them.
const released = JSON.parse(readFileSync('test/released/recorded-words.json', 'utf8'));

describe.each([1, 2] as const)('format %i', (format) => {
  test.each(Object.keys(released[format]))("%s stores the release's words, and just its fields", (name) => {
    const { runs, fields } = released[format][name];
    const stored = Object.keys(runs).map((seed) =>
      JSON.parse(JSON.stringify(storedResult(format, name, runSeeded(format, name, Number(seed))))),
    );
    expect(stored.map(comparedWords)).toEqual(Object.values(runs));
    expect([...new Set(stored.flatMap((result) => fieldsOf(result)))].sort().join(' ')).toBe(fields);
  });

  const today = testNamed('diebold-mariano');
  const later = recordedIn(format, {
    ...today,
    options: today.options.extend({
      novel: z.boolean().default(true),
      variance: z.enum(['acf', 'parzen']).default('acf'),
    }),
    result: today.result.extend({ novelties: z.array(z.string()) }),
  });

  test('a new option, choice or test is refused by name, and a new default is not filled in', () => {
    const refused = `cannot be recorded in a project of format ${format}`;
    expect(() => conform(later.options, { novel: false })).toThrow(`novel: ${refused}`);
    expect(() => conform(later.options, { variance: 'parzen' })).toThrow(`variance: ${refused}`);
    expect(() => recordedIn(format, { ...today, name: 'novel' })).toThrow(`novel ${refused}`);
    expect(conform(later.options, {})).toEqual({
      alpha: 0.05,
      alternative: 'two-sided',
      horizon: 1,
      variance: 'acf',
    });
  });

  test('a stored result can be read although it lacks a new field', () => {
    const [seed] = Object.keys(released[format][today.name].runs);
    const stored = storedResult(format, today.name, runSeeded(format, today.name, Number(seed)));
    expect(later.result.parse(stored)).toMatchObject({ pValue: stored.pValue });
  });
});

test('format 1 accepts calibrated: false, which is what it always did, and does not store it', () => {
  const test = testRecordedIn(1, 'reality-check');
  const { table, options } = seededRequest(test.name, 0);
  const result = test.run(datasetOf(table), conform(test.options, { ...options, calibrated: false }));
  expect(storedResult(1, test.name, result).options).not.toHaveProperty('calibrated');
  expect(() => conform(test.options, { ...options, calibrated: true })).toThrow(
    'calibrated: needs a project in format 2',
  );
});
