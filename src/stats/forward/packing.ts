/** Arrays of numbers as one, each after its length. */
export function packArrays(arrays: readonly ArrayLike<number>[]): Float64Array {
  const packed = new Float64Array(arrays.reduce((size, array) => size + 1 + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    packed[at++] = array.length;
    packed.set(array, at);
    at += array.length;
  }
  return packed;
}

/** The arrays are views of `packed`. */
export function unpackArrays(packed: Float64Array): Float64Array[] {
  const arrays: Float64Array[] = [];
  for (let at = 0; at < packed.length; ) {
    const length = packed[at++];
    if (!Number.isInteger(length) || length < 0 || at + length > packed.length)
      throw new Error('The stored scores of a forward test are damaged.');
    arrays.push(packed.subarray(at, at + length));
    at += length;
  }
  return arrays;
}
