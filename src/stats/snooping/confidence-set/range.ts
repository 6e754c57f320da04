import { countExceedances } from '../p-values.ts';
import type { Candidate } from './candidates.ts';
import { type Round, spreadOfDifference, studentize, tieThreshold } from './rounds.ts';

/** A pair's largest studentized draw is kept in two bytes, in steps of 1/64. The last step stands for all beyond. */
const PEAK_STEPS = 64;
const LAST_STEP = 0xffff;

export const pairIndex = (a: number, b: number): number =>
  a > b ? (a * (a - 1)) / 2 + b : (b * (b - 1)) / 2 + a;

/** How two candidates, given by their positions, are set against each other. */
export interface PairMeasure {
  /**
   * The t by which a candidate trails an earlier one, what it was divided by, and the largest difference of their
   * draws. It is asked once for each pair, candidate after candidate.
   */
  compare(index: number, rival: number): { t: number; error: number; peak: number };
  /** The same error again. */
  error(a: number, b: number): number;
  /** The least t that ties with this one. */
  leastTie(t: number): number;
  /** The factor by which draws are widened. */
  widening: number;
}

function byBootstrapError(candidates: readonly Candidate[]): PairMeasure {
  return {
    compare(index, rival) {
      const { error, peak } = spreadOfDifference(candidates[rival].d, candidates[index].d);
      return { t: studentize(candidates[rival].v - candidates[index].v, error), error, peak };
    },
    error: (a, b) => spreadOfDifference(candidates[a].d, candidates[b].d).error,
    leastTie: (t) => t,
    widening: 1,
  };
}

/**
 * The rounds of the range statistic: the largest t by which one survivor trails another. Takes candidates
 * best first.
 *
 * The order of leaving depends on the sample's t alone. Once it is known, the rounds are played backwards:
 * the set then only grows, so each pair enters the bootstrap maxima once.
 */
export function eliminateByRange(
  candidates: readonly Candidate[],
  pairs: PairMeasure = byBootstrapError(candidates),
): Round[] {
  const { exits, peaks } = comparePairs(candidates.length, pairs);
  const maxima = new Float64Array(candidates[0].d.length);
  const survivors: number[] = [];
  const rounds: Round[] = [];
  for (const [statistic, leavers] of lastToLeaveFirst(exits)) {
    const threshold = tieThreshold(statistic) / pairs.widening;
    for (const leaver of leavers) {
      // Thresholds only rise from here, so a draw below this one, or below all the maxima, will never count.
      const floor = Math.min(LAST_STEP, PEAK_STEPS * Math.max(threshold, leastOf(maxima)));
      for (const survivor of survivors) {
        if (peaks[pairIndex(leaver, survivor)] < floor) continue;
        raiseByPair(maxima, [candidates[leaver].d, candidates[survivor].d], pairs.error(leaver, survivor));
      }
      survivors.push(leaver);
    }
    rounds.push({
      leavers: leavers.map((k) => candidates[k]),
      exceedances: countExceedances(maxima, threshold),
    });
  }
  return rounds.reverse();
}

/**
 * `exits` holds the statistic of the round in which each candidate leaves. That statistic falls from round to
 * round, so a better rival is still there when it reaches their pair's t exactly if the rival's own exit is no
 * higher than that t. A candidate leaves at the largest such t.
 *
 * `peaks` holds each pair's largest studentized draw, rounded up.
 */
function comparePairs(count: number, pairs: PairMeasure): { exits: Float64Array; peaks: Uint16Array } {
  const exits = new Float64Array(count);
  const peaks = new Uint16Array((count * (count - 1)) / 2);
  for (let index = 0; index < count; index++) {
    for (let rival = 0; rival < index; rival++) {
      const { t, error, peak } = pairs.compare(index, rival);
      if (t >= pairs.leastTie(exits[rival])) exits[index] = Math.max(exits[index], t, exits[rival]);
      if (error > 0)
        peaks[pairIndex(index, rival)] = Math.min(LAST_STEP, Math.ceil(PEAK_STEPS * (peak / error)));
    }
  }
  return { exits, peaks };
}

/** Those that share the best v come first, with a statistic of 0, which every draw reaches. */
function lastToLeaveFirst(exits: Float64Array): [number, number[]][] {
  const groups = new Map<number, number[]>();
  for (const [index, statistic] of exits.entries()) {
    const group = groups.get(statistic) ?? [];
    group.push(index);
    groups.set(statistic, group);
  }
  return [...groups].sort(([a], [b]) => a - b);
}

function leastOf(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] < least) least = values[i];
  return least;
}

function raiseByPair(maxima: Float64Array, [a, b]: readonly Float64Array[], error: number): void {
  if (error === 0) return;
  for (let i = 0; i < maxima.length; i++) {
    const draw = Math.abs(a[i] - b[i]) / error;
    if (draw > maxima[i]) maxima[i] = draw;
  }
}
