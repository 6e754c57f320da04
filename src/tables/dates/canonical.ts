import { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import { DAY_IN_MS } from '../formats/moments.ts';
import type { DateOptions, DateOrder } from '../options.ts';
import { LONG_TABLE, tableError } from '../remedies.ts';
import { decideDateOrder, inOrder } from './order.ts';
import { exists, type Spelling, spellingOf, type Unit } from './spelling.ts';

export interface PeriodList {
  periods: string[];
  kind: Unit | 'label';
  dateOrder?: DateOrder;
}

type Describe = (index: number) => string;
type Options = DateOptions & { keepTimes?: boolean; mayRepeat?: boolean };

const NO_PERIOD = /^(|NA|N\/A|#N\/A|NaN|NaT|null|\.)$/i;

/** Canonical periods are stored for good: a label that has a form here must keep that form. */
export function readPeriods(
  labels: readonly (string | number)[],
  options: Options,
  place: Describe = (index) => `position ${index + 1}`,
): PeriodList {
  const texts = labels.map((label) => String(label).trim());
  const empty = texts.findIndex((text) => NO_PERIOD.test(text));
  if (empty >= 0) throw new InputError(`The period at ${place(empty)} is empty.`);
  const describe: Describe = (index) => `${quote(texts[index])} at ${place(index)}`;
  const dates = spellAll(fromEpochDays(texts) ?? texts, describe);
  const list: PeriodList = dates
    ? canonicalDates(dates, options, describe)
    : { periods: texts, kind: 'label' };
  if (!options.mayRepeat) refuseRepeats(list.periods, place);
  return list;
}

/** pandas writes dates to JSON as milliseconds since 1970. Only whole days are taken to be such. */
export function fromEpochDays(texts: readonly string[]): string[] | undefined {
  const isMidnight = (text: string): boolean => /^-?\d{1,13}$/.test(text) && Number(text) % DAY_IN_MS === 0;
  if (!texts.every(isMidnight) || texts.every((text) => Number(text) === 0)) return undefined;
  return texts.map((text) => new Date(Number(text)).toISOString().slice(0, 10));
}

/** Every label as a date, or nothing if they are plain labels. A mixture is a slip, and is refused. */
function spellAll(texts: readonly string[], describe: Describe): Spelling[] | undefined {
  const spellings = texts.map(spellingOf);
  const dates = spellings.filter((date) => date !== undefined);
  if (dates.every((date) => date.bare)) {
    // 1500, 1501, … may count rows and 199901 … 199952 may be weeks, so digits are dates only if most are.
    const real = dates.filter(exists);
    const needed = real.every((date) => date.unit === 'year') ? texts.length : 0.75 * texts.length;
    if (real.length === 0 || real.length < needed) return undefined;
  }
  const stray = spellings.indexOf(undefined);
  if (stray < 0) return dates;
  const example = spellings.findIndex((date) => date !== undefined);
  throw new InputError(`Period ${describe(stray)} is not a date, though ${describe(example)} is.`);
}

function canonicalDates(spellings: readonly Spelling[], options: Options, describe: Describe): PeriodList {
  const { unit } = spellings[0];
  const other = spellings.findIndex((date) => date.unit !== unit);
  if (other >= 0) {
    throw new InputError(
      `Period ${describe(other)} is a ${spellings[other].unit}, but ${describe(0)} is a ${unit}.`,
    );
  }
  const whole = spellings.map((date, index) => withCentury(date, options, () => describe(index)));
  const hasOrder = whole.some((date) => date.separator);
  const dateOrder = hasOrder ? (options.dateOrder ?? decideDateOrder(whole, describe)) : undefined;
  const dates = whole.map((date) => inOrder(date, dateOrder));
  const impossible = dates.findIndex((date) => !exists(date));
  if (impossible >= 0) {
    const order = dateOrder ? ` when dateOrder is ${dateOrder}` : '';
    throw new InputError(`Period ${describe(impossible)} is not in the calendar${order}.`);
  }
  const periods = dates.map(formatDate);
  const needsTimes = dates.some((date) => date.clock) && (options.keepTimes || hasRepeats(periods));
  if (!needsTimes || (!options.keepTimes && dates.every(isMidnight)))
    return { periods, kind: unit, dateOrder };
  return { ...canonicalTimes(dates, options, describe), dateOrder };
}

function withCentury(date: Spelling, { earliestYear }: Options, describe: () => string): Spelling {
  if (!date.twoDigitYear) return date;
  if (earliestYear === undefined) {
    throw tableError(
      'two-digit-year',
      `Period ${describe()} has a two-digit year.`,
      remedy('earliestYear', 'gives the century: with 1950, 50 is 1950 and 49 is 2049'),
    );
  }
  return { ...date, year: earliestYear + ((date.year + 100 - (earliestYear % 100)) % 100) };
}

function formatDate({ unit, year, month, day }: Spelling): string {
  if (unit === 'year') return String(year);
  if (unit === 'quarter') return `${year}-Q${(month + 2) / 3}`;
  const yearAndMonth = `${year}-${String(month).padStart(2, '0')}`;
  return unit === 'month' ? yearAndMonth : `${yearAndMonth}-${String(day).padStart(2, '0')}`;
}

function isMidnight({ clock }: Spelling): boolean {
  return !clock || clock.time === '00:00:00';
}

function canonicalTimes(dates: readonly Spelling[], options: Options, describe: Describe): PeriodList {
  const zoned = dates.findIndex((date) => date.clock?.minutesAheadOfUtc !== undefined);
  const local = dates.findIndex((date) => date.clock?.minutesAheadOfUtc === undefined);
  if (zoned >= 0 && local >= 0) {
    throw new InputError(`Period ${describe(zoned)} has a time zone, but ${describe(local)} has none.`);
  }
  const periods = dates.map(formatTime);
  // Moving to UTC can leave one row a day. Reading the result again would then give days, so give them now.
  const days = periods.map((period) => period.slice(0, 10));
  return options.keepTimes || hasRepeats(days) ? { periods, kind: 'time' } : { periods: days, kind: 'day' };
}

function formatTime(date: Spelling): string {
  const { time, minutesAheadOfUtc } = date.clock ?? { time: '00:00:00' };
  const written = `${formatDate(date)}T${time}`;
  if (minutesAheadOfUtc === undefined) return written;
  const utc = new Date(Date.parse(`${written.slice(0, 19)}Z`) - 60_000 * minutesAheadOfUtc);
  return `${utc.toISOString().slice(0, 19)}${written.slice(19)}Z`;
}

function hasRepeats(periods: readonly string[]): boolean {
  return new Set(periods).size < periods.length;
}

export function refuseRepeats(periods: readonly string[], place: Describe): void {
  const seen = new Set<string>();
  periods.forEach((period, index) => {
    if (seen.has(period)) {
      throw tableError(
        'repeated-period',
        `Period ${quote(period)} is repeated, at ${place(periods.indexOf(period))} and ${place(index)}. ` +
          'Each period takes one row.',
        remedy('where', 'picks one series of a panel, as COLUMN=VALUE'),
        remedy('averageOver', 'pools the series that a column names'),
        remedy('by', 'tests each series that a column names'),
        ...LONG_TABLE,
      );
    }
    seen.add(period);
  });
}
