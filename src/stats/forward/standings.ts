import { Accounts } from './accounts.ts';
import type { ForwardStudy } from './study.ts';

/** Where an entrant stands. No figure is ever −0, NaN or infinite. */
export interface Standing {
  /** The sum of its advantages. */
  total: number;
  /** Null before any round, and in a planned test. */
  evidence: number | null;
  /** Null before any round. In a planned test it is null before the last, and for an entrant whose advantage is flat. */
  adjustedPValue: number | null;
}

export function untested(total: number): Standing {
  return { total, evidence: null, adjustedPValue: null };
}

export function openEndedStanding({ seats }: ForwardStudy, total: number, evidence: number): Standing {
  return { total, evidence, adjustedPValue: Math.min(1, seats / evidence) };
}

/** The standing of an entrant that has sent nothing in so many scored rounds. */
export function newcomer(study: ForwardStudy, rounds: number): Standing {
  if (rounds === 0 || study.length !== undefined) return untested(0);
  return openEndedStanding(study, 0, new Accounts(study.horizon).evidence(0));
}

/** The evidence and p-value for the claim that some entrant beats the benchmark. */
export function jointResult(
  { seats, length }: ForwardStudy,
  standings: readonly Standing[],
  rounds: number,
): { evidence: number | null; pValue: number | null } {
  if (rounds < (length ?? 1)) return { evidence: null, pValue: null };
  if (length !== undefined) {
    const pValue = standings.reduce((least, each) => Math.min(least, each.adjustedPValue ?? 1), 1);
    return { evidence: null, pValue };
  }
  // An empty seat keeps its one unit, which is what lets a team enter after seeing the results so far.
  const sum = standings.reduce((total, each) => total + (each.evidence ?? 0), 0);
  const evidence = (sum + (seats - standings.length)) / seats;
  return { evidence, pValue: Math.min(1, 1 / evidence) };
}

/** The entrant with the smallest adjusted p-value, then the largest total, then the first to enter. */
export function leaderOf(standings: readonly Standing[]): number | undefined {
  const rank = ({ adjustedPValue }: Standing) => adjustedPValue ?? Infinity;
  let leader: number | undefined;
  for (const [k, each] of standings.entries()) {
    const best = standings[leader ?? k];
    const isAhead = rank(each) === rank(best) ? each.total > best.total : rank(each) < rank(best);
    if (leader === undefined || isAhead) leader = k;
  }
  return leader;
}
