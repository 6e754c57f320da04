import { gridSum } from './grid.ts';
import type { Sums } from './sum-kernel.ts';

/** A variance below this share of the second moment is rounding error. */
const VARIANCE_FLOOR = 1e-9;

export interface Moments {
  mean: number;
  meanSquare: number;
  variance: number;
}

export interface ResampledMoments {
  sample: Moments;
  resampled(i: number): Moments;
}

function momentsOf(mean: number, meanSquare: number): Moments {
  return { mean, meanSquare, variance: meanSquare - mean * mean };
}

export function varies({ variance, meanSquare }: Moments): boolean {
  return variance > VARIANCE_FLOOR * meanSquare;
}

export function sharpeRatio(moments: Moments): number {
  return varies(moments) ? moments.mean / Math.sqrt(moments.variance) : 0;
}

export function writeSquares(column: Float64Array, squares: Float64Array): void {
  for (let t = 0; t < column.length; t++) squares[t] = column[t] * column[t];
}

/** From the exact sums of a column of n values and of its squares. */
export function resampledMoments([column, squares]: readonly Sums[], n: number): ResampledMoments {
  const of = (sum: number, sumOfSquares: number) =>
    momentsOf((sum * column.unit) / n, (sumOfSquares * squares.unit) / n);
  return {
    sample: of(column.sample, squares.sample),
    resampled: (i) => of(column.resampled[i], squares.resampled[i]),
  };
}

/** The same bits as `resampledMoments` gives for the sample, without resampling. */
export function sampleMoments(column: Float64Array, squares: Float64Array): Moments {
  return momentsOf(gridSum(column) / column.length, gridSum(squares) / column.length);
}
