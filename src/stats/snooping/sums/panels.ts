import type { Resamples } from '../../resampling/stationary.ts';
import { ROW_BYTES } from './kernel.ts';

// In drawing order, blocks jump all over the sample. So they are cut into pieces at the edges of panels of periods, and
// grouped by panel and then by resample. One panel of running totals then serves all B resamples while it is in the cache.

const PANEL_BITS = 9;
/** Its rows fill 32 KB, which the first-level cache holds and 16 bits address. */
export const PANEL: number = 1 << PANEL_BITS;

/** Moves a group's cursor on for each of its pieces, and writes the piece there if there is anywhere to write. */
function cut({ n, B, blocks, offsets }: Resamples, cursors: Uint32Array, pieces?: Uint32Array): void {
  for (let i = 0; i < B; i++) {
    for (let at = 2 * offsets[i], last = 2 * offsets[i + 1]; at < last; at += 2) {
      for (let start = blocks[at], left = blocks[at + 1]; left > 0; ) {
        const first = start & (PANEL - 1);
        const taken = Math.min(left, PANEL - first, n - start);
        const place = cursors[(start >>> PANEL_BITS) * B + i]++;
        if (pieces) pieces[place] = (ROW_BYTES * first) | ((ROW_BYTES * (first + taken)) << 16);
        left -= taken;
        start = start + taken === n ? 0 : start + taken;
      }
    }
  }
}

export interface Panels {
  panels: number;
  pieces: number;
  /** Writes the pieces, and for each group the address just past its last. */
  writeTo(pieces: Uint32Array, ends: Uint32Array): void;
}

export function groupByPanel(resamples: Resamples): Panels {
  const panels = Math.ceil(resamples.n / PANEL);
  const counts = new Uint32Array(panels * resamples.B);
  cut(resamples, counts);
  return {
    panels,
    pieces: counts.reduce((sum, count) => sum + count, 0),
    writeTo(pieces, ends) {
      for (let group = 1; group < ends.length; group++) ends[group] = ends[group - 1] + counts[group - 1];
      cut(resamples, ends, pieces);
      for (let group = 0; group < ends.length; group++) ends[group] = pieces.byteOffset + 4 * ends[group];
    },
  };
}
