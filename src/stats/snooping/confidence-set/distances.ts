import { loadKernel, ROW_BYTES, TILE } from '../sums/kernel.ts';

/**
 * Returns the distance between a column and an earlier one: the sum of their squared differences, or the largest gap.
 *
 * It works out a tile of columns against all before them at once, so ask for the columns in order. It takes differences
 * first: a Gram matrix would lose the distance between two close columns to cancellation.
 */
export function distancesBetween(
  columns: readonly Float64Array[],
  kind: 'squaredDistances' | 'largestGaps',
): (column: number, earlier: number) => number {
  const [count, n] = [columns.length, columns[0].length];
  const even = count + (count % 2);
  const { kernel, memory, at } = loadKernel({
    tile: n * ROW_BYTES,
    columns: 8 * n * even,
    results: ROW_BYTES * even,
  });
  const tile = new Float64Array(memory.buffer, at.tile, n * TILE);
  const results = new Float64Array(memory.buffer, at.results, TILE * count);
  for (const [k, column] of columns.entries())
    new Float64Array(memory.buffer, at.columns + 8 * n * k, n).set(column);

  let first = -1;
  function moveTile(to: number): void {
    first = to;
    for (const [lane, column] of columns.slice(first, first + TILE).entries()) {
      for (let t = 0; t < n; t++) tile[t * TILE + lane] = column[t];
    }
    kernel[kind](at.tile, at.columns, n, Math.min(count, first + TILE), at.results);
  }
  return (column, earlier) => {
    const lane = column % TILE;
    if (column - lane !== first) moveTile(column - lane);
    return results[earlier * TILE + lane];
  };
}
