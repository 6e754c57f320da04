import { InputError } from '../../../errors.ts';
import { concat } from '../../../log/bytes.ts';
import { INPUT_TRAITS, type Input, type Series } from '../../../stats/snooping/study/inputs.ts';
import { TILE } from '../../../stats/snooping/sums/sum-kernel.ts';
import { bytesOf, doublesOf } from '../../blob.ts';
import { traitsOf, type Versioned } from '../../formats.ts';

/** The settings that decide how series are laid out. */
export interface Layout extends Versioned {
  input: Input;
  n: number;
  holdout?: number;
}

const CHUNK_BYTES = 8 * 2 ** 20;

/** Numbers are little-endian doubles, and positions signed integers, the earliest in the lowest bits. */
function bitsPerValue(layout: Layout): 2 | 8 | 64 {
  return INPUT_TRAITS[layout.input].values === 'positions' ? traitsOf(layout).bitsPerPosition : 64;
}

export function bytesPerSeries(layout: Layout): number {
  return Math.ceil((layout.n * bitsPerValue(layout)) / 8);
}

/** In memory a position always takes a byte. */
export function memoryPerSeries(layout: Layout): number {
  return layout.n * Math.ceil(bitsPerValue(layout) / 8);
}

/** A word times this has the low two bits of each of its bytes side by side in its top byte. */
const GATHER = (1 << 24) | (1 << 18) | (1 << 12) | (1 << 6);

function writeTwoBits(series: Series, bytes: Uint8Array): void {
  const positions = series instanceof Int8Array ? series : Int8Array.from(series);
  const words = new DataView(positions.buffer, positions.byteOffset, positions.length);
  const whole = positions.length >> 2;
  for (let k = 0; k < whole; k++)
    bytes[k] = Math.imul(words.getInt32(4 * k, true) & 0x03030303, GATHER) >>> 24;
  for (let t = 4 * whole; t < positions.length; t++) bytes[whole] |= (positions[t] & 3) << (2 * (t & 3));
}

/** Each byte's four positions, as the four bytes of one word. */
const WIDENED = new Int32Array(
  Int8Array.from({ length: 1024 }, (_, at) => ((at >> 2) << (30 - 2 * (at & 3))) >> 30).buffer,
);

function fromTwoBits(bytes: Uint8Array, n: number): Int8Array {
  const words = new Int32Array(bytes.length);
  for (let k = 0; k < bytes.length; k++) words[k] = WIDENED[bytes[k]];
  const positions = new Int8Array(words.buffer);
  if (positions.subarray(n).some((x) => x !== 0))
    throw new InputError(`a series has positions past its ${n} periods`);
  return positions.subarray(0, n);
}

export function seriesBytes(layout: Layout, series: Series): Uint8Array {
  return bitsPerValue(layout) === 2 ? packSeries(layout, [series]) : bytesOf(series);
}

/** Series one after another, each from the start of a byte. They follow `header`, if there is one. */
export function packSeries(
  layout: Layout,
  series: readonly Series[],
  header: Uint8Array = new Uint8Array(),
): Uint8Array {
  if (bitsPerValue(layout) !== 2) return concat([header, ...series.map(bytesOf)]);
  const sizeOf = (values: Series) => Math.ceil(values.length / 4);
  const bytes = new Uint8Array(series.reduce((sum, values) => sum + sizeOf(values), header.length));
  bytes.set(header);
  let next = header.length;
  for (const values of series) {
    writeTwoBits(values, bytes.subarray(next));
    next += sizeOf(values);
  }
  return bytes;
}

/** The values are not checked here. */
export function unpackSeries(layout: Layout, bytes: Uint8Array): Series[] {
  const size = bytesPerSeries(layout);
  const decode = {
    2: (own: Uint8Array) => fromTwoBits(own, layout.n),
    8: (own: Uint8Array) => new Int8Array(own.buffer, own.byteOffset, own.length),
    64: doublesOf,
  }[bitsPerValue(layout)];
  return Array.from({ length: Math.floor(bytes.length / size) }, (_, k) =>
    decode(bytes.subarray(k * size, (k + 1) * size)),
  );
}

/** A chunk is one blob and one task for a worker. Entries record its size, so this choice is no part of the format. */
export function inChunks<Item>(layout: Layout & { B: number }, models: readonly Item[]): Item[][] {
  const fitting = Math.floor(CHUNK_BYTES / Math.max(memoryPerSeries(layout), 8 * layout.B));
  const size = fitting < TILE ? Math.max(fitting, 1) : fitting - (fitting % TILE);
  return Array.from({ length: Math.ceil(models.length / size) }, (_, k) =>
    models.slice(k * size, (k + 1) * size),
  );
}
