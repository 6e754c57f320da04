/**
 * The families of trading rules in section IV of Sullivan, Timmermann and White's paper on data sharing, on
 * our own parameter grids. A rule's `values[k]` is held during day `first + k` and earns
 * `close[first + k] / close[first + k - 1] - 1`. Rules are computed one at a time, as they are asked for.
 */
import { dayOfWeekRules } from './calendar/day-of-week.ts';
import { endOfDecemberRules } from './calendar/end-of-december.ts';
import { holidayRules } from './calendar/holiday.ts';
import { monthOfYearRules } from './calendar/month-of-year.ts';
import { semiMonthRules } from './calendar/semi-month.ts';
import { tradingDays } from './calendar/trading-days.ts';
import { turnOfMonthRules } from './calendar/turn-of-month.ts';
import { weekOfMonthRules } from './calendar/week-of-month.ts';
import { checkPrices, type Prices, type Rule } from './prices.ts';
import { channelBreakOutSignals } from './technical/channel-break-out.ts';
import { filterSignals } from './technical/filter.ts';
import { movingAverageSignals } from './technical/moving-average.ts';
import { onBalanceVolumeSignals } from './technical/on-balance-volume.ts';
import { heldNextDay } from './technical/signals.ts';
import { supportAndResistanceSignals } from './technical/support-and-resistance.ts';

export type { Prices, Rule };

/** Rules that follow the trading calendar, taken as known ahead. No family is ever handed a price. */
export function* calendarRules(prices: Prices, first: number): Iterable<Rule> {
  checkPrices(prices, first);
  const days = tradingDays(prices.dates).slice(first);
  const families = {
    'Day of week': dayOfWeekRules(days),
    'Week of month': weekOfMonthRules(days),
    'Month of year': monthOfYearRules(days),
    'Semi-month': semiMonthRules(days),
    Holiday: holidayRules(days),
    'End of December': endOfDecemberRules(days),
    'Turn of month': turnOfMonthRules(days),
  };
  for (const [family, rules] of Object.entries(families))
    for (const rule of rules) yield { ...rule, params: { family, ...rule.params } };
}

/** Rules that follow past prices and volume. Each is out of the market until it has enough history. */
export function* technicalRules(prices: Prices, first: number): Iterable<Rule> {
  checkPrices(prices, first);
  const { close, volume } = prices;
  const families = [
    filterSignals(close),
    movingAverageSignals(close),
    supportAndResistanceSignals(close),
    channelBreakOutSignals(close),
    volume ? onBalanceVolumeSignals(close, volume) : [],
  ];
  for (const family of families) yield* heldNextDay(family, first);
}
