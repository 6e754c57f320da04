import type { SchemaElement } from 'hyparquet';
import { InputError } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import type { Cell } from '../../stages.ts';
import { clockText, DAY_IN_MS, instantText, wallClock } from '../moments.ts';
import type { Notes } from './notes.ts';

const UTC = /^(?:(?:Etc\/)?(?:UTC|GMT)|Z|[-+]00:?00)$/i;
const IN_A_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

/** A column's values as cells. Whatever stands for a time becomes text, so that it cannot pass for a series. */
export function toCells(values: readonly unknown[], element: SchemaElement, notes: Notes): Cell[] {
  const { name, logical_type: type } = element;
  const frequency = notes.frequencies.get(name);
  const label =
    type?.type === 'TIME'
      ? (count: number) => instantText(new Date(count / IN_A_MILLISECOND[type.unit])).slice(11, -1)
      : frequency && periodLabeller(frequency, name);
  const dateText = dateWriter(values, element, notes.zones.get(name));
  return values.map((value) => {
    if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
      if (Number.isNaN(value)) return '';
      return label ? label(Number(value)) : Number(value);
    }
    if (value instanceof Date) return dateText(value);
    return typeof value === 'object' && value !== null ? '{…}' : String(value ?? '').trim();
  });
}

/** The clocks of the file's own zone if it names one, and otherwise instants in UTC, which option zone can move. */
function dateWriter(
  values: readonly unknown[],
  { logical_type: type }: SchemaElement,
  zone?: string,
): (date: Date) => string {
  const areInstants = zone !== undefined || (type?.type === 'TIMESTAMP' && type.isAdjustedToUTC);
  if (!areInstants) return clockText;
  if (zone === undefined || UTC.test(zone)) return instantText;
  const local = wallClock(zone);
  const dates = values.filter((value) => value instanceof Date);
  const texts = new Map(dates.map((date) => [date.getTime(), clockText(local(date))]));
  // When summer time ends, the clocks show an hour twice.
  if (new Set(texts.values()).size < texts.size) return instantText;
  return (date) => texts.get(date.getTime()) ?? '';
}

const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];

const LENGTHS = new Map(
  Object.entries({ D: DAY_IN_MS, h: 3_600_000, H: 3_600_000, min: 60_000, T: 60_000, s: 1000, S: 1000 }),
);

const day = (count: number): string => clockText(new Date(count * DAY_IN_MS));
const monthEnd = (count: number): string => clockText(new Date(Date.UTC(1970, count + 1, 0)));

/**
 * pandas stores a period as a count from 1970, in units of its frequency, such as M or W-FRI. Weeks, and fiscal
 * quarters and years, are named by their last day: the fiscal 2021Q1 is not the calendar's.
 */
function periodLabeller(frequency: string, column: string): (count: number) => string {
  const [unit, anchor] = frequency.replace(/^\d+/, '').split('-');
  const early = 11 - MONTHS.indexOf(anchor ?? 'DEC');
  const length = LENGTHS.get(unit);
  if (length) return (count) => clockText(new Date(count * length));
  if (unit === 'B') return (count) => day(count + 2 * Math.floor((count + 3) / 5));
  if (unit === 'W') return (count) => day(7 * count + WEEKDAYS.indexOf(anchor ?? 'SUN') - 4);
  if (unit === 'M') return (count) => monthEnd(count).slice(0, 7);
  if (unit === 'Q' && early > 0) return (count) => monthEnd(3 * count + 2 - early);
  if (unit === 'Q') return (count) => `${1970 + Math.floor(count / 4)}-Q${(count & 3) + 1}`;
  if (unit === 'Y' || unit === 'A')
    return (count) => (early > 0 ? monthEnd(12 * count + 11 - early) : String(1970 + count));
  throw new InputError(
    `Column ${quote(column)} holds pandas periods of frequency ${quote(frequency)}, which is not read. Save them with to_timestamp().`,
  );
}
