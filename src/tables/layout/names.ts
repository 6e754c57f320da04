import { InputError } from '../../errors.ts';
import { quote } from '../../wording.ts';
import { noSuchColumn } from '../table.ts';

const DATE_NAME =
  /^(?:(?:.*[_ .]|sas|data|trade|cal)?dates?|periods?|date[_ ]?time|time[_ ]?(?:stamp|period)|yyyy(?:mm(?:dd)?|q)?|datum|fecha|m?caldt)$/i;
const CALENDAR_NAME = /^(?:time|day|week|month|quarter|qtr|year|yr|ym|year[_ ]?mon(?:th)?)$/i;
/** What pandas, readr and data.table call a column that came without a name. */
const PLACEHOLDER = /^(?:|Unnamed: \d+|\.\.\.\d+|_row|__index_level_\d+__)$/;

export function isDateName(name: string): boolean {
  return DATE_NAME.test(name);
}

/** Wider than `isDateName`: "month" names the periods only as the first column, and may be a model elsewhere. */
export function isPeriodName(name: string): boolean {
  return isDateName(name) || CALENDAR_NAME.test(name);
}

/** A name that speaks for counts since 1970 where the values alone leave it open. */
export function isTimeName(name: string): boolean {
  return isDateName(name) || /(?:^|[_ .])(?:time|epoch|unix|ts|ds)(?:$|[_ .])|stamp/i.test(name);
}

const CALENDAR_RANGES = new Map<string, [number, number]>([
  ['year', [1500, 2199]],
  ['quarter', [1, 4]],
  ['month', [1, 12]],
  ['week', [0, 53]],
  ['day', [1, 366]],
  ['weekday', [0, 7]],
  ['hour', [0, 24]],
]);

/** The values that a column of this name holds if it is a part of the date. */
export function calendarRange(name: string): [number, number] | undefined {
  return CALENDAR_RANGES.get(name.toLowerCase());
}

export function isUnnamed(name: string): boolean {
  return PLACEHOLDER.test(name);
}

/** model_1, model_2, …, after one unnamed column for the periods if the rows start with them. */
export function namesByPosition(width: number, startsWithPeriods = false): string[] {
  const first = startsWithPeriods ? 0 : 1;
  return Array.from({ length: width }, (_, index) => (first + index === 0 ? '' : `model_${first + index}`));
}

/** The position of each wanted name, which must stand exactly once among the names. */
export function locateColumns(names: readonly string[], wanted: readonly string[]): number[] {
  const lastPosition = new Map(names.map((name, position) => [name, position]));
  const firstPosition = new Map(names.map((name, position) => [name, position] as const).reverse());
  return wanted.map((name) => {
    const [first, last] = [firstPosition.get(name), lastPosition.get(name)];
    if (first === undefined || last === undefined) throw noSuchColumn(name, names.filter(Boolean));
    if (first !== last) {
      throw new InputError(`The name ${quote(name)} is repeated, in columns ${first + 1} and ${last + 1}.`);
    }
    return first;
  });
}
