import type { SumKernel } from '../sums/sum-kernel.ts';
import type { Contender } from './contenders.ts';
import { type Deviations, deviationsFrom } from './deviations.ts';

export const TAIL = 2;

/** The survivors' average column, and their average draws. */
export interface Average {
  f: Float64Array;
  d: Float64Array;
}

/** How one survivor stands against a reference average. */
export interface Standing extends Deviations {
  /** The least of the floored deviations. */
  least: number;
  /** The first of the tail's draws, or TAIL if there is none. Most rounds need no more. */
  highest: number;
  /** The few resamples in which it trails by TAIL of their deviations or more, and by how many, largest first. */
  tail: { resamples: number[]; draws: number[] };
}

/**
 * The average of an earlier round. A standard deviation obeys the triangle inequality, floored or not, so a survivor's
 * deviations from today's average lie within those from this one, ± those of the difference of the two averages.
 */
export interface Reference {
  average: Average;
  standings: Map<Contender, Standing>;
}

export function takeReference(
  survivors: readonly Contender[],
  average: Average,
  kernel: SumKernel,
): Reference {
  const standings = new Map<Contender, Standing>();
  const columns = survivors.map(({ f }) => f);
  for (const { sample, floored } of deviationsFrom(average.f, columns, kernel)) {
    const survivor = survivors[standings.size];
    const drawOf = (i: number) => (average.d[i] - survivor.d[i]) / floored[i];
    let least = Infinity;
    const tail: number[] = [];
    for (let i = 0; i < floored.length; i++) {
      if (drawOf(i) >= TAIL) tail.push(i);
      if (floored[i] < least) least = floored[i];
    }
    tail.sort((i, j) => drawOf(j) - drawOf(i));
    const draws = tail.map(drawOf);
    standings.set(survivor, {
      sample,
      floored,
      least,
      highest: draws[0] ?? TAIL,
      tail: { resamples: tail, draws },
    });
  }
  return { average, standings };
}
