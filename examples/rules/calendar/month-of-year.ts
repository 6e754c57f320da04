import type { Rule } from '../prices.ts';
import { avoiding, avoidingOrSeeking, choices, listed } from './seasons.ts';
import type { TradingDay } from './trading-days.ts';

export const MONTHS: readonly string[] = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];

/** Avoids or seeks any one to three months, or avoids a run of four to eight, as in "sell in May". */
export function* monthOfYearRules(days: readonly TradingDay[]): Iterable<Rule> {
  const kindOfDay = Uint8Array.from(days, (day) => day.month);
  for (const kinds of choices([...MONTHS.keys()], 3)) {
    yield* avoidingOrSeeking(kindOfDay, { when: `in ${listed(kinds, MONTHS)}`, kinds });
  }
  for (let length = 4; length <= 8; length++) {
    for (const start of MONTHS.keys()) {
      const kinds = Array.from({ length }, (_, offset) => (start + offset) % 12);
      yield* avoiding(kindOfDay, { when: `from ${MONTHS[start]} to ${MONTHS[kinds[length - 1]]}`, kinds });
    }
  }
}
