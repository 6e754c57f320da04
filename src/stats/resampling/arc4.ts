import seedrandom from 'seedrandom';

const BUFFER_BYTES = 16_384;
/** More than any one number reads. A double's exponent runs out before this many leading zero bytes do. */
const MARGIN = 256;
/** A number whose first byte is at least this has its 53 bits in seven bytes. */
const FULL_FIRST_BYTE = 16;

interface State {
  box: Int32Array;
  i: number;
  j: number;
}

/**
 * Steps ARC4 `count` times. The bytes hold only until the next call: streams take turns with two arrays, since the loop is
 * three times as fast when the compiler knows them to be constant. A bundler would make variables of them at the top level.
 */
const generate = (() => {
  const box = new Int32Array(256);
  const output = new Uint8Array(BUFFER_BYTES);
  return (state: State, count: number): Uint8Array => {
    box.set(state.box);
    let i = (state.i + 1) & 255;
    let j = state.j & 255;
    let a = box[i];
    for (let k = 0; k < count; k++) {
      j = (j + a) & 255;
      const b = box[j];
      const next = (i + 1) & 255;
      // Read before the swap, so that the processor need not wait to learn whether the swap changes it.
      const ahead = box[next];
      box[i] = b;
      box[j] = a;
      output[k] = box[(a + b) & 255];
      if (next !== j) a = ahead;
      i = next;
    }
    state.box.set(box);
    state.i = (i - 1) & 255;
    state.j = j;
    return output.subarray(0, count);
  };
})();

/**
 * The numbers of seedrandom 3.0.5, to the bit. The library turns the seed into an ARC4 state; the bytes are made
 * here in bulk, so that a number that is only compared need not be put together.
 */
export class Arc4Stream {
  readonly #state: State;
  readonly #bytes = new Uint8Array(BUFFER_BYTES);
  #at = BUFFER_BYTES;

  constructor(seed: string) {
    const { i, j, S } = seedrandom(seed, { state: true }).state();
    this.#state = { box: Int32Array.from(S), i, j };
  }

  #refill(): void {
    this.#bytes.copyWithin(0, this.#at);
    this.#bytes.set(generate(this.#state, this.#at), BUFFER_BYTES - this.#at);
    this.#at = 0;
  }

  /** Bytes are the digits of a fraction in base 256, cut off after 53 significant bits. */
  next(): number {
    if (this.#at > BUFFER_BYTES - MARGIN) this.#refill();
    const bytes = this.#bytes;
    let at = this.#at;
    let scale = 2 ** -56;
    for (; bytes[at] === 0; at++) scale /= 256;
    const first = bytes[at];
    const high = (first << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    const low = (bytes[at + 3] << 24) | (bytes[at + 4] << 16) | (bytes[at + 5] << 8) | bytes[at + 6];
    const spareBits = 48 + (32 - Math.clz32(first)) - 53;
    if (first >= FULL_FIRST_BYTE) {
      this.#at = at + 7;
      return (high * 2 ** 32 + ((low & (-1 << spareBits)) >>> 0)) * scale;
    }
    this.#at = at + 8;
    const last = bytes[at + 7] & (-1 << (spareBits + 8));
    return (high * 2 ** 32 + (low >>> 0) + last / 256) * scale;
  }

  countUntilBelow(q: number, most: number): number {
    const bytes = this.#bytes;
    const surelyNotBelow = Math.max(FULL_FIRST_BYTE, Math.ceil(256 * q)) | 0;
    let at = this.#at;
    for (let count = 0; count < most; count++) {
      if (at <= BUFFER_BYTES - MARGIN && bytes[at] >= surelyNotBelow) at += 7;
      else {
        this.#at = at;
        if (this.next() < q) return count;
        at = this.#at;
      }
    }
    this.#at = at;
    return most;
  }
}
