import { InputError } from '../errors.ts';
import { quote } from '../wording.ts';
import type { Column } from './table.ts';

/**
 * A column of prices as simple returns. `rows` are the rows that count as
 * trading periods, oldest first, and `used` says which of them will be kept: only their prices need be positive.
 * With `spansGaps`, a return starts at the last price that is known, so that filling the gaps loses no move.
 */
export function returnsOf(
  column: Column,
  {
    rows,
    used,
    place,
    spansGaps,
  }: { rows: readonly number[]; used: ReadonlySet<number>; place(row: number): string; spansGaps: boolean },
): Column {
  const { name, values: prices } = column;
  const returns = new Float64Array(prices.length).fill(Number.NaN);
  let start = rows[0];
  for (let k = 1; k < rows.length; k++) {
    if (!spansGaps || !Number.isNaN(prices[rows[k - 1]])) start = rows[k - 1];
    if (!used.has(rows[k])) continue;
    const bad = [start, rows[k]].find((row) => prices[row] <= 0);
    if (bad !== undefined)
      throw new InputError(
        `Column ${quote(name)} holds ${prices[bad]} at ${place(bad)}, but a price must be positive.`,
      );
    returns[rows[k]] = prices[rows[k]] / prices[start] - 1;
  }
  return { ...column, values: returns };
}
