/*
 * Floating-point sums depend on their order; sums of integers below 2^53 do not. So each column is rounded
 * to whole multiples of a power of two, chosen so that any n of them add up to at most 2^52. Every way of
 * summing then gives the same bits, on any machine.
 */

/** A column whose largest magnitude is below this counts as zeros, which keeps later squares from underflowing. */
const NEGLIGIBLE = 1e-100;

/** Doubles near 1.5·2^52 are one apart: adding and removing it rounds to an integer, ties to even, never to −0. */
const ROUNDER = 6755399441055744;

const EXPONENT_BIAS = 1023;
const bits = new DataView(new ArrayBuffer(8));

/** The unit for a column of n values (two or more) with this largest magnitude; undefined if it counts as zeros. */
export function gridUnit(largest: number, n: number): number | undefined {
  const lengthBits = 32 - Math.clz32(n - 1);
  return largest < NEGLIGIBLE ? undefined : powerOfTwo(exponentAbove(largest) + lengthBits - 52);
}

/** Replaces each of a column's values by a whole number of units, and returns the unit. */
export function snapToGrid(column: Float64Array): number {
  const unit = gridUnit(largestMagnitude(column), column.length);
  if (unit === undefined) {
    column.fill(0);
    return 1;
  }
  const perUnit = 1 / unit;
  for (let t = 0; t < column.length; t++) column[t] = column[t] * perUnit + ROUNDER - ROUNDER;
  return unit;
}

/** The exact sum of a column on its grid, in the column's own units. */
export function gridSum(column: Float64Array): number {
  const unit = gridUnit(largestMagnitude(column), column.length);
  if (unit === undefined) return 0;
  const perUnit = 1 / unit;
  let sum = 0;
  for (let t = 0; t < column.length; t++) sum += column[t] * perUnit + ROUNDER - ROUNDER;
  return sum * unit;
}

function largestMagnitude(column: Float64Array): number {
  let largest = 0;
  for (let t = 0; t < column.length; t++) {
    const magnitude = Math.abs(column[t]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

/** The e with 2^(e−1) ≤ value < 2^e. It is read from the bits because Math.log2 rounds near powers of two. */
function exponentAbove(value: number): number {
  bits.setFloat64(0, value);
  return (bits.getUint16(0) >>> 4) - EXPONENT_BIAS + 1;
}

/** Built from bits, because the language does not promise that `2 ** exponent` is exact. */
function powerOfTwo(exponent: number): number {
  bits.setFloat64(0, 0);
  bits.setUint16(0, (exponent + EXPONENT_BIAS) << 4);
  return bits.getFloat64(0);
}
