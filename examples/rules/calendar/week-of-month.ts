import type { Rule } from '../prices.ts';
import { avoiding, choices, listed } from './seasons.ts';
import type { TradingDay } from './trading-days.ts';

const WEEKS = ['1', '2', '3', '4', '5'];

/** Avoids any choice of weeks, short of all. Week 1 is the 1st to the 7th, and week 5 the 29th onward. */
export function* weekOfMonthRules(days: readonly TradingDay[]): Iterable<Rule> {
  const kindOfDay = Uint8Array.from(days, (day) => Math.floor((day.dayOfMonth - 1) / 7));
  for (const kinds of choices([...WEEKS.keys()], WEEKS.length - 1)) {
    const when = `in ${kinds.length === 1 ? 'week' : 'weeks'} ${listed(kinds, WEEKS)} of the month`;
    yield* avoiding(kindOfDay, { when, kinds });
  }
}
