import { readVarInt } from 'hyparquet/src/thrift.js';

/** The widest number that four bytes hold wherever in the first it starts. */
const WIDEST_IN_WORD = 25;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Fills `output` with numbers of `width` bits from Parquet's mix of repeated and bit-packed runs. */
export function readRuns(bytes: Uint8Array, width: number, output: Uint32Array): Uint32Array {
  if (!(width <= 32)) throw new Error('a page has indices of no possible width');
  if (width === 0) return output.fill(0);
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let done = 0; done < output.length; ) {
    const header = readVarInt(reader);
    const length = header >>> 1;
    const isPacked = header & 1;
    const end = Math.min(output.length, done + (isPacked ? 8 * length : length));
    if (isPacked) unpack(reader.view, reader.offset, width, output.subarray(done, end));
    else output.fill(bitsAt(reader.view, reader.offset, 0, width), done, end);
    reader.offset += isPacked ? length * width : Math.ceil(width / 8);
    done = end;
  }
  return output;
}

/** How the levels of a page without nulls are written. */
export function isRunOfOnes(bytes: Uint8Array, length: number): boolean {
  const reader = { view: viewOf(bytes), offset: 0 };
  return length > 0 && readVarInt(reader) === 2 * length && bytes[reader.offset] === 1;
}

function unpack(view: DataView, start: number, width: number, output: Uint32Array): void {
  const fitting = Math.floor((8 * (view.byteLength - start - 4)) / width);
  const quick = width > WIDEST_IN_WORD ? 0 : Math.min(output.length, fitting);
  const mask = (1 << width) - 1;
  let k = 0;
  for (let bit = 0; k < quick; k++, bit += width)
    output[k] = (view.getInt32(start + (bit >> 3), true) >>> (bit & 7)) & mask;
  for (; k < output.length; k++) output[k] = bitsAt(view, start + ((k * width) >> 3), (k * width) & 7, width);
}

/** Touches no byte that it does not need, so it serves at the end of a page. */
function bitsAt(view: DataView, byte: number, shift: number, width: number): number {
  let value = 0;
  for (let k = (shift + width - 1) >> 3; k >= 0; k--) value = 256 * value + view.getUint8(byte + k);
  return Math.floor(value / (1 << shift)) % 2 ** width;
}
