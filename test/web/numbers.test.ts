import { readFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { TESTS } from '../../src/analysis/registry.ts';
import { figureRows } from '../../src/analysis/run-rows.ts';
import { toQueryString } from '../../src/requests/fields.ts';
import { changeOfP } from '../../src/web/search/words.ts';
import { errorOfP, probability, pText } from '../../src/wording.ts';
import { useSharedServer } from '../support/server.ts';
import { tellStory } from '../support/story.ts';
import { FORECASTS_FILE, TEST_CASES } from '../support/test-cases.ts';

const server = useSharedServer();

test.each([
  [50 / 501, 25 / 501, '−0.050'],
  [25 / 501, 50 / 501, '+0.050'],
  [0.1, 0.0501, '−0.050'],
  // Shown as 0.100 and 0.102, though they are only 0.0012 apart.
  [0.1004, 0.1016, '+0.002'],
  [0.1004, 0.1006, '+0.001'],
  [0.1004, 0.0996, '0.000'],
  [0.3, 0.3, '0.000'],
  [0.0003, 0.0001, '0.000'],
  [1, 1e-6, '−1.000'],
  [null, 0.3, ''],
  [0.3, null, ''],
])('the change from %s to %s reads "%s"', (before, after, text) => {
  expect(changeOfP(before, after)).toBe(text);
});

test('a p-value too small to show has one sign before it', () => {
  expect([0.0312, 0.0004, 1e-9].map(pText)).toEqual(['p = 0.031', 'p = 0.00040', 'p < 0.00001']);
});

test('a p-value, its error and an amount each have their own form', () => {
  expect([0.0031234, 1, 3e-12, null].map(probability)).toEqual(['0.003', '1.000', '< 0.00001', '–']);
  expect([0.02137, 0].map(errorOfP)).toEqual(['0.021', '0']);
  const lines = () => [
    ['Statistic', -1.23456],
    ['Forecasts', 27447],
    ['Block length for p-value', 12.3456],
  ];
  expect(figureRows({ ...TESTS[0], lines }, {}).map(([, text]) => text)).toEqual(['−1.23', '27,447', '12.3']);
});

const pValuesIn = (value) =>
  Object.entries(value ?? {}).flatMap(([key, inner]) =>
    typeof inner === 'object' ? pValuesIn(inner) : /pValue$/i.test(key) ? [inner] : [],
  );

test.each(TESTS.filter(({ name }) => !/sharpe|overfitting|block/.test(name)))(
  '$name shows each of its p-values as one',
  async (declared) => {
    const { json: result } = await server.call(
      'POST',
      `/v1/tests/${declared.name}${toQueryString(TEST_CASES[declared.name])}`,
      {
        token: (await server.team()).token,
        body: readFileSync(FORECASTS_FILE, 'utf8'),
        headers: { 'content-type': 'text/csv' },
      },
    );
    const [values, pValues] = [declared.lines(result).map(([, value]) => value), pValuesIn(result)];
    expect(values).toContain(probability(result.pValue));
    expect(values.filter((value) => pValues.includes(value))).toEqual([]);
  },
);

test("the audit trail's changes are the differences of the p-values that it shows", async () => {
  const { slug } = await tellStory(server, { visibility: 'public' });
  const { document } = parseHTML((await server.call('GET', `/projects/${slug}/log`)).text);
  const rows = [...document.querySelectorAll('tbody tr')].slice(1);
  const shown = rows.map((row) => Number(row.children[4].firstChild.firstChild.textContent));
  expect(rows.slice(1).map((row) => row.children[5].textContent)).toEqual(
    shown.slice(1).map((p, k) => (p > shown[k] ? '+' : '') + (p - shown[k]).toFixed(3).replace('-', '−')),
  );
});
