/** Arithmetic on whole days, counted from 1970. Time zones play no part here. */
import { InputError } from '../../errors.ts';
import { periodStart } from '../../ledger/forward/periods.ts';
import { frequencyOf, periodAt } from '../../tables/dates/frequency.ts';
import { spellingOf, type Unit } from '../../tables/dates/spelling.ts';
import { DAY_IN_MS } from '../../tables/formats/moments.ts';
import { quote } from '../../wording.ts';

export const EVERY = ['day', 'weekday', 'week', 'month', 'quarter', 'year'] as const;
export type Every = (typeof EVERY)[number];

/** A period's first and last day. */
export interface Span {
  first: number;
  last: number;
}

export const LAST_DAY: number = Date.UTC(9999, 11, 31) / DAY_IN_MS;
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };

const dateOf = (day: number) => new Date(day * DAY_IN_MS);
const isWeekend = (day: number) => dateOf(day).getUTCDay() % 6 === 0;

function monthsAround(day: number, unit: keyof typeof MONTHS_IN): Span {
  const [date, months] = [dateOf(day), MONTHS_IN[unit]];
  const month = date.getUTCMonth() - (date.getUTCMonth() % months);
  const dayOf = (offset: number) => Date.UTC(date.getUTCFullYear(), month + offset) / DAY_IN_MS;
  return { first: dayOf(0), last: dayOf(months) - 1 };
}

/** The days of a dated period. `option` names it in a message. */
export function spanOf(label: string, option: string): Span {
  const start = periodStart(label);
  if (start === undefined)
    throw new InputError(`${option}: ${quote(label)} is not a date such as 2027-01-04, 2027-01 or 2027-Q1`);
  const first = Math.floor(start / DAY_IN_MS);
  const unit = spellingOf(label)?.unit;
  // The only dated labels that the reader of tables does not know are ISO weeks.
  if (unit === undefined) return { first, last: first + 6 };
  return unit === 'day' ? { first, last: first } : monthsAround(first, unit);
}

/** The calendar that some canonical periods follow, oldest first. */
export function everyOf(periods: readonly string[], spelledAs: Unit | 'label'): Every | undefined {
  if (spelledAs === 'label')
    return periods.every((period) => /^\d{4}-?W\d\d$/i.test(period)) ? 'week' : undefined;
  const unit = frequencyOf(periods, spelledAs);
  if (unit !== 'day') return unit === 'time' ? undefined : unit;
  const days = periods.map((period) => spanOf(period, 'period').first);
  if (days[1] - days[0] === 7 && days.every((day) => (day - days[0]) % 7 === 0)) return 'week';
  return days.some(isWeekend) ? 'day' : 'weekday';
}

export interface CalendarRules {
  every: Every;
  except?: readonly string[];
  /** The weekday that ends a week, with Sunday as 0. */
  weekEnd: number;
  /** Whether periods are returns, which start at the close of a trading day. */
  trades: boolean;
}

export class Calendar {
  readonly #rules: CalendarRules;
  readonly #isDaily: boolean;
  readonly #holidays = new Set<number>();

  constructor(rules: CalendarRules) {
    this.#rules = rules;
    this.#isDaily = rules.every === 'day' || rules.every === 'weekday';
    for (const label of new Set(rules.except)) {
      const { first, last } = spanOf(label, 'except');
      for (let day = first; day <= last; day++) this.#holidays.add(day);
    }
  }

  /** The period in which a day falls, whether or not it is left out. */
  around(day: number): Span {
    const { every, weekEnd } = this.#rules;
    if (every === 'day' || every === 'weekday') return { first: day, last: day };
    if (every !== 'week') return monthsAround(day, every);
    const last = day + ((weekEnd - dateOf(day).getUTCDay() + 7) % 7);
    return { first: last - 6, last };
  }

  /** The periods from the one in which a day falls. */
  *from(day: number): Generator<Span> {
    for (let span = this.around(day); span.last <= LAST_DAY; span = this.around(span.last + 1))
      if (!this.#isLeftOut(span)) yield span;
  }

  /** So many periods before the one in which a day falls, oldest first. */
  before(day: number, length: number): Span[] {
    const spans: Span[] = [];
    for (let span = this.around(day); spans.length < length; ) {
      span = this.around(span.first - 1);
      if (!this.#isLeftOut(span)) spans.push(span);
    }
    return spans.reverse();
  }

  dayNamed({ first, last }: Span): number {
    return this.#rules.every === 'week' ? last : first;
  }

  labelOf(span: Span): string {
    const { every } = this.#rules;
    const unit = every === 'weekday' || every === 'week' ? 'day' : every;
    return periodAt(dateOf(this.dayNamed(span)).toISOString(), unit);
  }

  /** When a period starts on the wall clock: at midnight, or else at a time of the last working day before it. */
  startOf({ first }: Span, at?: string): number {
    if (at === undefined) return first * DAY_IN_MS;
    const { every, trades } = this.#rules;
    const skipsWeekends = this.#isDaily ? every === 'weekday' : trades;
    const skipsHolidays = this.#isDaily || trades;
    let day = first - 1;
    while ((skipsWeekends && isWeekend(day)) || (skipsHolidays && this.#holidays.has(day))) day--;
    return timeOn(day, at);
  }

  #isLeftOut({ first, last }: Span): boolean {
    const { every, trades } = this.#rules;
    if (every === 'weekday' && isWeekend(first)) return true;
    // A hub leaves a week out by its name. A market's week goes on though its Friday is a holiday.
    if (every === 'week' && !trades) return this.#holidays.has(last);
    for (let day = first; day <= last; day++) if (!this.#holidays.has(day)) return false;
    return true;
  }
}

/** A time such as 16:00 on a day, in milliseconds. */
export function timeOn(day: number, at: string): number {
  const [hours, minutes, seconds = 0] = at.split(':').map(Number);
  return day * DAY_IN_MS + 1000 * (3600 * hours + 60 * minutes + seconds);
}
