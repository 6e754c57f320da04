import { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import { wallClock } from '../formats/moments.ts';
import type { ReadOptions } from '../options.ts';
import { tableError } from '../remedies.ts';
import type { Cell } from '../stages.ts';
import { type PeriodList, readPeriods } from './canonical.ts';
import { spellingOf } from './spelling.ts';

const MINUTE_IN_MS = 60_000;
const DAY_IN_MINUTES = 1440;
/** Clocks run at most 14 hours ahead. Where they run behind, midnight falls on the same day in UTC. */
export const MOST_MINUTES_AHEAD: number = 14 * 60;
const [SUNDAY, FRIDAY, SATURDAY] = [0, 5, 6];

/**
 * Stamps that carry a zone, as the days on which they fall in `zone`. Those with several a day stay instants,
 * and those without a zone are what the local clock showed already.
 */
export function inZone(
  labels: readonly Cell[],
  options: ReadOptions,
  place: (row: number) => string,
): readonly Cell[] {
  const clock = options.zone === undefined ? undefined : clockOf(options.zone.trim());
  const offsetOf = (label: Cell) => spellingOf(String(label))?.clock?.minutesAheadOfUtc;
  if (!labels.every((label) => (clock ? offsetOf(label) !== undefined : offsetOf(label) === 0)))
    return labels;
  const { periods } = readPeriods(labels, { ...options, keepTimes: true }, place);
  const instants = periods.map((period) => new Date(period));
  if (clock) {
    const days = instants.map((instant) => clock(instant).toISOString().slice(0, 10));
    return new Set(days).size === days.length ? days : labels;
  }
  if (!couldBeMidnightsAhead(instants)) return labels;
  const row = instants.findIndex((instant) => minutesToMidnight(instant) > 0);
  throw tableError(
    'ambiguous-zone',
    `Period ${quote(labels[row])} at ${place(row)} is midnight of the next day at ${offsetText(minutesToMidnight(instants[row]))}, ` +
      'so every date may be a day early.',
    remedy('zone', 'says where the data is from, such as Asia/Tokyo or +09:00'),
    remedy('zone', 'keeps the dates as written', 'UTC'),
  );
}

/** Whether stored periods are times without a zone. Earlier releases stored those of a zoned Parquet file so. */
export function areClockTimes(periods: readonly string[] | undefined): boolean {
  return /^\d{4}-\d\d-\d\dT[\d:.]+$/.test(periods?.[0] ?? '');
}

/**
 * The instants that were read from `labels`, on the clock of `zone` or else of their own offsets. Labels in UTC say
 * nothing of a local clock, and stay: a zone guessed from the fit of two lists could pair the wrong hours.
 */
export function onLocalClock(list: PeriodList, labels: readonly Cell[], zone?: string): PeriodList {
  if (list.kind !== 'time' || areClockTimes(list.periods)) return list;
  const offsets = labels.map((label) => spellingOf(String(label).trim())?.clock?.minutesAheadOfUtc ?? 0);
  const clock = zone === undefined ? undefined : clockOf(zone.trim());
  if (!clock && offsets.every((offset) => offset === 0)) return list;
  const periods = list.periods.map((period, row) => {
    const instant = new Date(`${period.slice(0, 19)}Z`);
    const shown = clock?.(instant) ?? new Date(instant.getTime() + offsets[row] * MINUTE_IN_MS);
    return shown.toISOString().slice(0, 19) + period.slice(19, -1);
  });
  return { ...list, periods };
}

/** The clock of the zone that an option names. */
export function clockOf(zone: string): (date: Date) => Date {
  const unknown = new InputError(
    `Option zone is ${quote(zone)}, not a name such as Asia/Tokyo or UTC, nor an offset such as +09:00.`,
  );
  if (/^[-+\d]/.test(zone) && !/^[-+](?:0\d|1[0-4])(?::?[0-5]\d)?$/.test(zone)) throw unknown;
  try {
    return wallClock(zone);
  } catch (error) {
    throw error instanceof RangeError ? unknown : error;
  }
}

function minutesToMidnight(instant: Date): number {
  return ((-(instant.getTime() / MINUTE_IN_MS) % DAY_IN_MINUTES) + DAY_IN_MINUTES) % DAY_IN_MINUTES;
}

/** Minutes ahead of UTC, as +09:00. */
export function offsetText(minutes: number): string {
  return (minutes < 0 ? '-' : '+') + new Date(Math.abs(minutes) * MINUTE_IN_MS).toISOString().slice(11, 16);
}

function couldBeMidnightsAhead(instants: readonly Date[]): boolean {
  const offsets = [...new Set(instants.map(minutesToMidnight))];
  if (offsets.some((offset) => offset % 15 !== 0 || offset > MOST_MINUTES_AHEAD)) return false;
  // Daylight saving moves midnight by an hour, and a change of zone by another.
  const most = Math.max(...offsets);
  if (most <= 0 || most - Math.min(...offsets) > 120) return false;
  const days = instants.map((instant) => instant.getTime() + minutesToMidnight(instant) * MINUTE_IN_MS);
  if (days.length < 2 || new Set(days).size < days.length) return false;
  // Closing times run from Monday to Friday as they stand, and a day later would put trading on Saturdays.
  const weekdays = new Set(instants.map((instant) => instant.getUTCDay()));
  return weekdays.has(SUNDAY) || weekdays.has(SATURDAY) || !weekdays.has(FRIDAY);
}
