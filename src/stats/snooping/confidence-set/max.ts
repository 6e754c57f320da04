import { type Candidate, type Round, spreadOfDifference, studentize, tieThreshold } from './rounds.ts';

const GROUP_SIZE = 48;

/** Some survivors, and the sum of their draws. */
interface Group {
  members: Candidate[];
  sum: Float64Array;
}

/**
 * The rounds of the max statistic: the largest t by which a survivor trails the survivors' average. Takes
 * candidates best first, and ends when all that remain share the best v.
 *
 * Subtracting a leaver from a running total would leave its rounding behind, enough to swamp the rest if it
 * was in the wrong units. So the draws are summed in groups, and only a leaver's group is summed afresh.
 */
export function* eliminateByMax(candidates: readonly Candidate[]): Generator<Round> {
  const [best] = candidates;
  const B = best.d.length;
  const toGroup = (members: Candidate[]): Group => ({
    members,
    sum: sumOf(
      members.map(({ d }) => d),
      B,
    ),
  });
  let groups = Array.from({ length: Math.ceil(candidates.length / GROUP_SIZE) }, (_, k) =>
    toGroup(candidates.slice(k * GROUP_SIZE, (k + 1) * GROUP_SIZE)),
  );
  let survivors = candidates;
  while (survivors.some(({ v }) => v < best.v)) {
    const total = sumOf(
      groups.map(({ sum }) => sum),
      B,
    );
    const round = playRound(
      survivors,
      total.map((sum) => sum / survivors.length),
    );
    yield round;
    const leavers = new Set(round.leavers);
    const stays = (candidate: Candidate): boolean => !leavers.has(candidate);
    groups = groups.map((group) =>
      group.members.every(stays) ? group : toGroup(group.members.filter(stays)),
    );
    survivors = survivors.filter(stays);
  }
}

function playRound(survivors: readonly Candidate[], averageDraws: Float64Array): Round {
  // Measured from the best, so that rounding cannot put the best below the average.
  const gaps = survivors.map(({ v }) => survivors[0].v - v);
  const averageGap = gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
  const spreads = survivors.map(({ d }) => spreadOfDifference(averageDraws, d));
  const t = gaps.map((gap, k) => studentize(gap - averageGap, spreads[k].error));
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
function keepBelow(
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

function sumOf(rows: readonly Float64Array[], B: number): Float64Array {
  const sum = new Float64Array(B);
  for (const row of rows) {
    for (let i = 0; i < B; i++) sum[i] += row[i];
  }
  return sum;
}
