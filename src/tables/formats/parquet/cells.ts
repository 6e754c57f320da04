import type { SchemaElement } from 'hyparquet';
import { InputError } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import type { Cell } from '../../stages.ts';
import { clockText, DAY_IN_MS } from '../moments.ts';
import type { Notes } from './notes.ts';
import { durationWriter, instantWriter, NANOSECONDS_IN, Stamp, timeOfDay } from './times.ts';

/** A column's values as cells. Whatever stands for a time becomes text, so that it cannot pass for a series. */
export function toCells(
  values: readonly unknown[],
  element: SchemaElement,
  notes: Notes,
  localClock?: boolean,
): Cell[] {
  const { name, logical_type: type } = element;
  const label = countLabeller(values, element, notes);
  const zone = notes.zones.get(name) ?? (type?.type === 'TIMESTAMP' && type.isAdjustedToUTC && 'UTC');
  const stampText = zone
    ? instantWriter(
        values.filter((value) => value instanceof Stamp),
        zone,
        localClock,
      )
    : (stamp: Stamp) => stamp.text();
  return values.map((value) => {
    if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
      if (Number.isNaN(value)) return '';
      return label ? label(BigInt(value)) : Number(value);
    }
    if (value instanceof Stamp) return stampText(value);
    if (value instanceof Date) return clockText(value);
    return typeof value === 'object' && value !== null ? '{…}' : String(value ?? '').trim();
  });
}

/** Nothing, unless a column's whole numbers stand for durations, times of day or periods. */
function countLabeller(
  values: readonly unknown[],
  { name, logical_type: type }: SchemaElement,
  { durations, frequencies }: Notes,
): ((count: bigint) => string) | undefined {
  const unit = durations.get(name);
  if (unit) {
    const write = durationWriter(values.flatMap((count) => (typeof count === 'bigint' ? count * unit : [])));
    return (count) => write(count * unit);
  }
  if (type?.type === 'TIME') return (count) => timeOfDay(count * NANOSECONDS_IN[type.unit]);
  const frequency = frequencies.get(name);
  if (!frequency) return undefined;
  const label = periodLabeller(frequency, name);
  return (count) => label(Number(count));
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
