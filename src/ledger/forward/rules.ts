import { InputError, LimitError, RuleError } from '../../errors.ts';
import { notice } from '../../notices.ts';
import { count, quote } from '../../wording.ts';
import type { Scheduled } from './blobs.ts';
import type { Book } from './book.ts';
import type { Definition } from './definition.ts';
import { type ActionOf, BENCHMARK } from './entries.ts';
import { FORWARD_LIMITS } from './limits.ts';

// The rules of time and order. The fold applies them, so the server and the verifier hold a log to the same ones.

/** A forward test at the time of an entry, in milliseconds. */
export interface Moment {
  definition: Definition;
  book: Book;
  now: number;
}

function broken(code: string, message: string): RuleError {
  return new RuleError(notice(code, message));
}

const timeText = (now: number) => new Date(now).toISOString();

export function requireOpen(book: Book): void {
  if (book.closedAt !== undefined)
    throw broken('closed', 'the forward test is closed, and takes nothing more');
}

/** How many rounds a schedule leaves in place. */
export function roundsKept({ book, now }: Moment, replace: boolean): number {
  return replace ? book.dueAt(now) : book.rounds.length;
}

export function checkSchedule(
  moment: Moment,
  action: ActionOf<'schedule'>,
  added: readonly Scheduled[],
): void {
  const { definition, book, now } = moment;
  const { length, horizon } = definition;
  const { first, replace } = action;
  const total = first + added.length;
  if (first !== roundsKept(moment, replace))
    throw broken('wrong-rounds', 'a schedule may drop the rounds that are still open, and no others');
  if (added.length === 0 && !replace) throw new InputError('rounds: must hold at least one round');
  if (total > FORWARD_LIMITS.rounds)
    throw new LimitError(
      `rounds: this makes ${count(total)}, above the limit of ${count(FORWARD_LIMITS.rounds)}`,
    );
  if (length && total > length)
    throw broken(
      'too-many-rounds',
      `rounds: this makes ${count(total)}, and the test's length is ${count(length)}`,
    );

  const roundAt = (t: number): Scheduled | undefined => (t < first ? book.rounds[t] : added[t - first]);
  const periods = new Set<string>();
  for (const [k, { period, deadline }] of added.entries()) {
    const closes = Date.parse(deadline);
    const place = `rounds[${k}], period ${quote(period)}`;
    const outOfOrder = (relation: string, other: Scheduled, reason: string) =>
      broken(
        'deadline-order',
        `${place}: its deadline ${deadline} is ${relation} ${other.deadline}, that of ${quote(other.period)}. ${reason}`,
      );
    if (periods.has(period) || (book.roundOf(period) ?? first) < first)
      throw broken('period-taken', `${place}: the schedule has this period already`);
    periods.add(period);
    if (closes <= now)
      throw broken(
        'deadline-passed',
        `${place}: its deadline ${deadline} has passed; it is now ${timeText(now)}`,
      );
    const [previous, inLane] = [roundAt(first + k - 1), roundAt(first + k - horizon)];
    if (previous && closes < Date.parse(previous.deadline))
      throw outOfOrder('before', previous, 'Deadlines may not decrease.');
    if (inLane && closes <= Date.parse(inLane.deadline))
      throw outOfOrder(
        'no later than',
        inLane,
        `At most ${count(horizon, 'round')} may share a deadline, which is the horizon.`,
      );
  }
}

export function checkEntrant({ definition, book }: Moment, { name, team }: ActionOf<'entrant'>): void {
  const { seats, teamSeats } = definition;
  if (name === BENCHMARK) throw new InputError(`name: "${BENCHMARK}" is reserved for the benchmark`);
  if (book.seatOf(name) !== undefined)
    throw broken('name-taken', `name: the project has an entrant ${quote(name)} already`);
  if (book.entrants.length >= seats)
    throw broken(
      'no-seat',
      `no seat is free: the project has ${count(seats, 'seat')}, and a seat is taken for good`,
    );
  if (book.entrants.filter((entrant) => entrant.team === team).length >= teamSeats)
    throw broken(
      'no-seat',
      `no seat is free for the team ${quote(team)}: a team may take ${count(teamSeats, 'seat')}`,
    );
}

/** Who may send the benchmark depends on roles, which are not in the log. So the service decides that. */
export function checkSender({ definition, book }: Omit<Moment, 'now'>, name: string, team: string): void {
  if (name === BENCHMARK) {
    if (definition.benchmark === 'sent') return;
    throw new InputError(`predictions: this project's benchmark is fixed, so nobody sends "${BENCHMARK}"`);
  }
  const entrant = book.entrants[book.seatOf(name) ?? -1];
  if (!entrant)
    throw new InputError(
      notice('unknown-entrant', `predictions: there is no entrant ${quote(name)}; enter it first`),
    );
  if (entrant.team !== team)
    throw broken(
      'not-yours',
      `predictions: the entrant ${quote(name)} belongs to the team ${quote(entrant.team)}`,
    );
}

export function requireInTime({ book, now }: Moment, round: number): void {
  const { period, deadline, closes } = book.rounds[round];
  if (now > closes)
    throw broken(
      'too-late',
      `period ${quote(period)}: its deadline ${deadline} has passed, so it takes no prediction; it is now ${timeText(now)}`,
    );
}

export function checkPredictions(moment: Moment, { predictions, team }: ActionOf<'prediction'>): void {
  for (const [k, { round, period, entrants }] of predictions.entries()) {
    if (moment.book.rounds[round]?.period !== period)
      throw broken(
        'wrong-rounds',
        `period ${quote(period)}: it is not round ${round} of the schedule as that now stands`,
      );
    if ((k > 0 && round <= predictions[k - 1].round) || new Set(entrants).size < entrants.length)
      throw broken('wrong-rounds', 'an entry must list its rounds in order, and an entrant once for each');
    for (const name of entrants) checkSender(moment, name, team);
    requireInTime(moment, round);
  }
}

export function checkOutcomes({ book, now }: Moment, rounds: readonly number[]): void {
  const scored = book.outcomes.length;
  for (const [k, round] of rounds.entries()) {
    if (round >= book.rounds.length) throw broken('wrong-rounds', `round ${round} is not in the schedule`);
    const { period, deadline, closes } = book.rounds[round];
    if (round < scored)
      throw broken(
        'already-posted',
        `period ${quote(period)}: its outcome is posted already; only a correction changes it`,
      );
    if (now <= closes)
      throw broken(
        'too-early',
        `period ${quote(period)}: it takes no outcome until its deadline ${deadline} has passed; it is now ${timeText(now)}`,
      );
    if (round < scored + k) throw broken('wrong-rounds', `period ${quote(period)}: it has two outcomes`);
    if (round > scored + k)
      throw broken(
        'round-skipped',
        `period ${quote(period)}: outcomes go in the schedule's order, and ${quote(book.rounds[scored + k].period)} has none yet`,
      );
  }
}

export function checkCorrections({ book }: Moment, rounds: readonly number[]): void {
  for (const [k, round] of rounds.entries()) {
    const name = book.rounds[round] ? `period ${quote(book.rounds[round].period)}` : `round ${round}`;
    if (round >= book.outcomes.length)
      throw broken('not-posted', `${name}: it has no outcome yet, so there is none to correct`);
    if (k > 0 && round <= rounds[k - 1])
      throw broken('wrong-rounds', `${name}: a correction must list its rounds in order, each once`);
  }
}
