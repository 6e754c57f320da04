import type { Book } from '../../ledger/forward/book.ts';
import type { LedgerState } from '../../ledger/forward/entries.ts';
import type { Moment } from '../../ledger/forward/rules.ts';
import { count, probability, quote, quoteSome } from '../../wording.ts';
import { isSignificant } from '../significance.ts';

// The caveats that come from a log's times, corrections and teams. Those that come from its scores are in score-caveats.ts.

type Facts = Moment & { state: LedgerState };
type Caveat = (facts: Facts) => string | false;

/** The most rounds that were ever waiting for their outcomes when one was posted. */
function longestBacklog(book: Book): number {
  return book.firstOutcomes.reduce((most, { time }, round) => Math.max(most, book.dueAt(time) - round), 0);
}

/**
 * Rounds that wait together may all meet one shock, which then counts many times. Returns of dated periods cannot, since
 * each has its own span of time. So for those the caveat ends when the outcomes arrive.
 */
const overdue: Caveat = ({ definition: { horizon, input }, book, now }) => {
  const tolerated = 2 * horizon + 4;
  const waiting = book.overdueAt(now);
  if (waiting > tolerated)
    return `Outcomes overdue: ${count(waiting, 'round')} are past their deadline with no outcome, and the verdict leaves them out.`;
  const isDated = book.rounds.every(({ startsEarly }) => startsEarly !== undefined);
  const backlog = input === 'weight' && isDated ? 0 : longestBacklog(book);
  return (
    backlog > tolerated &&
    `Outcomes posted late: ${count(backlog, 'round')} were once past their deadline with no outcome. They may all have met one shock, which would make the p-value too small.`
  );
};

/** Round t's benchmark is the outcome of round t − h. It is stale if that of round t − h + 1 was out before t's deadline. */
const staleBenchmark: Caveat = ({ definition: { benchmark, horizon }, book }) => {
  if (benchmark !== 'last') return false;
  const stale = book.rounds.filter(
    ({ closes }, t) => t >= horizon && book.firstOutcomes[t - horizon + 1]?.time <= closes,
  );
  return (
    stale.length > 0 &&
    `Stale benchmark: in ${count(stale.length, 'round')}, from ${quote(stale[0].period)}, an outcome later than the benchmark's was posted before the deadline. Entrants knew more than the benchmark, and can beat it without skill.`
  );
};

const lateDeadlines: Caveat = ({ book }) => {
  const late = book.rounds.filter(({ startsEarly }) => startsEarly);
  return (
    late.length > 0 &&
    `Late deadlines: in ${count(late.length, 'round')} the deadline lies after the start of the period, as ${late[0].deadline} does for ${quote(late[0].period)}. Predictions may have seen part of the outcome.`
  );
};

const decisiveCorrections: Caveat = ({ state: { pValue, asFirstPosted } }) => {
  const first = asFirstPosted?.pValue ?? null;
  if (pValue === null || first === null || isSignificant(pValue) === isSignificant(first)) return false;
  return `Corrections decide: the p-value is ${probability(pValue)} on the corrected outcomes, and ${probability(first)} on those first posted. An owner could have posted only the revisions that help.`;
};

const ownBenchmark: Caveat = ({ state: { benchmarkSenders = [] }, book }) => {
  const rivals = benchmarkSenders.filter((sender) => book.entrants.some(({ team }) => team === sender));
  return (
    rivals.length > 0 &&
    `Own benchmark: the benchmark is sent by ${quoteSome(rivals)}, which also has entrants, and could make it easy to beat.`
  );
};

export function logCaveats(facts: Facts): string[] {
  return [decisiveCorrections, lateDeadlines, overdue, staleBenchmark, ownBenchmark].flatMap(
    (caveat) => caveat(facts) || [],
  );
}
