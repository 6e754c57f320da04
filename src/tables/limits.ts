import { LimitError } from '../errors.ts';

/** Of a file on the user's own machine: the most that Node reads at once. A server takes less. */
export const MAX_BYTES: number = 2 ** 31 - 1;
export const MAX_COLUMNS = 250_000;
const MAX_ROWS = 5_000_000;
const MAX_CELLS = 2 ** 27;

export function checkSize(rows: number, columns: number): void {
  if (columns > MAX_COLUMNS) throw new LimitError(`A table may have at most ${MAX_COLUMNS} columns.`);
  if (rows > MAX_ROWS) throw new LimitError(`A table may have at most ${MAX_ROWS} rows.`);
  if (rows * columns > MAX_CELLS) throw new LimitError(`A table may have at most ${MAX_CELLS} cells.`);
}

const MAX_ABSENT_CELLS = 5_000_000;

/** A cell that a short row leaves out costs memory but no bytes, so the size of the file does not bound it. */
export function checkAbsentCells(count: number): void {
  if (count > MAX_ABSENT_CELLS) {
    throw new LimitError(`Short rows may leave out at most ${MAX_ABSENT_CELLS} cells in all.`);
  }
}

export function tooLarge(maxBytes: number, noun = 'file'): LimitError {
  return new LimitError(`Once decompressed, the ${noun} is larger than the limit of ${maxBytes} bytes.`);
}
