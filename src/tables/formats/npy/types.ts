import { InputError } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import type { NpyHeader } from './header.ts';

/** Gives the numbers that a buffer holds in the machine's byte order. They last until the buffer is filled again. */
type Decode = (buffer: ArrayBuffer) => Float64Array;

const widened =
  (Type: new (buffer: ArrayBuffer) => ArrayLike<number>): Decode =>
  (buffer) =>
    new Float64Array(new Type(buffer));

const DECODERS = new Map<string, Decode>([
  ['f8', (buffer) => new Float64Array(buffer)],
  ['f4', widened(Float32Array)],
  ['f2', (buffer) => widened(Uint16Array)(buffer).map(fromHalfPrecision)],
  ['i8', (buffer) => fromHalves(new Uint32Array(buffer), new Int32Array(buffer))],
  ['i4', widened(Int32Array)],
  ['i2', widened(Int16Array)],
  ['i1', widened(Int8Array)],
  ['u8', (buffer) => fromHalves(new Uint32Array(buffer), new Uint32Array(buffer))],
  ['u4', widened(Uint32Array)],
  ['u2', widened(Uint16Array)],
  ['u1', widened(Uint8Array)],
  ['b1', (buffer) => widened(Uint8Array)(buffer).map(Math.sign)],
]);

/** 64-bit integers, rounded once, as by way of BigInt but far sooner. */
function fromHalves(low: Uint32Array, high: Int32Array | Uint32Array): Float64Array {
  const values = new Float64Array(low.length / 2);
  for (let k = 0; k < values.length; k++) values[k] = high[2 * k + 1] * 2 ** 32 + low[2 * k];
  return values;
}

/** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. */
function fromHalfPrecision(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (1024 + fraction) * 2 ** (exponent - 25);
}

function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** How to read an array's values, each of `size` bytes. */
export function decoderFor({ type, littleEndian }: NpyHeader): { size: number; decode: Decode } {
  const decode = DECODERS.get(type);
  if (!decode) {
    throw new InputError(
      `The .npy array has type ${quote(type)}, not real numbers. Save it with astype(float).`,
    );
  }
  const size = Number(type[1]);
  return {
    size,
    decode(buffer) {
      if (!littleEndian) swapBytes(new Uint8Array(buffer), size);
      return decode(buffer);
    },
  };
}
