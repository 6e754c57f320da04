import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { count } from '../../wording.ts';
import { type Dataset, labelOf } from './dataset.ts';
import { type PanelOptions, rowsOfParts } from './panel.ts';

export const shiftSchema = z
  .int()
  .min(0)
  .max(1_000_000)
  .optional()
  .describe("Hold each row's position, or apply its forecast, this many periods later");

/** Moves the named columns `shift` rows later, within each series of a panel, and drops the rows that this uses up. */
export function shiftColumns(
  data: Dataset,
  names: readonly string[],
  { shift = 0, ...panel }: PanelOptions & { shift?: number },
): Dataset {
  if (shift === 0) return data;
  const origin = new Int32Array(data.rows).fill(-1);
  for (const rows of rowsOfParts(data, panel) ?? [[...origin.keys()]])
    for (let k = shift; k < rows.length; k++) origin[rows[k]] = rows[k - shift];
  const kept = [...origin.keys()].filter((row) => origin[row] >= 0);
  if (kept.length === 0) throw new InputError(`shift: moving ${count(shift, 'row')} leaves none to test.`);
  const moved = new Set(names);
  const keptBefore = (bound: number) => kept.findLastIndex((row) => row < bound) + 1;
  return {
    ...data,
    rows: kept.length,
    columns: data.columns.map((column) => ({
      ...column,
      values: Float64Array.from(kept, (row) => column.values[moved.has(column.name) ? origin[row] : row]),
    })),
    periods: kept.map((row) => labelOf(data, row)),
    place: (row) => `${data.place(kept[row])}, once shifted`,
    between(bounds) {
      const { start, end } = data.between(bounds);
      return { start: keptBefore(start), end: keptBefore(end) };
    },
  };
}
