import type { Rule } from '../prices.ts';
import { avoidingOrSeeking } from './seasons.ts';
import type { TradingDay } from './trading-days.ts';

const BEFORE = 1;
const AFTER = 2;
const BETWEEN_TWO = BEFORE + AFTER;

const SEASONS = [
  { when: 'on the day before a holiday', kinds: [BEFORE, BETWEEN_TWO] },
  { when: 'on the day after a holiday', kinds: [AFTER, BETWEEN_TWO] },
  { when: 'on the days before and after a holiday', kinds: [BEFORE, AFTER, BETWEEN_TWO] },
];

/** Avoids or seeks the trading days next to a holiday. */
export function* holidayRules(days: readonly TradingDay[]): Iterable<Rule> {
  const kindOfDay = Uint8Array.from(
    days,
    (day) => (day.beforeHoliday ? BEFORE : 0) + (day.afterHoliday ? AFTER : 0),
  );
  for (const season of SEASONS) yield* avoidingOrSeeking(kindOfDay, season);
}
