import type { Candidate } from './candidates.ts';
import { type Round, spreadOfDifference, studentize, tieThreshold } from './rounds.ts';
import { survivorsAverage } from './survivors-average.ts';

/**
 * The rounds of the max statistic: the largest t by which a survivor trails the survivors' average. Takes
 * candidates best first, and ends when all that remain share the best v.
 */
export function* eliminateByMax<C extends Candidate>(
  candidates: readonly C[],
  play: (survivors: readonly C[], averageDraws: Float64Array) => Round = playRound,
): Generator<Round> {
  const [best] = candidates;
  const averageDraws = survivorsAverage(candidates, ({ d }) => d);
  let survivors = candidates;
  while (survivors.some(({ v }) => v < best.v)) {
    const round = play(survivors, averageDraws(survivors));
    yield round;
    const leavers = new Set(round.leavers);
    survivors = survivors.filter((candidate) => !leavers.has(candidate));
  }
}

/** How far each survivor's v is below their average. */
export function shortfallsOf(survivors: readonly Candidate[]): number[] {
  // Measured from the best, so that rounding cannot put the best below the average.
  const gaps = survivors.map(({ v }) => survivors[0].v - v);
  const averageGap = gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
  return gaps.map((gap) => gap - averageGap);
}

function playRound(survivors: readonly Candidate[], averageDraws: Float64Array): Round {
  const spreads = survivors.map(({ d }) => spreadOfDifference(averageDraws, d));
  const t = shortfallsOf(survivors).map((shortfall, k) => studentize(shortfall, spreads[k].error));
  const statistic = Math.max(...t);

  // One survivor's draw is enough to settle a resample, so the list still to be checked shrinks.
  let open: Int32Array = new Int32Array(averageDraws.length).map((_, i) => i);
  for (const [k, { d }] of survivors.entries()) {
    const { error, peak } = spreads[k];
    const limit = tieThreshold(statistic) * error;
    if (error > 0 && peak >= limit) open = keepBelow(limit, open, { averageDraws, d });
  }
  return {
    leavers: survivors.filter((_, k) => t[k] === statistic),
    exceedances: averageDraws.length - open.length,
  };
}

/** Narrows `resamples`, in place, to those in which `d` trails the average by less than `limit`. */
export function keepBelow(
  limit: number,
  resamples: Int32Array,
  { averageDraws, d }: { averageDraws: Float64Array; d: Float64Array },
): Int32Array {
  let kept = 0;
  for (let k = 0; k < resamples.length; k++) {
    const i = resamples[k];
    if (averageDraws[i] - d[i] < limit) resamples[kept++] = i;
  }
  return kept === resamples.length ? resamples : resamples.subarray(0, kept);
}
