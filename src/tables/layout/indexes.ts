/** Tells the columns of numbers that only count or date the rows from those that measure something. */

import { movesOneWay, stepsOf } from '../cells/kinds.ts';
import { areCompactStamps, epochUnit } from '../dates/epoch.ts';
import { fromFractionalYears } from '../dates/fractional.ts';
import { exists, spellingOf } from '../dates/spelling.ts';
import type { Column } from '../table.ts';
import { calendarRange, isTimeName } from './names.ts';

/** `time` dates the rows, `steps` numbers them on a scale of its own, and `counter` says nothing of when. */
export type IndexKind = 'time' | 'steps' | 'counter';

/** Fewer values may well fall into line by chance. */
const FEWEST_VALUES = 8;
const FEWEST_SHUFFLED = 20;
/** Five days a week, less holidays, keep the pace in three steps out of four. */
const SHARE_AT_PACE = 0.7;

/** What kind of index a column is by its content, or nothing if it may be a series. Gaps are passed over. */
export function indexKind({ name, values }: Pick<Column, 'name' | 'values'>): IndexKind | undefined {
  if (!startsLikeIndex(values)) return undefined;
  const known = Array.from(values).filter(Number.isFinite);
  const distinct = new Set(known).size;
  if (distinct < 2) return undefined;
  const whole = known.every(Number.isInteger);
  if (known.length < FEWEST_VALUES) return isTimeName(name) && areInstants(known, name) ? 'time' : undefined;
  if (areInstants(known, name) || (distinct > 2 && areCalendarNumbers(known))) return 'time';
  const steps = stepsOf(known);
  if (whole ? keepsPace(steps) : liesOnLine(known)) {
    const countsRows = whole && (known[0] === 0 || known[0] === 1);
    return steps[0] > 0 && !countsRows ? 'steps' : 'counter';
  }
  if (!whole) return undefined;
  const [least, most] = rangeOf(known);
  const [lowest, highest] = calendarRange(name) ?? [Infinity, -Infinity];
  const isCalendarPart = least >= lowest && most <= highest && most > 1;
  const isShuffled =
    distinct >= FEWEST_SHUFFLED && distinct === known.length && most - least === distinct - 1;
  return isCalendarPart || isShuffled || restarts(known, steps) ? 'counter' : undefined;
}

/** Counts since 1970. A fortune in dollars is as large as a count of seconds, but keeps no clock's pace. */
export function areInstants(values: readonly number[], name: string): boolean {
  const unit = epochUnit(values);
  if (unit === undefined) return false;
  const steps = stepsOf(values).filter((step) => step !== 0);
  const minute = 60 * unit;
  const onTheMinute = steps.every((step) => Math.abs(step / minute - Math.round(step / minute)) < 1e-7);
  if (onTheMinute && new Set(values).size >= FEWEST_VALUES) return true;
  if (!movesOneWay(steps)) return false;
  if (isTimeName(name)) return true;
  // One large gain among zeros also moves one way, at one pace.
  if (steps.length < FEWEST_VALUES - 1) return false;
  if (!values.every(Number.isInteger)) return liesOnLine(values, 0);
  // Ticks come at no pace at all, but they span little of the time since 1970.
  const [least, most] = rangeOf(values);
  return keepsPace(steps) || (least >= 1e9 * unit && (unit > 1 || most - least < least / 1000));
}

/** Spares the many columns of returns and positions a full pass. */
function startsLikeIndex(values: Float64Array): boolean {
  let [seen, large, whole, rising, falling, previous] = [0, true, true, true, true, Number.NaN];
  for (let row = 0; row < values.length && seen < 4 * FEWEST_VALUES; row++) {
    const value = values[row];
    if (!Number.isFinite(value)) continue;
    large &&= Math.abs(value) >= 1500;
    whole &&= Number.isInteger(value);
    rising &&= !(value <= previous);
    falling &&= !(value >= previous);
    if (!(large || rising || falling || (whole && value >= 0))) return false;
    previous = value;
    seen++;
  }
  return values.some((value) => Math.abs(value) > 1) || rising || falling;
}

/** 20210301, 202103, 2021.17 and their like, or the year of each row. */
function areCalendarNumbers(values: readonly number[]): boolean {
  if (areCompactStamps(values)) return true;
  const steps = stepsOf(values).filter((step) => step !== 0);
  const [least, most] = rangeOf(values);
  if (least >= 1500 && most < 2200) {
    if (!movesOneWay(steps)) return false;
    if (values.every(Number.isInteger)) return steps.every((step) => Math.abs(step) === 1);
    return (
      fromFractionalYears(values.map(String)) !== undefined ||
      isYearsByDays(steps) ||
      liesOnLine(values, 0, 0.1)
    );
  }
  const isDate = (value: number): boolean => {
    const date = spellingOf(String(value));
    return date?.bare === true && date.unit !== 'year' && exists(date);
  };
  return (
    values.every(isDate) ||
    (movesOneWay(steps) && values.every((value) => /^(?:1[5-9]|2[01])\d\d[1-4]$/.test(String(value))))
  );
}

/** Steps of whole days, as shares of a year. */
function isYearsByDays(steps: readonly number[]): boolean {
  const days = steps.map((step) => Math.abs(step) * 365.25);
  return (
    days.every((count) => count > 0.9 && count < 32 && Math.abs(count - Math.round(count)) < 0.1) &&
    keepsPace(days.map(Math.round), 0.5)
  );
}

function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** One step for the most part, and multiples of it where rows were left out. */
function keepsPace(steps: readonly number[], share = SHARE_AT_PACE): boolean {
  if (!movesOneWay(steps)) return false;
  const sizes = steps.map(Math.abs);
  const [pace] = rangeOf(sizes);
  const atPace = sizes.filter((size) => size === pace).length;
  // Interest that is rounded to whole units rises by one amount for long, and later by the next.
  const creeps =
    atPace < sizes.length &&
    sizes.slice(0, atPace).every((size) => size === pace) &&
    sizes.length - atPace > 2;
  return atPace >= share * sizes.length && sizes.every((size) => size % pace === 0) && !creeps;
}

/** Interest looks straight until it has compounded for a while, so a line must also climb far enough. */
function liesOnLine(values: readonly number[], leastClimb = 0.05, slack = 0.01): boolean {
  const climb = values[values.length - 1] - values[0];
  const step = climb / (values.length - 1);
  return (
    Math.abs(climb) > leastClimb * Math.abs(values[0]) &&
    values.every((value, row) => Math.abs(value - values[0] - step * row) <= slack * Math.abs(step))
  );
}

/** The row numbers of several tables that were joined. */
function restarts(values: readonly number[], steps: readonly number[]): boolean {
  const [least] = rangeOf(values);
  const breaks = steps.filter((step) => step !== 1).length;
  return 10 * breaks <= steps.length && steps.every((step, row) => step === 1 || values[row + 1] === least);
}
