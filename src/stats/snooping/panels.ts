import type { Resamples } from '../resampling/stationary.ts';

/** The kernel keeps 12 bits of a block for its start within the panel, and 20 for its length. */
const START_BITS = 12;

/** Long enough for a resample to have over 100 blocks in each, and short enough to stay in the cache. */
export function panelLength({ n, B, blocks }: Resamples): number {
  const meanBlock = (n * B) / (blocks.length / 2);
  return Math.min(2 ** START_BITS, 2 ** Math.ceil(Math.log2(100 * meanBlock)));
}

/** The second lap of the running totals need only go as far as some block does. */
export function furthestEnd({ n, blocks }: Resamples): number {
  let furthest = n;
  for (let at = 0; at < blocks.length; at += 2) furthest = Math.max(furthest, blocks[at] + blocks[at + 1]);
  return furthest;
}

/**
 * In drawing order, blocks jump all over the sample. This regroups them by the panel of periods in which they
 * start, and within it by resample, so that one panel of running totals serves all B resamples while it is in the
 * cache. `ends` receives the address just past each group, given the address of `grouped`.
 */
export function groupByPanel(
  { B, blocks, offsets }: Resamples,
  length: number,
  grouped: Uint32Array,
  ends: Uint32Array,
): void {
  const shift = Math.log2(length);
  for (let i = 0; i < B; i++) {
    for (let block = offsets[i]; block < offsets[i + 1]; block++)
      ends[(blocks[2 * block] >>> shift) * B + i]++;
  }
  for (let group = 0, before = 0; group < ends.length; group++) {
    const count = ends[group];
    ends[group] = before;
    before += count;
  }
  for (let i = 0; i < B; i++) {
    for (let block = offsets[i]; block < offsets[i + 1]; block++) {
      const start = blocks[2 * block];
      grouped[ends[(start >>> shift) * B + i]++] =
        (blocks[2 * block + 1] << START_BITS) | (start & (length - 1));
    }
  }
  for (let group = 0; group < ends.length; group++) ends[group] = grouped.byteOffset + 4 * ends[group];
}
