import { expect, test } from 'vitest';
import { openEndedCells, plannedCells } from '../../../bench/replicate/forward/size.ts';
import { misses } from '../../../bench/replicate/table.ts';

test.each([
  ['open-ended', openEndedCells, 0.25],
  ['planned', plannedCells, 0.1],
])('on noise, the %s verdict finds skill as often as a separate simulation did', (_, cellsAt, effort) => {
  const cells = [...cellsAt(effort)];
  expect(cells).toHaveLength(18);
  expect(cells.filter(misses)).toEqual([]);
});
