import { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import { stepsOf } from '../cells/kinds.ts';
import { DAY_IN_MS, momentText } from '../formats/moments.ts';
import type { DateOrigin } from '../options.ts';
import { tableError } from '../remedies.ts';
import type { Cell } from '../stages.ts';

const DAY_ZERO: Record<Exclude<DateOrigin, 'none'>, number> = {
  // Right from March 1900 on; before that, Excel counts a 29 February that never was.
  excel: Date.UTC(1899, 11, 30),
  excel1904: Date.UTC(1904, 0, 1),
  stata: Date.UTC(1960, 0, 1),
  unix: 0,
};
/** Above any year, and below any yyyymm. */
const [LEAST, MOST] = [2200, 99_999];
/** 1982 to Excel, but past 2040 to Stata, SAS and R, which also count days. */
const ONLY_EXCEL = 30_000;

const numberIn = (cell: Cell): number =>
  /^-?\d+([.,]\d+)?$/.test(String(cell)) ? Number(String(cell).replace(',', '.')) : Number.NaN;

/** Whole numbers in Excel's range for recent decades that move one way, by at most a year at a time. */
export function areSerialDates(cells: readonly Cell[]): boolean {
  const days = cells.map(numberIn);
  const steps = stepsOf(days);
  return (
    days.every((day) => Number.isInteger(day) && day >= ONLY_EXCEL && day < 2 * ONLY_EXCEL) &&
    steps.every((step) => step * steps[0] > 0 && Math.abs(step) <= 366)
  );
}

/** 19991, 19992, 19993, 19994, 20001: no run of days skips from 4 to 1. */
export function fromQuarterNumbers(labels: readonly Cell[]): string[] | undefined {
  const texts = labels.map(String);
  const areQuarters = texts.length > 4 && texts.every((text) => /^(1[5-9]|2[01])\d\d[1-4]$/.test(text));
  return areQuarters ? texts.map((text) => `${text.slice(0, 4)}Q${text[4]}`) : undefined;
}

/** Counts of days as dates, or nothing if these labels are not such counts. */
export function fromSerialDates(
  labels: readonly Cell[],
  column: string,
  asked?: DateOrigin,
): { labels: string[]; dateOrigin: DateOrigin } | undefined {
  if (asked === 'none') return undefined;
  const days = labels.map(numberIn);
  if (asked === undefined) {
    if (!days.every((day) => day >= LEAST && day <= MOST)) return undefined;
    if (!/date|datum|fecha|day|time|caldt/i.test(column) && !areSerialDates(labels)) return undefined;
    // Seconds after midnight, and yymmdd that has lost its leading zero, fall in Excel's range too.
    const isYymmdd =
      days.every((day) => /^\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/.test(String(day))) &&
      days.some((day, k) => day >= 50_000 || Math.abs(day - days[k - 1]) > 68);
    if (!days.some((day) => day >= ONLY_EXCEL) || /^time$/i.test(column) || isYymmdd) {
      throw tableError(
        'ambiguous-date-origin',
        `Periods such as ${quote(labels[0])} look like counts of days, but from which day?`,
        remedy('dateOrigin', 'says which: excel, stata, unix (as in R) or none'),
      );
    }
  }
  const dateOrigin = asked ?? 'excel';
  const stray = days.findIndex((day) => !(Math.abs(day) <= MOST) || (dateOrigin === 'excel' && day < 61));
  if (stray >= 0)
    throw new InputError(
      `Period ${quote(labels[stray])} is not a count of days, though an origin of dates was given.`,
    );
  return {
    labels: days.map((day) => momentText(new Date(DAY_ZERO[dateOrigin] + day * DAY_IN_MS))),
    dateOrigin,
  };
}
