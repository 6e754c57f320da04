import { InputError } from '../errors.ts';
import { quote } from '../wording.ts';
import type { Frame } from './stages.ts';
import { type Column, getColumn } from './table.ts';

/**
 * The frame's columns, with a column of prices replaced by simple returns. `rows` are the rows that count as
 * trading periods, oldest first, and `used` says which of them will be kept: only their prices need be positive.
 */
export function withReturns(
  frame: Frame,
  name: string,
  { rows, used, place }: { rows: readonly number[]; used: ReadonlySet<number>; place(row: number): string },
): Column[] {
  const prices = getColumn(frame, name).values;
  const returns = new Float64Array(frame.rows).fill(Number.NaN);
  for (let k = 1; k < rows.length; k++) {
    if (!used.has(rows[k])) continue;
    const bad = [rows[k - 1], rows[k]].find((row) => prices[row] <= 0);
    if (bad !== undefined)
      throw new InputError(
        `Column ${quote(name)} holds ${prices[bad]} at ${place(bad)}, but a price must be positive.`,
      );
    returns[rows[k]] = prices[rows[k]] / prices[rows[k - 1]] - 1;
  }
  return frame.columns.map((column) => (column.name === name ? { ...column, values: returns } : column));
}
