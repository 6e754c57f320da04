/** Whether every byte is −1, 0 or 1. It looks at four at a time. */
export function arePositions(values: Int8Array): boolean {
  const words = new DataView(values.buffer, values.byteOffset, values.length);
  const whole = values.length & ~3;
  let wrong = 0;
  for (let t = 0; t < whole; t += 4) {
    const word = words.getInt32(t, true);
    // A byte's top seven bits must agree, and where they are set, so must its lowest be.
    wrong |= ((word ^ (word >>> 1)) & 0x7e7e7e7e) | ((word >>> 1) & ~word & 0x01010101);
  }
  return wrong === 0 && values.subarray(whole).every((x) => Math.abs(x) <= 1);
}
