import type { ForwardCourse } from '../../api/forward/details.ts';
import { jointResult, newcomer } from '../../stats/forward/standings.ts';
import type { Snapshot } from './state.ts';

/** An entrant's advantage and evidence in a round, which it may have entered after. Both are null until the round is scored. */
export function scoreIn(
  { definition, scored }: Pick<Snapshot, 'definition' | 'scored'>,
  round: number,
  seat: number,
): { advantage: number | null; evidence: number | null } {
  if (round >= scored.length) return { advantage: null, evidence: null };
  const { advantage, evidence } = scored[round];
  if (seat >= advantage.length) return { advantage: 0, evidence: newcomer(definition, round + 1).evidence };
  return { advantage: advantage[seat], evidence: definition.length ? null : evidence[seat] };
}

/** At most so many of the scored rounds, evenly spread, from the first to the last. */
function spread(scored: number, points: number): number[] {
  const kept = Math.min(scored, points);
  return Array.from({ length: kept }, (_, k) =>
    kept === scored ? k : Math.round((k * (scored - 1)) / (kept - 1)),
  );
}

export function courseOf(snapshot: Snapshot, points: number): ForwardCourse {
  const { definition, book, scored } = snapshot;
  const rounds = spread(scored.length, points);
  const isPlanned = definition.length !== undefined;
  const entrants = book.entrants.map(({ name, team }, seat) => {
    let [sum, next] = [0, 0];
    const total = rounds.map((round) => {
      while (next <= round) sum += scored[next++].advantage[seat] ?? 0;
      return sum;
    });
    const evidence = isPlanned ? null : rounds.map((round) => scoreIn(snapshot, round, seat).evidence ?? 0);
    return { name, team, total, evidence };
  });
  // A seat counts as empty until its entrant has entered, as it did in the state of that day.
  const joint = (round: number, k: number) => {
    const seated = entrants.filter(
      (_, seat) => book.entrants[seat].entry < book.firstOutcomes[round].entry || k === rounds.length - 1,
    );
    const standings = seated.map(({ total, evidence }) => ({
      total: total[k],
      evidence: evidence?.[k] ?? null,
      adjustedPValue: null,
    }));
    return jointResult(definition, standings, round + 1).evidence ?? 0;
  };
  return {
    rounds,
    periods: rounds.map((round) => book.rounds[round].period),
    evidence: isPlanned ? null : rounds.map(joint),
    entrants,
  };
}
