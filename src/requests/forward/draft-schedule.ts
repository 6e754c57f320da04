/** From a calendar or a file of rounds to what must be sent. The command and the form both go this way. */
import { InputError } from '../../errors.ts';
import type { Scheduled } from '../../ledger/forward/blobs.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import { notice } from '../../notices.ts';
import { type CalendarOptions, roundsOf } from './calendar.ts';
import { planSchedule, type SchedulePlan } from './plan-schedule.ts';
import { readRounds } from './schedule-file.ts';

export interface ScheduleWish {
  definition: Pick<Definition, 'horizon' | 'input' | 'length'>;
  scheduled: readonly Scheduled[];
  now: number;
  mode: 'add' | 'replace' | 'clear';
  /** Its `except` holds every holiday, those from a file too. */
  calendar: Partial<CalendarOptions>;
  /** A file of rounds, and how to read it. */
  file?: { bytes: Uint8Array; options: Parameters<typeof readRounds>[1] };
  /** How a refusal names an option. */
  named?(option: string): string;
}

/** The rounds that the calendar or the file has, whether or not they are scheduled already. */
async function wantedRounds({
  definition,
  scheduled,
  now,
  calendar,
  file,
  named = (option) => `option ${option}`,
}: ScheduleWish): Promise<Scheduled[]> {
  const { every, until, count } = calendar;
  if (file) {
    const stray = (['from', 'until', 'count'] as const).find((name) => calendar[name] !== undefined);
    if (stray) throw new InputError(`${named(stray)} goes with a calendar, and not with a file of rounds`);
    return readRounds(file.bytes, { ...file.options, ...calendar }, definition);
  }
  if (!every)
    throw new InputError(
      `give ${named('every')}, one of day, weekday, week, month, quarter and year, or a file of rounds`,
    );
  const room = until === undefined && count === undefined ? definition.length : undefined;
  return roundsOf({ ...calendar, every }, { ...definition, now, room, namedLike: scheduled.at(-1)?.period });
}

export async function draftSchedule(wish: ScheduleWish): Promise<SchedulePlan> {
  const { definition, scheduled, now, mode, calendar, file } = wish;
  const { every, except: holidays = [] } = calendar;
  const wanted = mode === 'clear' ? [] : await wantedRounds(wish);
  const leftOut = every?.endsWith('day') ? holidays : [];
  const plan = planSchedule(wanted, { scheduled, now, length: definition.length, mode, leftOut });
  const clash = file && wanted.find(({ period }) => holidays.includes(period));
  if (!clash) return plan;
  const message = `The file has a round on the holiday ${clash.period}, and its rounds stand.`;
  return { ...plan, notices: [...plan.notices, notice('round-on-holiday', message)] };
}
