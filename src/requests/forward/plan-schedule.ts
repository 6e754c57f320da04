/** What to send so that a schedule has some rounds. Asking for the same ones again changes nothing. */
import { InputError } from '../../errors.ts';
import type { Scheduled } from '../../ledger/forward/blobs.ts';
import { periodFinder } from '../../ledger/forward/periods.ts';
import { type Notice, notice, remedy, warned } from '../../notices.ts';
import { count, quote } from '../../wording.ts';
import { newRounds, REPLACE } from './schedule-file.ts';

export interface SchedulePlan {
  /** The rounds to add. */
  rounds: Scheduled[];
  /** How many open rounds must be dropped first. */
  dropped: number;
  notices: Notice[];
}

interface Standing {
  scheduled: readonly Scheduled[];
  now: number;
  length?: number;
  mode: 'add' | 'replace' | 'clear';
  /** Periods that must not be rounds, wherever they fall. */
  leftOut: readonly string[];
}

const closes = ({ deadline }: Scheduled) => Date.parse(deadline);
const periodsOf = (rounds: readonly Scheduled[]) => rounds.map(({ period }) => period);

function lackedBy(others: readonly Scheduled[], rounds: readonly Scheduled[]): Scheduled[] {
  const find = periodFinder(periodsOf(others), periodsOf(rounds));
  return rounds.filter(({ period }) => find(period) === undefined);
}

/** Rounds can only be added at the end, so any other difference in the stretch that both cover is refused. */
function refuseOtherRounds(
  wanted: readonly Scheduled[],
  { added, open, leftOut }: { added: Scheduled[]; open: Scheduled[]; leftOut: readonly string[] },
): void {
  const refuse = (message: string) => new InputError(notice('other-rounds', message, REPLACE));
  const last = open.at(-1);
  if (last && added.length > 0 && closes(added[0]) < closes(last))
    throw refuse(
      `Period ${quote(added[0].period)} is not scheduled, and would come before ${quote(last.period)}, which is.`,
    );
  const [from, to] = [closes(wanted[0]), closes(wanted[wanted.length - 1])];
  const extra = lackedBy(wanted, open).find(
    (round) => (closes(round) > from && closes(round) < to) || leftOut.includes(round.period),
  );
  if (extra) throw refuse(`Period ${quote(extra.period)} is scheduled, but these rounds leave it out.`);
}

export function planSchedule(
  wanted: readonly Scheduled[],
  { scheduled, now, length = Infinity, mode, leftOut }: Standing,
): SchedulePlan {
  const open = scheduled.filter((round) => closes(round) >= now);
  if (mode === 'clear') return { rounds: [], dropped: open.length, notices: [] };
  const lacking = lackedBy(scheduled, wanted);
  const missed = lacking.filter((round) => closes(round) <= now);
  if (missed.length === wanted.length)
    throw new InputError(
      notice(
        'no-open-round',
        'There is no round to schedule whose deadline is still to come.',
        remedy('count', 'asks for so many that are'),
      ),
    );
  const kept = mode === 'replace' ? scheduled.slice(0, scheduled.length - open.length) : scheduled;
  const added = newRounds(wanted, kept, now);
  if (mode === 'add') refuseOtherRounds(wanted, { added, open, leftOut });
  const rounds = added.slice(0, length - kept.length);
  const { notices } = warned([
    missed.length &&
      notice(
        'past-rounds',
        `The deadline has passed for ${count(missed.length, 'round')}, up to ${quote(missed[missed.length - 1].period)}, which cannot be scheduled.`,
      ),
    rounds.length < added.length &&
      notice(
        'beyond-length',
        `The test's length is ${count(length, 'round')}, so those from ${quote(added[rounds.length].period)} on are left out.`,
      ),
  ]);
  if (mode === 'add') return { rounds, dropped: 0, notices };
  // Replacing rounds by themselves would void their predictions for nothing.
  const staysOpen = open.every(
    (round, k) => rounds[k]?.period === round.period && closes(rounds[k]) === closes(round),
  );
  return staysOpen
    ? { rounds: rounds.slice(open.length), dropped: 0, notices }
    : { rounds, dropped: open.length, notices };
}
