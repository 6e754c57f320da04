/** Rounds from a calendar: their periods, and deadlines that come before any of a period can be seen. */
import { z } from 'zod';
import { InputError, LimitError } from '../../errors.ts';
import type { Scheduled } from '../../ledger/forward/blobs.ts';
import { FORWARD_LIMITS } from '../../ledger/forward/limits.ts';
import { periodStart } from '../../ledger/forward/periods.ts';
import { notice, remedy } from '../../notices.ts';
import type { ForwardStudy } from '../../stats/forward/study.ts';
import { DAY_IN_MS } from '../../tables/formats/moments.ts';
import { count } from '../../wording.ts';
import { Calendar, EVERY, LAST_DAY, spanOf } from './calendar-days.ts';
import { deadlineWriter } from './deadlines.ts';

const periodText = z.string().trim().min(1);

export const calendarSchema = z.object({
  every: z.enum(EVERY).describe('The length of a round. A week is named by its last day'),
  at: z
    .string()
    .regex(/^([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/, 'must be a time of day, such as 16:00')
    .optional()
    .describe(
      "A period starts at this time on the last day before it, as Monday's return does at Friday's close. By default it starts at midnight",
    ),
  zone: z.string().optional().describe('The time zone, such as America/New_York; UTC by default'),
  from: periodText
    .optional()
    .describe(
      'The first period, such as 2027-01-04; by default the first still open. A date here is the last day of a week, which is otherwise Saturday',
    ),
  until: periodText.optional().describe('The last period; 2027-12 includes all of December'),
  count: z
    .int()
    .min(1)
    .max(FORWARD_LIMITS.rounds)
    .optional()
    .describe('How many rounds, from the first period on, counting those already scheduled'),
  except: z.array(periodText).optional().describe('Holidays, or whole periods, to leave out'),
});
export type CalendarOptions = z.infer<typeof calendarSchema>;

/** The project that the rounds are for. */
export interface Scheduling {
  horizon: number;
  /** In milliseconds since 1970. */
  now: number | Date;
  /** The last round that is scheduled already, and stays. */
  after?: Scheduled;
  /** A period of the schedule, whose weekday ends a week. By default that of `after`. */
  namedLike?: string;
  /** How many more rounds its length allows. */
  room?: number;
  /** For weights, a week, month or quarter starts at the close of a trading day, never on a weekend. */
  input?: ForwardStudy['input'];
}

const SATURDAY = 6;

function weekEndOf({ from }: CalendarOptions, namedLike?: string): number {
  const day = [from, namedLike].find((label) => label !== undefined && /^\d{4}-?\d\d-?\d\d$/.test(label));
  return day === undefined ? SATURDAY : new Date(periodStart(day) ?? 0).getUTCDay();
}

/** The rounds to add: those of the calendar that are still open, and come after the last one scheduled. */
export function roundsOf(options: CalendarOptions, project: Scheduling): Scheduled[] {
  const { horizon, after, namedLike = after?.period, room = Infinity, input } = project;
  const now = Number(project.now);
  if (options.until === undefined && options.count === undefined && room === Infinity) {
    const ends = [remedy('until', 'names the last period'), remedy('count', 'says how many rounds')];
    throw new InputError(notice('endless-schedule', 'The schedule has no end.', ...ends));
  }
  const calendar = new Calendar({
    ...options,
    weekEnd: weekEndOf(options, namedLike),
    trades: input === 'weight',
  });
  const write = deadlineWriter(options.zone);
  // No zone is two days from UTC, so a period that ended before this day is past everywhere.
  const longAgo = Math.floor(now / DAY_IN_MS) - 2;
  const first = options.from === undefined ? longAgo : spanOf(options.from, 'from').first;
  const last = options.until === undefined ? LAST_DAY : spanOf(options.until, 'until').last;
  if (last < first && options.from !== undefined) throw new InputError('until: comes before from');
  const scheduledTo = after && periodStart(after.period);
  const isNew = ({ period, deadline }: Scheduled) =>
    !after ||
    (scheduledTo === undefined
      ? Date.parse(deadline) > Date.parse(after.deadline)
      : (periodStart(period) ?? 0) > scheduledTo);

  const rounds: Scheduled[] = [];
  let counted = 0;
  const spans = calendar.before(first, horizon - 1);
  for (const span of calendar.from(first)) {
    if (calendar.dayNamed(span) > last || counted === options.count || rounds.length >= room) break;
    const opening = spans[spans.push(span) - horizon];
    const deadline = opening.first < longAgo ? undefined : write(calendar.startOf(opening, options.at));
    const isOpen = deadline !== undefined && Date.parse(deadline) > now;
    if (isOpen || options.from !== undefined) counted++;
    const round = isOpen && { period: calendar.labelOf(span), deadline };
    if (round && isNew(round) && rounds.push(round) > FORWARD_LIMITS.rounds)
      throw new LimitError(
        `The calendar has more than the limit of ${count(FORWARD_LIMITS.rounds, 'round')}.`,
      );
  }
  return rounds;
}
