import type { TableOptions } from '../options.ts';

/** Columns of zeros in one piece of memory. A thousand pieces would each be cleared, and set off collections of garbage. */
export function allocateColumns(
  { rows, columns }: Record<'rows' | 'columns', number>,
  { allocate = (bytes) => new ArrayBuffer(bytes) }: Pick<TableOptions, 'allocate'>,
): Float64Array[] {
  const memory = allocate(8 * rows * columns);
  return Array.from({ length: columns }, (_, k) => new Float64Array(memory, 8 * rows * k, rows));
}
