import { expect, test } from 'vitest';
import { periodFinder, periodStart } from '../../../src/ledger/forward/periods.ts';

test.each([
  ['2027-01-04', '2027-01-04T00:00'],
  ['2027-01-04T09:30:00-05:00', '2027-01-04T09:30'],
  ['2027-W01', '2027-01-04T00:00'],
  ['2026-W01', '2025-12-29T00:00'],
  ['2027-02', '2027-02-01T00:00'],
  ['2027Q2', '2027-04-01T00:00'],
  ['2027', '2027-01-01T00:00'],
  ['04.01.2027', '2027-01-04T00:00'],
])('%s starts at %s', (period, start) => {
  expect(periodStart(period)).toBe(Date.parse(`${start}Z`));
});

test.each(['17', 'round-3', '2027-02-30', '01/02/2027'])('%s is undated', (period) => {
  expect(periodStart(period)).toBeUndefined();
});

test.each([
  [
    ['2026-12', '2027-01'],
    ['2027-01-31', '2027-01-01', '202701', 'Jan 2027', '2027-01-29T00:00:00'],
    ['2027-02-01', '2027-Q1', '2027'],
  ],
  [['2026-12-31', '2027-01-31'], ['2027-01', '2027-01-29'], ['2027-01-15']],
  [
    ['2026-Q4', '2027-Q1'],
    ['2027Q1', '2027-03-31', '2027-01'],
    ['2027-04', '2027'],
  ],
  [
    ['2027-01-01', '2027-01-04', '2027-01-05'],
    ['20270104', '2027-01-04T00:00:00+09:00', '2027-01-04T16:00:00'],
    ['2027-01', '2027-01-03'],
  ],
  [
    ['2027-01-04T09:00:00Z', '2027-01-04T10:00:00Z'],
    ['2027-01-04T11:00:00+01:00'],
    ['2027-01-04', '2027-01-04T11:00:00Z'],
  ],
  [['2027-W01', '2027-W02'], ['2027W02', '2027-01-16'], ['2027-01']],
  [['16', '17'], ['17.0'], ['18', 'round-17']],
])('among %j, the second is found by %j but not by %j', (scheduled, spellings, others) => {
  const find = periodFinder(scheduled);
  expect([scheduled[1], ...spellings].map(find)).toEqual([1, ...spellings.map(() => 1)]);
  expect(others.map(find)).toEqual(others.map(() => undefined));
});

test("a daily file's first day of a month is not that month", () => {
  const find = periodFinder(['2027-01', '2027-02'], ['2026-12-30', '2026-12-31', '2027-01-04']);
  expect(find('2027-01-04')).toBeUndefined();
});
