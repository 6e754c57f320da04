import { countExceedances } from '../p-values.ts';
import { type Candidate, type Round, spreadOfDifference, studentize, tieThreshold } from './rounds.ts';

/** A pair's largest studentized draw is at most √B, so in steps of 1/64 it fits two bytes. */
const PEAK_STEPS = 64;

const pairIndex = (a: number, b: number): number => (a > b ? (a * (a - 1)) / 2 + b : (b * (b - 1)) / 2 + a);

/**
 * The rounds of the range statistic: the largest t by which one survivor trails another. Takes candidates
 * best first.
 *
 * The order of leaving depends on the sample's t alone. Once it is known, the rounds are played backwards:
 * the set then only grows, so each pair enters the bootstrap maxima once.
 */
export function eliminateByRange(candidates: readonly Candidate[]): Round[] {
  const { exits, peaks } = comparePairs(candidates);
  const maxima = new Float64Array(candidates[0].d.length);
  const survivors: number[] = [];
  const rounds: Round[] = [];
  for (const [statistic, leavers] of lastToLeaveFirst(exits)) {
    const threshold = tieThreshold(statistic);
    for (const leaver of leavers) {
      // Thresholds only rise from here, so a draw below this one, or below all the maxima, will never count.
      const leastMaximum = maxima.reduce((least, x) => Math.min(least, x));
      const floor = PEAK_STEPS * Math.max(threshold, leastMaximum);
      for (const survivor of survivors) {
        if (peaks[pairIndex(leaver, survivor)] < floor) continue;
        raiseByPair(maxima, candidates[leaver].d, candidates[survivor].d);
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
function comparePairs(candidates: readonly Candidate[]): { exits: Float64Array; peaks: Uint16Array } {
  const count = candidates.length;
  const exits = new Float64Array(count);
  const peaks = new Uint16Array((count * (count - 1)) / 2);
  for (const [index, { v, d }] of candidates.entries()) {
    for (let rival = 0; rival < index; rival++) {
      const { error, peak } = spreadOfDifference(candidates[rival].d, d);
      const t = studentize(candidates[rival].v - v, error);
      if (t >= exits[rival] && t > exits[index]) exits[index] = t;
      if (error > 0) peaks[pairIndex(index, rival)] = Math.ceil(PEAK_STEPS * (peak / error));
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

function raiseByPair(maxima: Float64Array, a: Float64Array, b: Float64Array): void {
  const { error } = spreadOfDifference(a, b);
  if (error === 0) return;
  for (let i = 0; i < maxima.length; i++) {
    const draw = Math.abs(a[i] - b[i]) / error;
    if (draw > maxima[i]) maxima[i] = draw;
  }
}
