import { expect, test } from 'vitest';
import { sampleWarnings, settingsWarnings } from '../../src/analysis/search/cautions.ts';
import { warned } from '../../src/notices.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { days } from '../support/models.ts';

const n = 24;
const months = Array.from(
  { length: n },
  (_, t) => `${2000 + Math.floor(t / 12)}-${String(1 + (t % 12)).padStart(2, '0')}`,
);
const years = months.map((_, t) => String(1970 + t));
const warnings = ({ periods, ...settings }) =>
  warned(
    settingsWarnings({
      study: defineStudy({ input: 'weight', n, target: new Array(n).fill(-0.01), ...settings }),
      periods,
    }),
  ).warnings;

test.each([
  [{ cost: 0.1 }, 'The cost is 10%'],
  [{ riskFree: 0.4, periods: months }, '480% a year'],
  [{ riskFree: 0.02, periods: months }, '24% a year'],
  [{ riskFree: 0.004, periods: days(n) }, 'yearly figure'],
  [{ riskFree: 0.05 }, 'yearly figure'],
  [{ input: 'forecast', benchmark: 1, measures: ['qlike'] }, 'negative values'],
])('warns of %j', (settings, text) => {
  expect(warnings(settings)).toEqual([expect.stringContaining(text)]);
});

test.each([
  { cost: 0.05 },
  { riskFree: 0.012, periods: months },
  { riskFree: 0.14, periods: years },
  { riskFree: 0.0002, periods: days(n) },
  { riskFree: 0.004 },
])('says nothing of %j', (settings) => {
  expect(warnings(settings)).toEqual([]);
});

test("the paper's scores are called too small below n·q = 100, with the way to calibrated ones", () => {
  expect(warned(sampleWarnings({ n: 999, q: 0.1 })).warnings).toEqual([
    expect.stringMatching(/too small.*n·q = 99.9,.*ledgerFormat: 3/),
  ]);
  expect(
    warned([...sampleWarnings({ n: 1000, q: 0.1 }), ...sampleWarnings({ n: 60, q: 0.1, calibrated: true })])
      .warnings,
  ).toEqual([]);
});
