import type { Rule } from '../prices.ts';
import { MONTHS } from './month-of-year.ts';
import { avoiding, avoidingOrSeeking } from './seasons.ts';
import type { TradingDay } from './trading-days.ts';

/** Trades on a half of every month, or of one month. The first half ends on the 15th. */
export function* semiMonthRules(days: readonly TradingDay[]): Iterable<Rule> {
  const kindOfDay = Uint8Array.from(days, (day) => 2 * day.month + (day.dayOfMonth > 15 ? 1 : 0));
  for (const [half, ordinal] of ['first', 'second'].entries()) {
    const kinds = MONTHS.map((_, month) => 2 * month + half);
    yield* avoiding(kindOfDay, { when: `in the ${ordinal} half of every month`, kinds });
    for (const [month, name] of MONTHS.entries()) {
      yield* avoidingOrSeeking(kindOfDay, {
        when: `in the ${ordinal} half of ${name}`,
        kinds: [kinds[month]],
      });
    }
  }
}
