import type { EntrantStanding, ForwardState } from '../../api/forward/state.ts';
import type { Standings } from '../../ledger/forward/blobs.ts';
import type { Book } from '../../ledger/forward/book.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import type { LedgerState } from '../../ledger/forward/entries.ts';
import type { ScoredRound } from '../../stats/forward/scored-round.ts';
import { count } from '../../wording.ts';
import { logCaveats } from './log-caveats.ts';
import { scoreCaveats } from './score-caveats.ts';
import { type Results, verdictText } from './verdict.ts';

/** A forward test at one size, seen at one time. */
export interface Snapshot {
  definition: Definition;
  book: Book;
  state: LedgerState;
  standings: Standings;
  scored: readonly ScoredRound[];
  size: number;
  /** In milliseconds. It decides which rounds are still open, and which are overdue. */
  now: number;
}

export function entrantStandings({ book, state, standings }: Snapshot): EntrantStanding[] {
  return book.entrants.map(({ name, team }, seat) => {
    const { total, evidence, adjustedPValue } = standings.entrants[seat];
    return {
      name,
      team,
      total,
      advantage: state.scored ? total / state.scored : null,
      evidence,
      adjustedPValue,
    };
  });
}

/** What the verdict's own text must say for good, since an owner could close just before a bad outcome. */
function unscoredText(rounds: number): string {
  return `It was closed with ${count(rounds, 'round')} past the deadline and never scored.`;
}

function sendersText({ definition, state }: Snapshot): string | false {
  if (definition.benchmark !== 'sent') return false;
  const teams = state.benchmarkSenders?.map((team) => JSON.stringify(team));
  return teams ? `The benchmark is sent by ${teams.join(' and ')}.` : 'Nobody has sent the benchmark.';
}

const lastCaveats = new WeakMap<Results['rounds'], { key: string; caveats: string[] }>();

/** These go through every round, and no prediction changes them. Keeping them spares each prediction's reply that work. */
function caveatsOfScores(results: Results, { standings, closed }: LedgerState): string[] {
  const key = `${standings} ${closed}`;
  const known = lastCaveats.get(results.rounds);
  if (known?.key === key) return known.caveats;
  const caveats = scoreCaveats(results);
  // Until a round is scored, all projects share one empty list of rounds.
  if (standings) lastCaveats.set(results.rounds, { key, caveats });
  return caveats;
}

export function describeState(snapshot: Snapshot): ForwardState {
  const { definition, book, state, standings, scored, size, now } = snapshot;
  const { closed, evidence, pValue, asFirstPosted } = state;
  const overdue = book.overdueAt(now);
  const next = closed ? undefined : book.rounds[book.dueAt(now)];
  const results = {
    study: definition,
    entrants: book.entrants,
    standings: standings.entrants,
    rounds: scored,
    periodOf: (round: number) => book.rounds[round].period,
    closed,
  };
  const sentences = [
    verdictText(results),
    closed && overdue > 0 && unscoredText(overdue),
    sendersText(snapshot),
  ];
  return {
    kind: 'forward',
    size,
    closed,
    measure: definition.measure,
    seats: definition.seats,
    rounds: { scheduled: state.scheduled, scored: state.scored },
    overdue,
    next: next ? { period: next.period, deadline: next.deadline } : null,
    evidence,
    pValue,
    asFirstPosted,
    entrants: entrantStandings(snapshot),
    verdict: {
      pValue,
      basis: 'forward',
      text: sentences.filter(Boolean).join(' '),
      caveats: [...logCaveats(snapshot), ...caveatsOfScores(results, state)],
    },
  };
}
