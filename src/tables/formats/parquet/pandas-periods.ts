import { InputError } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import { clockText } from '../moments.ts';

const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
const DAY_IN_MS = 86_400_000;
const LENGTHS = new Map(
  Object.entries({ D: DAY_IN_MS, h: 3_600_000, H: 3_600_000, min: 60_000, T: 60_000, s: 1000, S: 1000 }),
);

const day = (count: number): string => clockText(new Date(count * DAY_IN_MS));
const monthEnd = (count: number): string => clockText(new Date(Date.UTC(1970, count + 1, 0)));

/**
 * pandas stores a period as a count from 1970, in units of its frequency, such as M or W-FRI. Weeks, and fiscal
 * quarters and years, are named by their last day: the fiscal 2021Q1 is not the calendar's.
 */
export function periodLabeller(frequency: string, column: string): (count: number) => string {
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
