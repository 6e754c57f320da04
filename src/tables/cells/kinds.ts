/** What a cell looks like, for working out a file's layout before anything is read for good. */
import { fromEpochDays } from '../dates/canonical.ts';
import { exists, spellingOf } from '../dates/spelling.ts';
import type { Cell } from '../stages.ts';
import { isMissing, PLAIN_NUMBER, parseNumeral, parseTruth } from './numerals.ts';

export function isNumber(cell: Cell): boolean {
  if (typeof cell === 'number' || PLAIN_NUMBER.test(cell) || parseTruth(cell) !== undefined) return true;
  return /\d/.test(cell) && Boolean(parseNumeral(cell, 'point') ?? parseNumeral(cell, 'comma'));
}

/** A date that could not be a number. */
export function isDate(cell: Cell): boolean {
  return (
    typeof cell === 'string' && /\d/.test(cell) && !PLAIN_NUMBER.test(cell) && spellingOf(cell) !== undefined
  );
}

export function isValue(cell: Cell): boolean {
  return isNumber(cell) || isDate(cell);
}

export function isText(cell: Cell): boolean {
  return typeof cell === 'string' && !isMissing(cell) && !isValue(cell);
}

export function mostly(cells: readonly Cell[], test: (cell: Cell) => boolean): boolean {
  return 2 * cells.filter(test).length > cells.length;
}

/** Text does not count against dates: in a short table, notes may outnumber the rows. */
export function areDates(cells: readonly Cell[]): boolean {
  const dates = cells.filter(isDate).length;
  return dates > 0 && dates >= cells.filter(isNumber).length;
}

/** Numbers that read as a run of dates: 192601, 192602, … or 1990, 1991, … */
export function areNumericDates(cells: readonly Cell[]): boolean {
  const texts = cells.map(String);
  if (fromEpochDays(texts)) return true;
  const dates = texts.map(spellingOf);
  if (!dates.every((date) => date?.bare && exists(date) && date.unit === dates[0]?.unit)) return false;
  const steps = stepsOf(texts.map(Number));
  if (dates[0]?.unit === 'year') return steps.every((step) => Math.abs(step) === 1 && step === steps[0]);
  return steps.every((step) => step * steps[0] > 0);
}

export function countsFrom(start: number, cells: ArrayLike<Cell>): boolean {
  for (let index = 0; index < cells.length; index++) {
    if (String(cells[index]) !== String(start + index)) return false;
  }
  return true;
}

export function stepsOf(values: readonly number[]): number[] {
  return values.slice(1).map((value, row) => value - values[row]);
}

export function movesOneWay(steps: readonly number[]): boolean {
  return steps.length > 0 && steps.every((step) => step * steps[0] > 0);
}

export function isBoolean(cell: Cell): boolean {
  return parseTruth(String(cell)) !== undefined;
}
