import type { Resamples } from '../resampling/stationary.ts';

/** The sums of one gridded column, in its units. */
export interface ColumnSums {
  /** S, over the sample. */
  sample: number;
  /** S*ᵢ, over each of the B resamples. */
  resampled: Float64Array;
}

/** Sums a batch of gridded columns. The sums are exact, so any kernel, adding in any order, gives the same bits. */
export type SumKernel = (columns: readonly Float64Array[]) => ColumnSums[];

/**
 * With running totals, a block's sum is one subtraction whatever its length. The totals go round the sample
 * twice, so a block that wraps needs no special case; they reach at most 2^53, which is still exact.
 */
export function createSumKernel(resamples: Resamples): SumKernel {
  const { n } = resamples;
  const totals = new Float64Array(furthestEnd(resamples) + 1);
  return (columns) =>
    columns.map((column) => {
      accumulate(column, totals);
      for (let t = n + 1; t < totals.length; t++) totals[t] = totals[n] + totals[t - n];
      return { sample: totals[n], resampled: sumBlocks(totals, resamples) };
    });
}

/** The second lap need only go as far as some block does. */
function furthestEnd({ n, blocks }: Resamples): number {
  let furthest = n;
  for (let at = 0; at < blocks.length; at += 2) furthest = Math.max(furthest, blocks[at] + blocks[at + 1]);
  return furthest;
}

function accumulate(column: Float64Array, totals: Float64Array): void {
  let total = 0;
  for (let t = 0; t < column.length; t++) {
    total += column[t];
    totals[t + 1] = total;
  }
}

function sumBlocks(totals: Float64Array, { B, blocks, offsets }: Resamples): Float64Array {
  const sums = new Float64Array(B);
  for (let i = 0; i < B; i++) {
    const end = 2 * offsets[i + 1];
    let sum = 0;
    for (let at = 2 * offsets[i]; at < end; at += 2) {
      const start = blocks[at];
      // Subtract first: the running sum plus a total could pass 2^53.
      sum += totals[start + blocks[at + 1]] - totals[start];
    }
    sums[i] = sum;
  }
  return sums;
}
