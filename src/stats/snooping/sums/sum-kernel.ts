import type { Resamples } from '../../resampling/stationary.ts';
import { gridUnit } from './grid.ts';
import { loadKernel, ROW_BYTES, TILE } from './kernel.ts';
import { groupByPanel, PANEL } from './panels.ts';

export { TILE };

/** A column's exact sums, in units of its grid. */
export interface Sums {
  unit: number;
  /** S, over the sample. */
  sample: number;
  /** S*ᵢ, over each of the B resamples. */
  resampled: Float64Array;
}

/** Puts columns on their grids and sums them. The sums are exact, so any kernel, adding in any order, gives the same bits. */
export interface SumKernel {
  /** A tile of columns for the caller to fill. */
  columns: readonly Float64Array[];
  /** The sums of the first `count`. They are valid until the next call. */
  sum(count: number): Sums[];
  /** Those of each of the first `count` and then of its squares, for up to half of the tile. */
  sumWithSquares(count: number): Sums[];
}

/** With running totals, a block's sum is one subtraction whatever its length. kernel/sums.ts does that for 8 columns at once. */
export function createSumKernel(resamples: Resamples): SumKernel {
  const { n, B } = resamples;
  const { panels, pieces, writeTo } = groupByPanel(resamples);
  // An odd number of cache lines apart, so that the columns do not compete for the same ones.
  const stride = 64 * (Math.ceil(n / 8) | 1);
  const { kernel, memory, at } = loadKernel({
    totals: (PANEL + 1) * ROW_BYTES,
    perUnits: ROW_BYTES,
    columns: TILE * stride,
    sums: B * ROW_BYTES,
    pieces: 4 * pieces,
    ends: 4 * panels * B,
  });
  const ends = new Uint32Array(memory.buffer, at.ends, panels * B);
  writeTo(new Uint32Array(memory.buffer, at.pieces, pieces), ends);

  const doubles = (address: number, count: number) => new Float64Array(memory.buffer, address, count);
  const totals = doubles(at.totals, (PANEL + 1) * TILE);
  const [perUnits, sums] = [doubles(at.perUnits, TILE), doubles(at.sums, B * TILE)];
  const results = Array.from(
    { length: TILE },
    (): Sums => ({ unit: 1, sample: 0, resampled: new Float64Array(B) }),
  );
  const largestOf = (count: number) =>
    Array.from({ length: count }, (_, k) => kernel.largest(at.columns + k * stride, Math.ceil(n / 2)));

  /** `largest` has the largest magnitude in each lane that `accumulate` fills. */
  function sumLanes(largest: readonly number[], accumulate: typeof kernel.accumulate): Sums[] {
    const count = largest.length;
    perUnits.fill(0);
    for (let k = 0; k < count; k++) {
      const unit = gridUnit(largest[k], n);
      results[k].unit = unit ?? 1;
      results[k].sample = 0;
      perUnits[k] = unit ? 1 / unit : 0;
    }
    sums.fill(0);
    const addPanel = count <= 2 ? kernel.addPanelNarrow : kernel.addPanel;
    for (let panel = 0; panel < panels; panel++) {
      const periods = Math.min(PANEL, n - panel * PANEL);
      accumulate(at.columns + 8 * panel * PANEL, stride, periods, at.perUnits, Math.ceil(count / 2));
      for (let k = 0; k < count; k++) results[k].sample += totals[periods * TILE + k];
      addPanel(panel === 0 ? at.pieces : ends[panel * B - 1], at.ends + 4 * panel * B, at.sums, B);
    }
    return results.slice(0, count).map((result, k) => {
      for (let i = 0; i < B; i++) result.resampled[i] = sums[i * TILE + k];
      return result;
    });
  }

  return {
    columns: results.map((_, k) => doubles(at.columns + k * stride, n)),
    sum: (count) => sumLanes(largestOf(count), kernel.accumulate),
    sumWithSquares: (count) =>
      sumLanes(
        largestOf(count).flatMap((x) => [x, x * x]),
        kernel.accumulateWithSquares,
      ),
  };
}
