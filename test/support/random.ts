import seedrandom from 'seedrandom';
import { createStream, type Rng, type Uniform } from '../../src/stats/resampling/generators.ts';

/** A repeatable stream of uniform numbers on [0, 1). */
export function seededUniform(seed: string | number): () => number {
  return seedrandom(`test ${seed}.`);
}

/** A repeatable stream of standard normal numbers, by the Box-Muller transform. */
export function seededNormal(seed: string | number): () => number {
  const uniform = seededUniform(seed);
  return () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** The next n numbers of a stream. */
export function sample(n: number, draw: () => number): Float64Array {
  const values = new Float64Array(n);
  for (let t = 0; t < n; t++) values[t] = draw();
  return values;
}

export function createUniform(rng: Rng, seed: string | number): Uniform {
  const stream = createStream(rng, seed);
  return () => stream.next();
}
