import { InputError } from '../../../errors.ts';
import { allocateColumns } from '../../cells/store.ts';
import { locateColumns, namesByPosition } from '../../layout/names.ts';
import { checkSize } from '../../limits.ts';
import type { TableOptions } from '../../options.ts';
import type { Source } from '../../source.ts';
import type { Frame } from '../../stages.ts';
import type { Column } from '../../table.ts';
import { type NpyHeader, readNpyHeader } from './header.ts';
import { decoderFor } from './types.ts';

/** The file is read in stretches that stay in the cache while their values go to their columns. */
const VALUES_AT_ONCE = 2 ** 16;
const FEWEST_ROWS_AT_ONCE = 8;

/** A NumPy array: one row a period, one column a model. */
export function npyFrame(source: Source, options: TableOptions): Frame {
  const header = readNpyHeader(source);
  const readColumns = columnReader(source, header, options);
  options.onRows?.(header.rows);
  const names = namesByPosition(header.columns);
  const { periodColumn = 'none' } = options;
  const [period] = periodColumn === 'none' ? [] : locateColumns(names, [periodColumn]);
  const listed = options.columns?.length
    ? locateColumns(names, [...new Set(options.columns)])
    : [...names.keys()];
  const chosen = listed.filter((column) => column !== period);
  if (chosen.length === 0) throw new InputError('The .npy array has no column of numbers to read.');
  return {
    rows: header.rows,
    columns: readColumns(chosen).map((values, k): Column => ({ name: names[chosen[k]], values })),
    labels: period === undefined ? undefined : [...readColumns([period])[0]],
    place: (row) => `row ${row + 1}`,
    facts: { format: 'npy', ...(period !== undefined && { periodColumn }) },
  };
}

function columnReader(
  source: Source,
  header: NpyHeader,
  options: TableOptions,
): (wanted: readonly number[]) => Float64Array[] {
  const { rows, columns, columnMajor, dataStart } = header;
  const { size, decode } = decoderFor(header);
  checkSize(rows, columns);
  if (source.size - dataStart !== rows * columns * size) {
    throw new InputError(
      `A .npy array of ${rows} by ${columns} takes ${rows * columns * size} bytes, but the file holds ` +
        `${source.size - dataStart}. It is cut short, or holds more than one array.`,
    );
  }
  const step = columnMajor ? 1 : columns;
  const rowsAtOnce = Math.max(FEWEST_ROWS_AT_ONCE, Math.floor(VALUES_AT_ONCE / step));
  let stretch = new Uint8Array();
  function valuesAt(first: number, count: number): Float64Array {
    if (stretch.length !== count * size) stretch = new Uint8Array(count * size);
    source.read(stretch, dataStart + first * size);
    return decode(stretch.buffer);
  }
  return (wanted) => {
    const read = allocateColumns({ rows, columns: wanted.length }, options);
    for (let first = 0; first < rows; first += rowsAtOnce) {
      const count = Math.min(rowsAtOnce, rows - first);
      const band = columnMajor ? undefined : valuesAt(first * columns, count * columns);
      for (let k = 0; k < wanted.length; k++) {
        const column = wanted[k];
        const from = band ?? valuesAt(column * rows + first, count);
        const row = copyValues(from, band ? column : 0, step, read[k], first);
        if (row >= 0)
          throw new InputError(`The value at row ${row + 1}, column "model_${column + 1}", is infinite.`);
      }
    }
    return read;
  };
}

/** Copies every `step`-th value from `start` on into the rows from `first` on. Gives the row of an infinite value, or −1. */
function copyValues(
  from: Float64Array,
  start: number,
  step: number,
  column: Float64Array,
  first: number,
): number {
  for (let at = start, row = first; at < from.length; at += step, row++) {
    const value = from[at];
    if (Math.abs(value) === Infinity) return row;
    column[row] = value;
  }
  return -1;
}
