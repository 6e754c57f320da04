/** What the label of a round says about time. Labels are stored as their owner wrote them. */
import { InputError } from '../../errors.ts';
import { PLAIN_NUMBER } from '../../tables/cells/numerals.ts';
import { readPeriods } from '../../tables/dates/canonical.ts';
import { coarserOf, frequencyOf, isAtEdge, periodAt } from '../../tables/dates/frequency.ts';
import { exists, spellingOf, type Unit } from '../../tables/dates/spelling.ts';
import { DAY_IN_MS } from '../../tables/formats/moments.ts';
import { unguardPeriods } from '../../tables/formulas.ts';

const WEEK_IN_MS = 7 * DAY_IN_MS;
const ISO_WEEK = /^(\d{4})-?W(0[1-9]|[1-4]\d|5[0-3])$/i;

function mondayOf(ms: number): number {
  return ms - ((new Date(ms).getUTCDay() + 6) % 7) * DAY_IN_MS;
}

function weekStart(label: string): number | undefined {
  const week = ISO_WEEK.exec(label);
  return week ? mondayOf(Date.UTC(Number(week[1]), 0, 4)) + (Number(week[2]) - 1) * WEEK_IN_MS : undefined;
}

/**
 * When a dated period starts on the wall clock, in milliseconds as if that clock showed UTC. A date counts as one
 * day, even if it stands for the week that it ends. A label such as 01/02/2027, which reads two ways, is undated.
 */
export function periodStart(period: string): number | undefined {
  const date = spellingOf(period);
  if (!date) return weekStart(period);
  const isDayFirst = date.separator === '.' || (date.separator !== undefined && date.month > 12);
  const [month, day] = isDayFirst ? [date.day, date.month] : [date.month, date.day];
  const isDoubtful = date.separator && !isDayFirst && day <= 12 && day !== month;
  if (date.twoDigitYear || isDoubtful || !exists({ year: date.year, month, day })) return undefined;
  return (
    Date.UTC(date.year, month - 1, day) + (date.clock ? Date.parse(`1970-01-01T${date.clock.time}Z`) : 0)
  );
}

/** Labels in their stored form. Those that are not all dates of one kind stay as they are. */
function canonical(
  labels: readonly string[],
  keepTimes = false,
): { periods: string[]; kind: Unit | 'label' } {
  try {
    return readPeriods(labels, { keepTimes });
  } catch (error) {
    if (error instanceof InputError) return { periods: [...labels], kind: 'label' };
    throw error;
  }
}

function undatedKey(label: string): string {
  return PLAIN_NUMBER.test(label) ? String(Number(label)) : label.trim();
}

/** A key for each round, and the key of any other label, such that two spellings of one period share it. */
function keysOf(
  scheduled: readonly string[],
  labels: readonly string[],
): { keys: string[]; keyOf(label: string): string | undefined } {
  if (scheduled.every((period) => ISO_WEEK.test(period))) {
    const keyOf = (label: string) => {
      const start =
        ISO_WEEK.test(label) || canonical([label]).kind === 'day' ? periodStart(label) : undefined;
      return start === undefined ? undefined : String(mondayOf(start - (start % DAY_IN_MS)));
    };
    return { keys: scheduled.map((period) => String(weekStart(period))), keyOf };
  }
  const { periods, kind } = canonical(scheduled);
  if (kind === 'label') return { keys: scheduled.map(undatedKey), keyOf: undatedKey };
  const timeOf = (label: string) => {
    const [time] = canonical([label], true).periods;
    return time.length === 10 ? `${time}T00:00:00` : time;
  };
  if (kind === 'time') return { keys: periods, keyOf: timeOf };

  const unit = frequencyOf(periods, kind);
  const file = canonical(labels);
  // A file of days has no row that stands for a month, even if only one of its days falls in the month of a round.
  const isFiner =
    file.kind !== 'label' &&
    new Set(file.periods.map((period) => periodAt(period, unit))).size < labels.length;
  const keyOf = (label: string) => {
    const own = canonical([label]);
    const [period] = own.periods;
    if (own.kind === 'label' || coarserOf(own.kind, unit) !== unit) return undefined;
    if (isFiner) return periods.includes(period) && file.kind === kind ? periodAt(period, unit) : undefined;
    return unit === kind || isAtEdge(period, unit) ? periodAt(period, unit) : undefined;
  };
  return { keys: periods.map((period) => periodAt(period, unit)), keyOf };
}

/**
 * Finds the round that a label means: the one that is spelled so, or else the one that it spells another way, as
 * 2027-01-31 does 2027-01. Given all the distinct `labels` of a file, it takes no day of a daily file for a month.
 */
export function periodFinder(
  scheduled: readonly string[],
  labels: readonly string[] = [],
): (label: string) => number | undefined {
  const exact = new Map(scheduled.map((period, round) => [period, round]));
  let loose: ((label: string) => number | undefined) | undefined;
  const build = () => {
    const { keys, keyOf } = keysOf(scheduled, labels);
    const rounds = new Map<string | undefined, number | undefined>();
    // A key that two rounds share finds neither.
    for (const [round, key] of keys.entries()) rounds.set(key, rounds.has(key) ? undefined : round);
    return (label: string) => rounds.get(keyOf(unguardPeriods([label], [])[0]));
  };
  return (label) => {
    if (exact.has(label) || scheduled.length === 0) return exact.get(label);
    loose ??= build();
    return loose(label);
  };
}
