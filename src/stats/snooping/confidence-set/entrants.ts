import type { Resamples } from '../../resampling/stationary.ts';
import { type Contender, studentizeBeyondRounding } from './contenders.ts';
import { type Deviations, gridError, sampleDeviation } from './deviations.ts';
import { shortfallsOf } from './max.ts';
import type { Average, Reference, Standing } from './reference.ts';

/** What a round is played from. The reference only spares work: the outcome is the same with any. */
export interface Table {
  survivors: readonly Contender[];
  average: Average;
  reference: Reference;
  /** The deviations of the average less the reference's. */
  drift: Deviations;
  resamples: Resamples;
  c: number;
  /** The most exceedances of any earlier round. A p-value never falls, so fewer need not be counted exactly. */
  record: number;
  /** Counts one pass over the periods, and says whether there was budget for it. */
  affordPass(): boolean;
}

/** One survivor in one round. */
export interface Entrant {
  survivor: Contender;
  standing: Standing;
  /** The least and the most that its t can be. */
  low: number;
  high: number;
  /** Its true t and deviation, once they have been needed. */
  exact?: { t: number; error: number };
  shortfall: number;
  rounding: number;
}

export function entrantsOf({ survivors, reference, drift, resamples }: Table): Entrant[] {
  const shortfalls = shortfallsOf(survivors);
  const roundingOfAverage = survivors.reduce((sum, { rounding }) => sum + rounding, 0) / survivors.length;
  const slack = gridError(resamples.n);
  return survivors.map((survivor, k) => {
    const standing = reference.standings.get(survivor) as Standing;
    const shortfall = shortfalls[k];
    const rounding = survivor.rounding + roundingOfAverage;
    const margin = drift.sample + slack * (standing.sample + drift.sample);
    const mayBeConstant = standing.sample - margin <= rounding;
    const low = mayBeConstant ? -Infinity : shortfall / (standing.sample + Math.sign(shortfall) * margin);
    const high = mayBeConstant ? Infinity : shortfall / (standing.sample - Math.sign(shortfall) * margin);
    return { survivor, standing, low, high, exact: undefined, shortfall, rounding };
  });
}

export function exactly(
  entrant: Entrant,
  { average, resamples: { n } }: Table,
): { t: number; error: number } {
  const { survivor, shortfall, rounding } = entrant;
  entrant.exact ??= studentizeBeyondRounding(shortfall, {
    deviation: sampleDeviation(survivor.f, average.f),
    rounding,
    n,
  });
  return entrant.exact;
}
