import { afterEach, expect, it, vi } from 'vitest';
import { calendarRules } from '../../examples/rules/index.ts';

/** The named rule's positions on all dates but the first: + long, . out, - short. */
function positions(name: string, dates: string[]): string | undefined {
  const rules = [...calendarRules({ dates, close: new Float64Array(dates.length).fill(1) }, 1)];
  const rule = rules.find((candidate) => candidate.name === name);
  return rule && Array.from(rule.values, (value) => '-.+'[value + 1]).join('');
}

const daysOf = (month: string, days: number[]) =>
  days.map((day) => `${month}-${String(day).padStart(2, '0')}`);

const WEEK_IN_1950 = daysOf('1950-03', [2, 3, 4, 6, 7]);
const MARCH = daysOf('2023-03', [1, 7, 8, 15, 16, 28, 29]);
const MONTHS = ['2023-03', '2023-04', '2023-05', '2023-10', '2023-11', '2024-01'].map(
  (month) => `${month}-10`,
);
// From Friday the 15th on; Christmas and New Year's Day fall on Mondays.
const YEAR_END = [
  ...daysOf('2023-12', [14, 15, 18, 19, 20, 21, 22, 26, 27, 28, 29]),
  ...daysOf('2024-01', [2, 3, 4, 5, 8]),
];

afterEach(() => vi.unstubAllEnvs());

it.each([
  ['Out on Mondays', WEEK_IN_1950, '++.+'],
  ['Short on Tuesdays and Saturdays', WEEK_IN_1950, '+-+-'],
  ['Out in week 2 of the month', MARCH, '+.++++'],
  ['Short in weeks 1 and 5 of the month', MARCH, '-++++-'],
  ['Long in January and May, else short', MONTHS, '-+--+'],
  ['Out from May to October', MONTHS, '+..++'],
  ['Out from November to April', MONTHS, '.++..'],
  ['Out in the second half of every month', MARCH, '+++...'],
  ['Long in the first half of January, else out', YEAR_END, '..........+++++'],
  ['Long on the day before a holiday, else out', YEAR_END, '.....+...+.....'],
  ['Short on the day after a holiday', YEAR_END, '++++++-+++-++++'],
  ['Long in the run-up to Christmas, else out', YEAR_END, '.++++..........'],
  ['Long between Christmas and New Year, else out', YEAR_END, '......+++......'],
  ['Long on the eves of Christmas and New Year, else out', YEAR_END, '.....+...+.....'],
  ['Long on turn-of-month days -4, -1, +1 and +4, else out', YEAR_END, '......+..++..+.'],
])('%s', (name, dates, expected) => {
  expect(positions(name, dates)).toBe(expected);
});

it('offers no rule for a weekday that is never traded', () => {
  expect(positions('Out on Saturdays', YEAR_END)).toBeUndefined();
});

it('does not take a long closure for a holiday', () => {
  expect(positions('Out on the days before and after a holiday', daysOf('2001-09', [7, 10, 17]))).toBe('++');
});

it('does not take the ends of the data for the turn of a month', () => {
  expect(positions('Out on turn-of-month days -1 and +2', daysOf('2023-03', [14, 15, 16]))).toBe('++');
  expect(positions('Out on turn-of-month day -2', daysOf('2023-03', [28, 29, 30]))).toBe('+.');
});

it.each(['Pacific/Honolulu', 'Pacific/Auckland'])('reads dates alike in %s', (zone) => {
  vi.stubEnv('TZ', zone);
  expect(positions('Out on Mondays', WEEK_IN_1950)).toBe('++.+');
  expect(positions('Out in week 2 of the month', MARCH)).toBe('+.++++');
});
