// The scoring kernel, in AssemblyScript. src/stats/snooping/sums/sum-kernel.ts lays out its memory and drives it.
//
// It works on a tile of 8 columns at once. A row holds one double for each, as 4 vectors of 2, and is one cache line.
// Wider is slower: V8 issues all of a block's loads before its additions, and 16 of them overflow the registers.

const ROW: usize = 64;

/** The largest magnitude among `pairs` pairs of doubles. */
export function largest(column: usize, pairs: usize): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  // Columns are padded with zeros to a multiple of four.
  for (let at = column, end = column + 16 * pairs; at < end; at += 32) {
    even = f64x2.pmax(even, f64x2.abs(v128.load(at)));
    odd = f64x2.pmax(odd, f64x2.abs(v128.load(at, 16)));
  }
  const both = f64x2.pmax(even, odd);
  return max(f64x2.extract_lane(both, 0), f64x2.extract_lane(both, 1));
}

/**
 * Puts one panel of the columns on their grids, and writes its running totals as rows, from address 0: row t holds
 * the sums of the panel's first t values.
 */
export function accumulate(
  columns: usize,
  stride: usize,
  periods: usize,
  perUnits: usize,
  vectors: usize,
): void {
  for (let vector: usize = 0; vector < vectors; vector++) {
    const perUnit = v128.load(perUnits + 16 * vector);
    let row = 16 * vector;
    let total = f64x2.splat(0);
    for (let left = columns + 2 * vector * stride, end = left + 8 * periods; left < end; left += 8) {
      const values = v128.load64_lane(left + stride, v128.load64_zero(left), 1);
      total = f64x2.add(total, f64x2.nearest(f64x2.mul(values, perUnit)));
      row += ROW;
      v128.store(row, total);
    }
  }
}

/** The same for half as many columns, each beside its square, which comes from the same load. */
export function accumulateWithSquares(
  columns: usize,
  stride: usize,
  periods: usize,
  perUnits: usize,
  vectors: usize,
): void {
  for (let vector: usize = 0; vector < vectors; vector++) {
    const perUnit = v128.load(perUnits + 16 * vector);
    let row = 16 * vector;
    let total = f64x2.splat(0);
    for (let at = columns + vector * stride, end = at + 8 * periods; at < end; at += 8) {
      const twice = v128.load64_splat(at);
      const values = f64x2.mul(twice, v128.shuffle<f64>(f64x2.splat(1), twice, 0, 3));
      total = f64x2.add(total, f64x2.nearest(f64x2.mul(values, perUnit)));
      row += ROW;
      v128.store(row, total);
    }
  }
}

/**
 * Adds one panel's pieces of blocks to the B rows of sums. A piece is the 16-bit addresses of the rows at which it
 * starts and ends, and `ends` says where each resample's pieces end.
 */
export function addPanel(pieces: usize, ends: usize, sums: usize, B: usize): void {
  let at = pieces;
  for (let row = sums, last = sums + ROW * B; row < last; row += ROW, ends += 4) {
    let s0 = v128.load(row, 0);
    let s1 = v128.load(row, 16);
    let s2 = v128.load(row, 32);
    let s3 = v128.load(row, 48);
    for (const stop = load<usize>(ends); at < stop; at += 4) {
      const start = <usize>load<u16>(at);
      const end = <usize>load<u16>(at, 2);
      s0 = f64x2.add(s0, f64x2.sub(v128.load(end, 0), v128.load(start, 0)));
      s1 = f64x2.add(s1, f64x2.sub(v128.load(end, 16), v128.load(start, 16)));
      s2 = f64x2.add(s2, f64x2.sub(v128.load(end, 32), v128.load(start, 32)));
      s3 = f64x2.add(s3, f64x2.sub(v128.load(end, 48), v128.load(start, 48)));
    }
    v128.store(row, s0, 0);
    v128.store(row, s1, 16);
    v128.store(row, s2, 32);
    v128.store(row, s3, 48);
  }
}

/** addPanel for the first two columns alone, which is all that a single model needs. */
export function addPanelNarrow(pieces: usize, ends: usize, sums: usize, B: usize): void {
  let at = pieces;
  for (let row = sums, last = sums + ROW * B; row < last; row += ROW, ends += 4) {
    let sum = v128.load(row);
    for (const stop = load<usize>(ends); at < stop; at += 4) {
      sum = f64x2.add(sum, f64x2.sub(v128.load(<usize>load<u16>(at, 2)), v128.load(<usize>load<u16>(at))));
    }
    v128.store(row, sum);
  }
}

export { largestGaps, squaredDistances } from './distances';
