/** Below this many bytes, a loop beats a call. */
const SHORT = 32;

const damaged = () => new Error('a page does not decompress');

function littleEndian(bytes: Uint8Array, at: number, count: number): number {
  if (at + count > bytes.length) throw damaged();
  let value = 0;
  for (let k = count - 1; k >= 0; k--) value = 256 * value + bytes[at + k];
  return value;
}

/**
 * Fills `output` from a block of Snappy. Measured numbers hardly compress, so their blocks are mostly long
 * literals, which this copies whole where the libraries go byte by byte.
 */
export function unsnappy(input: Uint8Array, output: Uint8Array): Uint8Array {
  let from = 0;
  let to = 0;
  let declared = 0;
  do declared += (input[from] & 127) * 128 ** from;
  while (input[from++] > 127);
  if (from > input.length || declared !== output.length) throw damaged();

  while (from < input.length) {
    const tag = input[from++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const size = length - 60;
        length = littleEndian(input, from, size) + 1;
        from += size;
      }
      if (from + length > input.length || to + length > output.length) throw damaged();
      if (length < SHORT) for (let k = 0; k < length; k++) output[to + k] = input[from + k];
      else output.set(input.subarray(from, from + length), to);
      from += length;
    } else {
      const size = 1 << (kind - 1);
      let back = littleEndian(input, from, size);
      from += size;
      if (kind === 1) {
        length = ((tag >> 2) & 7) + 4;
        back += (tag >> 5) << 8;
      }
      if (back === 0 || back > to || to + length > output.length) throw damaged();
      for (let k = to; k < to + length; k++) output[k] = output[k - back];
    }
    to += length;
  }
  if (to !== output.length) throw damaged();
  return output;
}
