import seedrandom from 'seedrandom';

// Marsaglia and Tsang's (2000) ziggurat: 128 layers of equal area under the normal density.
const LAYERS = 128;
const TAIL = 3.442619855899;
const AREA = 9.91256303526217e-3;
const density = (x: number) => Math.exp(-0.5 * x * x);
const EDGES = new Float64Array(LAYERS + 1);
EDGES[0] = AREA / density(TAIL);
EDGES[1] = TAIL;
for (let i = 2; i < LAYERS; i++)
  EDGES[i] = Math.sqrt(-2 * Math.log(AREA / EDGES[i - 1] + density(EDGES[i - 1])));

/**
 * Seeded numbers for simulations, which need tens of millions a second: xoshiro128** (Blackman and Vigna 2021).
 * Recorded tests are rerun, so the streams must never change.
 */
export class Random {
  readonly #state: Int32Array;

  constructor(seed: string | number) {
    const seeder = seedrandom(`simulation ${seed}.`);
    this.#state = Int32Array.from({ length: 4 }, () => seeder.int32());
  }

  #next(): number {
    const s = this.#state;
    const scaled = Math.imul(s[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return result;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return ((this.#next() >>> 0) + 0.5) / 2 ** 32;
  }

  normal(): number {
    for (;;) {
      // The low 7 bits pick the layer, and the other 25 a signed position in it.
      const bits = this.#next();
      const layer = bits & (LAYERS - 1);
      const x = (((bits >> 7) + 0.5) / 2 ** 24) * EDGES[layer];
      if (Math.abs(x) < EDGES[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.#tail();
      const low = density(EDGES[layer]);
      if (low + this.uniform() * (density(EDGES[layer + 1]) - low) < density(x)) return x;
    }
  }

  #tail(): number {
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL;
      if (-2 * Math.log(this.uniform()) > excess * excess) return TAIL + excess;
    }
  }

  normals(n: number): Float64Array {
    const values = new Float64Array(n);
    for (let t = 0; t < n; t++) values[t] = this.normal();
    return values;
  }
}
