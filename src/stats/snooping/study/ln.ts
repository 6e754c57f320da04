const LOWEST_MANTISSA = Math.SQRT1_2;
const RECIPROCALS = Float64Array.from([21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1], (k) => 1 / k);
const bits = new DataView(new ArrayBuffer(8));

/**
 * The natural logarithm of a positive normal double, good to about 5·10⁻¹⁶ relative. Platforms' own logarithms differ
 * in the last bit; this one uses only + − × ÷, in an order that is part of the stored format.
 */
export function ln(a: number): number {
  let m = a;
  let e = 0;
  // Gross returns nearly always lie in the range already.
  if (!(m >= LOWEST_MANTISSA && m < 2 * LOWEST_MANTISSA)) {
    bits.setFloat64(0, a);
    const top = bits.getUint16(0);
    bits.setUint16(0, (top & 0xf) | 0x3ff0);
    [m, e] = [bits.getFloat64(0), (top >>> 4) - 1023];
    if (m >= 2 * LOWEST_MANTISSA) [m, e] = [m / 2, e + 1];
  }
  // ln m = 2·(z + z³/3 + z⁵/5 + …)
  const z = (m - 1) / (m + 1);
  const square = z * z;
  let p = 1 / 23;
  for (let k = 0; k < RECIPROCALS.length; k++) p = p * square + RECIPROCALS[k];
  return e * Math.LN2 + 2 * z * p;
}
