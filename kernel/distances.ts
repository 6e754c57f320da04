// Distances between columns, in AssemblyScript. src/stats/snooping/confidence-set/distances.ts lays out the memory and drives it.

const ROW: usize = 64;

/** The sums of the squared differences, taken in order. */
export function squaredDistances(tile: usize, columns: usize, n: usize, count: usize, out: usize): void {
  inline.always(compare(tile, columns, n, count, out, true));
}

/** The largest differences, in absolute value. */
export function largestGaps(tile: usize, columns: usize, n: usize, count: usize, out: usize): void {
  inline.always(compare(tile, columns, n, count, out, false));
}

/**
 * Sets a tile, laid out as n rows, against each of `count` columns of n values, and writes a row for each. It takes
 * the columns in twos, which halves the reading of the tile, so there must be room for an even number.
 */
function compare(tile: usize, columns: usize, n: usize, count: usize, out: usize, squares: bool): void {
  const stride = 8 * n;
  for (let at = columns, last = out + ROW * count; out < last; out += 2 * ROW, at += stride) {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let row = tile, end = tile + ROW * n; row < end; row += ROW, at += 8) {
      const a = v128.load64_splat(at);
      const b = v128.load64_splat(at + stride);
      const x0 = v128.load(row, 0);
      const x1 = v128.load(row, 16);
      const x2 = v128.load(row, 32);
      const x3 = v128.load(row, 48);
      a0 = inline.always(include(a0, f64x2.sub(x0, a), squares));
      b0 = inline.always(include(b0, f64x2.sub(x0, b), squares));
      a1 = inline.always(include(a1, f64x2.sub(x1, a), squares));
      b1 = inline.always(include(b1, f64x2.sub(x1, b), squares));
      a2 = inline.always(include(a2, f64x2.sub(x2, a), squares));
      b2 = inline.always(include(b2, f64x2.sub(x2, b), squares));
      a3 = inline.always(include(a3, f64x2.sub(x3, a), squares));
      b3 = inline.always(include(b3, f64x2.sub(x3, b), squares));
    }
    v128.store(out, a0, 0);
    v128.store(out, a1, 16);
    v128.store(out, a2, 32);
    v128.store(out, a3, 48);
    v128.store(out, b0, 64);
    v128.store(out, b1, 80);
    v128.store(out, b2, 96);
    v128.store(out, b3, 112);
  }
}

function include(soFar: v128, difference: v128, squares: bool): v128 {
  return squares
    ? f64x2.add(soFar, f64x2.mul(difference, difference))
    : f64x2.pmax(f64x2.abs(difference), soFar);
}
