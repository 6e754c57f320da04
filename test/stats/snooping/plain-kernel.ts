import { snapToGrid } from '../../../src/stats/snooping/sums/grid.ts';

/** The twin of the WebAssembly kernel: a column at a time, with blocks in drawing order. */
export function createPlainKernel({ n, B, blocks, offsets }) {
  const columns = Array.from({ length: 6 }, () => new Float64Array(n));
  const totals = new Float64Array(2 * n + 1);
  const sumColumn = (column) => {
    const unit = snapToGrid(column);
    for (let t = 0; t < 2 * n; t++) totals[t + 1] = totals[t] + column[t % n];
    const resampled = new Float64Array(B);
    for (let i = 0; i < B; i++) {
      for (let at = 2 * offsets[i]; at < 2 * offsets[i + 1]; at += 2) {
        resampled[i] += totals[blocks[at] + blocks[at + 1]] - totals[blocks[at]];
      }
    }
    return { unit, sample: totals[n], resampled };
  };
  return {
    columns,
    sum: (count) => columns.slice(0, count).map(sumColumn),
    sumWithSquares: (count) =>
      columns
        .slice(0, count)
        .flatMap((column) => [column, column.map((x) => x * x)])
        .map(sumColumn),
  };
}
