import { expect, test } from 'vitest';
import { falseAlarmCells } from '../../../bench/replicate/forward/caveats.ts';
import { neededCells } from '../../../bench/replicate/forward/needed.ts';
import { misses } from '../../../bench/replicate/table.ts';

test('on honest use, no caveat is given in more than 5% of runs, at any round', () => {
  const cells = [...falseAlarmCells(0.2)];
  expect(cells.length).toBeGreaterThan(0);
  const mostByChance = 3 * Math.sqrt((0.05 * 0.95) / 200);
  expect(cells.filter(({ ours, tolerance }) => ours > tolerance + mostByChance)).toEqual([]);
});

test('the rounds that are said to be needed give an even chance in simulated tests, open-ended and planned', () => {
  const cells = [...neededCells(0.15)];
  expect(cells).toHaveLength(12);
  expect(cells.filter(misses)).toEqual([]);
});
