const DAY_MS = 86_400_000;

export interface TradingDay {
  /** 0 for Monday to 6 for Sunday. */
  weekday: number;
  /** 0 for January to 11 for December. */
  month: number;
  dayOfMonth: number;
  /** How many trading days of the same month come before this one. */
  earlierInMonth: number;
  /** How many trading days of the same month come after this one. */
  laterInMonth: number;
  beforeHoliday: boolean;
  afterHoliday: boolean;
}

/**
 * Places each date in the calendar, in UTC throughout. A holiday is a gap that skips exactly one day from
 * Monday to Friday: longer closures, such as those of 1914 and September 2001, were not announced ahead.
 * Beyond either end of the dates, the market is taken to trade from Monday to Friday.
 */
export function tradingDays(dates: readonly string[]): TradingDay[] {
  const times = dates.map((date) => Date.parse(date));
  const holidayAfter = (day: number): boolean =>
    day >= 0 && day + 1 < times.length && weekdaysBetween(times[day], times[day + 1]) === 1;
  const earlier = countWithinMonth(times, 1);
  const later = countWithinMonth(times.toReversed(), -1).reverse();
  return times.map((time, day) => ({
    weekday: weekdayOf(time),
    month: new Date(time).getUTCMonth(),
    dayOfMonth: new Date(time).getUTCDate(),
    earlierInMonth: earlier[day],
    laterInMonth: later[day],
    beforeHoliday: holidayAfter(day),
    afterHoliday: holidayAfter(day - 1),
  }));
}

/** Walking forward (1) or backward (-1) in time, the trading days already passed in each day's month. */
function countWithinMonth(times: readonly number[], direction: 1 | -1): number[] {
  let passed = 0;
  for (let time = times[0] - direction * DAY_MS; sameMonth(time, times[0]); time -= direction * DAY_MS) {
    if (isMondayToFriday(time)) passed++;
  }
  return times.map((time, day) => {
    if (day > 0) passed = sameMonth(time, times[day - 1]) ? passed + 1 : 0;
    return passed;
  });
}

function weekdaysBetween(from: number, to: number): number {
  let count = 0;
  for (let time = from + DAY_MS; time < to; time += DAY_MS) if (isMondayToFriday(time)) count++;
  return count;
}

function sameMonth(a: number, b: number): boolean {
  const [one, other] = [new Date(a), new Date(b)];
  return one.getUTCMonth() === other.getUTCMonth() && one.getUTCFullYear() === other.getUTCFullYear();
}

function weekdayOf(time: number): number {
  return (new Date(time).getUTCDay() + 6) % 7;
}

function isMondayToFriday(time: number): boolean {
  return weekdayOf(time) < 5;
}
