import { countExceedances } from '../p-values.ts';
import { type Candidate, differenceError, type Round, studentize, tieThreshold } from './rounds.ts';

/**
 * The rounds of the range statistic: the largest t by which one survivor trails another. Takes candidates
 * best first.
 *
 * The order of leaving depends on the sample's t alone. Once it is known, the rounds are played backwards:
 * the set then only grows, so each pair enters the bootstrap maxima once, and nothing is stored for it.
 */
export function eliminateByRange(candidates: readonly Candidate[]): Round[] {
  const maxima = new Float64Array(candidates[0].d.length);
  const survivors: Candidate[] = [];
  const rounds: Round[] = [];
  for (const [statistic, leavers] of lastToLeaveFirst(candidates)) {
    for (const leaver of leavers) {
      for (const survivor of survivors) raiseByPair(maxima, leaver.d, survivor.d);
      survivors.push(leaver);
    }
    rounds.push({ leavers, exceedances: countExceedances(maxima, tieThreshold(statistic)) });
  }
  return rounds.reverse();
}

/** Those that share the best v come first, with a statistic of 0, which every draw reaches. */
function lastToLeaveFirst(candidates: readonly Candidate[]): [number, Candidate[]][] {
  const groups = new Map<number, Candidate[]>();
  for (const [index, statistic] of exitStatistics(candidates).entries()) {
    const group = groups.get(statistic) ?? [];
    group.push(candidates[index]);
    groups.set(statistic, group);
  }
  return [...groups].sort(([a], [b]) => a - b);
}

/**
 * The statistic of the round in which each candidate leaves. It falls from round to round, so a better rival
 * is still there when it reaches their pair's t exactly if the rival's own exit is no higher than that t.
 * A candidate leaves at the largest such t.
 */
function exitStatistics(candidates: readonly Candidate[]): Float64Array {
  const exits = new Float64Array(candidates.length);
  for (const [index, { v, d }] of candidates.entries()) {
    for (let rival = 0; rival < index; rival++) {
      const t = studentize(candidates[rival].v - v, differenceError(candidates[rival].d, d));
      if (t >= exits[rival] && t > exits[index]) exits[index] = t;
    }
  }
  return exits;
}

function raiseByPair(maxima: Float64Array, a: Float64Array, b: Float64Array): void {
  const error = differenceError(a, b);
  if (error === 0) return;
  const scale = 1 / error;
  for (let i = 0; i < maxima.length; i++) {
    const draw = Math.abs(a[i] - b[i]) * scale;
    if (draw > maxima[i]) maxima[i] = draw;
  }
}
