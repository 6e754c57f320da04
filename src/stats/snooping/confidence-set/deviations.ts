import type { Resamples } from '../../resampling/stationary.ts';
import { flooredDeviation } from '../scoring/calibration.ts';
import { resampledMoments } from '../sums/moments.ts';
import type { SumKernel } from '../sums/sum-kernel.ts';

// The standard deviation of a column f less another, `centre`. Both have a mean of 0 over the sample.

export interface Deviations {
  sample: number;
  /** In each resample, and no less than half the sample's. */
  floored: Float64Array;
}

export function sampleDeviation(f: Float64Array, centre: Float64Array): number {
  let squares = 0;
  for (let t = 0; t < f.length; t++) {
    const x = f[t] - centre[t];
    squares += x * x;
  }
  return Math.sqrt(squares / f.length);
}

/** In resample i alone, period by period. */
export function resampleVariance(
  f: Float64Array,
  centre: Float64Array,
  { resamples: { n, blocks, offsets }, i }: { resamples: Resamples; i: number },
): number {
  let sum = 0;
  let squares = 0;
  for (let block = offsets[i]; block < offsets[i + 1]; block++) {
    for (let t = blocks[2 * block], left = blocks[2 * block + 1]; left > 0; left--) {
      const x = f[t] - centre[t];
      sum += x;
      squares += x * x;
      if (++t === n) t = 0;
    }
  }
  return squares / n - (sum / n) * (sum / n);
}

/** The relative error of `deviationsFrom` is less than this, even if one period holds all the variance. */
export function gridError(n: number): number {
  return 1e-7 + n * n * 2 ** -46;
}

/** In every resample at once, by the kernel. */
export function* deviationsFrom(
  centre: Float64Array,
  columns: readonly Float64Array[],
  kernel: SumKernel,
): Generator<Deviations> {
  const n = centre.length;
  const perTile = Math.floor(kernel.columns.length / 2);
  for (let first = 0; first < columns.length; first += perTile) {
    const samples = columns.slice(first, first + perTile).map((f, k) => {
      const sample = sampleDeviation(f, centre);
      // In units of the deviation, because the grid takes very small squares for zeros.
      const scale = sample > 0 ? 1 / sample : 0;
      const values = kernel.columns[k];
      for (let t = 0; t < n; t++) values[t] = (f[t] - centre[t]) * scale;
      return sample;
    });
    const sums = kernel.sumWithSquares(samples.length);
    for (const [k, sample] of samples.entries()) {
      const { resampled } = resampledMoments(sums.slice(2 * k), n);
      const floored = new Float64Array(sums[0].resampled.length);
      for (let i = 0; i < floored.length; i++)
        floored[i] = sample * flooredDeviation(resampled(i).variance, 1);
      yield { sample, floored };
    }
  }
}
