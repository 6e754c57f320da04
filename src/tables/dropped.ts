import type { TableOptions } from './options.ts';
import type { Reading } from './reading.ts';
import type { Column } from './table.ts';

/**
 * The values that were thrown away with other columns' gaps. `wanted` are the rows in the range, oldest first. Nothing is
 * lost on a holiday, when every series lacks a value or earns 0, nor where the target has none, nor by a curve, whose
 * next return spans the row. Rows before the first that is kept, or after the last, only shorten the sample.
 */
export function droppedValues(
  columns: readonly Column[],
  { wanted, kept }: Record<'wanted' | 'kept', readonly number[]>,
  { dropMissing, levels, price, parts = {}, named }: TableOptions,
): Reading['dropped'] {
  if (!dropMissing || levels || !named) return undefined;
  const used = new Set(kept);
  const targets = columns.filter(({ name }) => name === price || name === parts.target);
  const rows = wanted
    .slice(wanted.indexOf(kept[0]), wanted.indexOf(kept[kept.length - 1]))
    .filter((row) => !used.has(row) && !targets.some(({ values }) => Number.isNaN(values[row])));
  const series = columns.filter(({ name }) => name !== parts.riskFree);
  const isLost = (value: number) => Math.abs(value) > 0;
  const costly = rows.filter((row) => series.some(({ values }) => isLost(values[row])));
  if (costly.length === 0) return undefined;
  return {
    gapsIn: columns
      .filter(({ values }) => costly.some((row) => Number.isNaN(values[row])))
      .map(({ name }) => name),
    lost: series
      .map(({ name, values }) => ({ name, cells: costly.filter((row) => isLost(values[row])).length }))
      .filter(({ cells }) => cells > 0),
  };
}
