import { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import type { DateOrder } from '../options.ts';
import { tableError } from '../remedies.ts';
import type { Spelling } from './spelling.ts';

export function inOrder(date: Spelling, order: DateOrder | undefined): Spelling {
  return date.separator && order === 'dmy' ? { ...date, month: date.day, day: date.month } : date;
}

/** Whether dates like 01/02/2024 put the month or the day first, judged over the whole list. */
export function decideDateOrder(
  dates: readonly Spelling[],
  describe: (index: number) => string,
): DateOrder | undefined {
  const dayFirst = dates.findIndex((date) => date.separator && date.month > 12);
  const monthFirst = dates.findIndex((date) => date.separator && date.day > 12);
  if (dayFirst >= 0 && monthFirst >= 0 && dayFirst !== monthFirst) {
    throw new InputError(
      `${describe(dayFirst)} puts the day first, but ${describe(monthFirst)} puts the month first. ` +
        'Write all dates one way.',
    );
  }
  if (dayFirst >= 0) return 'dmy';
  if (monthFirst >= 0) return 'mdy';

  const doubtful = dates.findIndex((date) => date.separator && date.month !== date.day);
  if (doubtful < 0) return undefined;
  if (dates[doubtful].separator === '.') return 'dmy';
  const regular = (['mdy', 'dmy'] as const).filter((order) =>
    runsMonthly(dates.map((date) => inOrder(date, order))),
  );
  if (regular.length === 1) return regular[0];
  throw tableError(
    'ambiguous-date-order',
    `${describe(doubtful)} could put the month or the day first, and no other date settles it.`,
    remedy('dateOrder', 'puts the month first', 'mdy'),
    remedy('dateOrder', 'puts the day first', 'dmy'),
  );
}

/**
 * Monthly data dated the 1st never shows a number above 12. It gives itself away by keeping its pace across
 * a new year: 11/1/1959, 12/1/1959, 1/1/1960 is not the 11th and 12th of January and then a year's silence.
 */
function runsMonthly(dates: readonly Spelling[]): boolean {
  if (dates.some((date) => date.day !== dates[0].day)) return false;
  const months = [...new Set(dates.map((date) => 12 * date.year + date.month - 1))].sort((a, b) => a - b);
  const steps = months.slice(1).map((month, index) => month - months[index]);
  const pace = steps.reduce((least, step) => Math.min(least, step), Infinity);
  return months.length > 2 && steps.some((step, index) => step === pace && (months[index] % 12) + step >= 12);
}
