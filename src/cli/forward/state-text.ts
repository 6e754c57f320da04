import type { Checked } from '../../../sdk/session.ts';
import type { EntrantStanding, ForwardAppended, ForwardState } from '../../api/forward/state.ts';
import { noticesOf } from '../../notices.ts';
import { count, probability, quantity } from '../../wording.ts';
import { aligned, type Columns, caveatLines, tabulate, warningLines } from '../output.ts';

const MOST_ENTRANTS_SHOWN = 20;

export const STANDING_COLUMNS: Columns<EntrantStanding> = {
  Entrant: (row) => row.name,
  Team: (row) => row.team,
  'Total advantage': (row) => quantity(row.total),
  'A round': (row) => quantity(row.advantage),
  Evidence: (row) => quantity(row.evidence),
  'Adjusted p': (row) => probability(row.adjustedPValue),
};

/** Wherever a corrected p-value is shown, the one on the outcomes as first posted stands beside it. */
export function headlineText({
  pValue,
  asFirstPosted,
}: Pick<ForwardState, 'pValue' | 'asFirstPosted'>): string {
  return (
    probability(pValue) + (asFirstPosted ? ` (as first posted: ${probability(asFirstPosted.pValue)})` : '')
  );
}

export function nextText({ next, closed }: Pick<ForwardState, 'next' | 'closed'>): string {
  if (closed) return 'none, since the test is closed';
  return next ? `${next.period}, due by ${next.deadline}` : 'none is scheduled';
}

function standingLines({ entrants }: ForwardState): string[] {
  if (entrants.length === 0) return [];
  const ranked = entrants.toSorted(
    (a, b) => (a.adjustedPValue ?? 1) - (b.adjustedPValue ?? 1) || b.total - a.total,
  );
  const more = ranked.length - MOST_ENTRANTS_SHOWN;
  return [
    '',
    ...tabulate(ranked.slice(0, MOST_ENTRANTS_SHOWN), STANDING_COLUMNS),
    ...(more > 0 ? [`And ${count(more)} more, which the command forward entrants lists.`] : []),
  ];
}

export function stateLines(state: ForwardState): string[] {
  const { verdict, rounds, overdue, evidence, pValue, entrants, seats, closed } = state;
  const waiting = overdue ? `, and ${count(overdue)} past the deadline with no outcome` : '';
  return [
    verdict.text,
    ...caveatLines(verdict),
    '',
    ...aligned([
      ...(pValue === null ? [] : [['p-value', headlineText(state)]]),
      ...(evidence === null ? [] : [['Evidence', `${quantity(evidence)} (20 is p = 0.05)`]]),
      ['Rounds', `${count(rounds.scored)} of ${count(rounds.scheduled)} scored${waiting}`],
      ...(closed ? [] : [['Next round', nextText(state)]]),
      ['Seats', `${count(entrants.length)} of ${count(seats)} taken`],
    ]),
    ...standingLines(state),
  ];
}

export function recordedLine(what: string, { index, replayed }: { index: number } & Checked): string {
  return `${what} ${replayed ? 'already stood' : 'recorded'} at entry ${index}; receipt checked.`;
}

export function appendedLines(what: string, reply: ForwardAppended & Checked): string[] {
  return [recordedLine(what, reply), ...stateLines(reply.state), ...warningLines(noticesOf(reply))];
}
