/** Arithmetic on canonical periods. */

import { DAY_IN_MS } from '../formats/moments.ts';
import type { Unit } from './spelling.ts';

const FINEST_FIRST: readonly Unit[] = ['time', 'day', 'month', 'quarter', 'year'];
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };
/** The earliest day of a month that may be its last of trading. */
export const FIRST_CLOSING_DAY = 24;

export function coarserOf(a: Unit, b: Unit): Unit {
  return FINEST_FIRST.indexOf(a) > FINEST_FIRST.indexOf(b) ? a : b;
}

/** The period of the given unit, no finer than its own, in which a period falls. */
export function periodAt(period: string, unit: Unit): string {
  if (unit === 'quarter') return `${period.slice(0, 4)}-Q${Math.ceil(monthOf(period) / 3)}`;
  return period.slice(0, { time: undefined, day: 10, month: 7, year: 4 }[unit]);
}

/**
 * The unit that a list steps by, which may be coarser than its spelling: month-end dates are months.
 * Only the conventional stand-ins count, so that readings taken on the 15th never pass for those of the 31st.
 */
export function frequencyOf(periods: readonly string[], spelledAs: Unit): Unit {
  if (spelledAs === 'time' || periods.length < 2) return spelledAs;
  for (const unit of ['year', 'quarter', 'month'] as const) {
    if (unit === spelledAs) break;
    if (!periods.every((period) => isAtEdge(period, unit))) continue;
    const slots = new Set(periods.map((period) => slotOf(period, MONTHS_IN[unit])));
    const followed = [...slots].filter((slot) => slots.has(slot + 1)).length;
    if (slots.size === periods.length && 2 * followed >= slots.size - 1 && !straddles(periods, unit))
      return unit;
  }
  return spelledAs;
}

/** Whether a period opens or closes its month, quarter or year, allowing for weekends and holidays. */
export function isAtEdge(period: string, unit: Unit): boolean {
  if (unit === 'time' || unit === 'day' || periodAt(period, unit) === period) return true;
  const month = monthOf(period) - 1;
  const day = period.length >= 10 ? Number(period.slice(8, 10)) : undefined;
  const lastMonth = period[5] === 'Q' ? month + 2 : month;
  const opens = month % MONTHS_IN[unit] === 0 && (day === undefined || day <= 5);
  const closes = (lastMonth + 1) % MONTHS_IN[unit] === 0 && (day === undefined || day >= FIRST_CLOSING_DAY);
  return opens || closes;
}

/** 31 January and 1 February fall in consecutive months, but are consecutive days. Likewise March and April, in quarters. */
function straddles(periods: readonly string[], unit: keyof typeof MONTHS_IN): boolean {
  const opens = (period: string) =>
    Number(period.slice(8, 10)) <= 5 && (monthOf(period) - 1) % MONTHS_IN[unit] === 0;
  const early = periods.filter(opens).length;
  return early > 0 && early < periods.length;
}

function monthOf(period: string): number {
  if (period.length === 4) return 1;
  return period[5] === 'Q' ? 3 * Number(period[6]) - 2 : Number(period.slice(5, 7));
}

function slotOf(period: string, months: number): number {
  return Math.floor((12 * Number(period.slice(0, 4)) + monthOf(period) - 1) / months);
}

function inYears(period: string): number {
  if (!/^\d{4}(-Q[1-4]|-\d\d(-\d\d.*)?)?$/.test(period)) return Number.NaN;
  if (period.length < 10) return slotOf(period, 1) / 12;
  return Date.parse(`${period.slice(0, 19)}${period.length > 10 ? 'Z' : ''}`) / (365.25 * DAY_IN_MS);
}

/** Four-digit labels outside these years are row numbers. */
const [EARLIEST_YEAR, LATEST_YEAR] = [1600, 2200];

/** How many periods fall in a year, on average; undefined unless they are dates that span more than `leastYears`. */
export function periodsPerYear(periods: readonly string[] = [], leastYears = 0): number | undefined {
  const ends = [periods[0] ?? '', periods.at(-1) ?? ''];
  if (ends.some((end) => end.length === 4 && (Number(end) < EARLIEST_YEAR || Number(end) > LATEST_YEAR)))
    return undefined;
  const span = inYears(ends[1]) - inYears(ends[0]);
  return span > leastYears ? (periods.length - 1) / span : undefined;
}
