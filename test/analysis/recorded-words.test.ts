import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import * as wording from '../../src/wording.ts';
import { compiled } from '../support/compile.ts';
import { comparedWords, fieldsOf, seededRequest } from '../support/recorded-runs.ts';

// Everything here runs on a copy of the product whose wording, formatters and units are nonsense, and whose results
// have fields that no release knows, as a later version's might.

const NONSENSE = 'Twas brillig';

/** The exports that replace a module's own, which are at hand as `real`. */
const CHANGES = {
  wording: Object.keys(wording).map((name) => `${name} = () => NONSENSE`),
  'analysis/search/units': [
    'unitsOf = () => ({ search: { name: NONSENSE, scale: 7 }, held: { name: NONSENSE, scale: 7 } })',
  ],
  'analysis/search/verdict/index': [
    'verdictOf = (grounds) => ({ ...real.verdictOf(grounds), text: NONSENSE, caveats: [NONSENSE], novel: 1 })',
  ],
  'analysis/search/reality-check/words': [
    'wordsFor = (...given) => ({ ...real.wordsFor(...given), conclusion: NONSENSE, novel: 1 })',
  ],
  'stats/testing/declaration': [
    `declareTest = (test) => ({ ...test, run(data, given) {
      const { sample, options, ...result } = test.run(data, given);
      return { ...result, conclusion: NONSENSE, notices: [], sample: { ...sample, novel: 1 }, options: { ...options, novel: 1 } };
    } })`,
  ],
};

const copy = `${compiled('.')}-nonsense`;
afterAll(() => rmSync(copy, { recursive: true }));
for (const folder of ['src', 'sdk']) cpSync(compiled(folder), join(copy, folder), { recursive: true });
for (const [module, exports] of Object.entries(CHANGES)) {
  const [path, real] = [join(copy, 'src', module), `./${basename(module)}.real.js`];
  renameSync(`${path}.js`, `${path}.real.js`);
  const head = `import * as real from '${real}'; export * from '${real}'; const NONSENSE = '${NONSENSE}';`;
  writeFileSync(`${path}.js`, [head, ...exports.map((each) => `export const ${each};`)].join('\n'));
}

const load = (module: string) => import(join(copy, `${module}.js`));
const { verifyExport } = await load('sdk/index');
const { testNamed } = await load('src/analysis/registry');
const { recordedIn, storedResult, testRecordedIn } = await load('src/analysis/search/recorded/index');
const { conform } = await load('src/ledger/json');
const { datasetOf } = await load('src/tables/dataset');

function runSeeded(format, name: string, seed: number) {
  const { table, options } = seededRequest(name, seed);
  const test = testRecordedIn(format, name);
  return test.run(datasetOf(table), conform(test.options, options));
}

test("today's tests do speak nonsense", () => {
  expect(runSeeded(undefined, 'block-length', 0)).toMatchObject({ conclusion: NONSENSE, notices: [] });
  expect(runSeeded(undefined, 'clark-west', 0).hypotheses.null).toContain(NONSENSE);
  expect(runSeeded(undefined, 'reality-check', 0)).toMatchObject({
    verdict: { text: NONSENSE },
    magnitude: { unit: { name: NONSENSE } },
  });
});

test.each(['format-1/export', 'format-1/export-with-tests', 'format-2/export', 'format-2/export-with-tests'])(
  '%s still verifies',
  async (folder) => {
    const audit = await verifyExport((path) => readFileSync(join('test/fixtures', folder, path)));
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
    const refused = `needs a project in format 3 (ledgerFormat: 3) to be recorded in, and this one has format ${format}`;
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
