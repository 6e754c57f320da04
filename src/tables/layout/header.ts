import type { InputError } from '../../errors.ts';
import { type Remedy, remedy } from '../../notices.ts';
import {
  areDates,
  areNumericDates,
  countsFrom,
  isDate,
  isNumber,
  isText,
  isValue,
  mostly,
} from '../cells/kinds.ts';
import { DELIMITER, HEADER_LINE, NO_HEADER, tableError } from '../remedies.ts';
import { cellsOf, edgeColumns, filledWidth, type Row } from '../stages.ts';
import { isPeriodName } from './names.ts';
import { hasDistinctNames } from './stacked.ts';

const CODES_LABEL = /^(?:transform\w*|t?codes?|factors|units?|tickers?|symbols?|multiplier|currency):?$/i;
const UNIT = /^(?:|[([].*[)\]]|.*%.*|[$€£¥]|USD|EUR|GBP|JPY|percent|pct|bps?|points|yyyy\S*)$/i;

/** A row that says something about each column, such as FRED-MD's "Transform:,5,5,2". */
export function isCodesRow({ cells }: Row): boolean {
  return (
    CODES_LABEL.test(String(cells[0])) || cells.every((cell) => UNIT.test(String(cell)) && !isValue(cell))
  );
}

/**
 * The row of column names among the first rows of a file, or nothing if the data starts at once.
 * It lies above the first row that has a value where the rows further down have one.
 */
export function findHeader(sample: readonly Row[], unit: string): Row | undefined {
  // pandas' stack() names no level, and calls the values 0.
  if (/^,{2,}0$/.test(sample[0].cells.join())) return sample[0];
  // It does the same for a Series, whose index may hold names.
  if (sample[0].cells.join() === ',0' && mostly(cellsOf(sample.slice(1), 0), isText)) return sample[0];
  const key = keyColumn(sample);
  if (!key) return headerWithoutWords(sample, 0, unit);
  const start = sample.findIndex(({ cells }) => key.holds(cells[key.column] ?? ''));
  const above = sample.slice(0, start);
  const worded = above.filter(({ cells }) => cells.some(isText));
  if (worded.length === 0) return headerWithoutWords(sample, start, unit);
  if (sample[start].cells.some(isText) && isPeriodName(String(sample[start].cells[0]))) return sample[start];

  const data = sample.slice(start).filter(({ cells }) => key.holds(cells[key.column] ?? ''));
  const width = data.map(filledWidth).sort((a, b) => a - b)[Math.floor(data.length / 2)];
  const wide = worded.filter((row) => filledWidth(row) >= width);
  if (wide.length === 0) return narrowHeader(worded, data, unit);
  const candidates = narrowDown(wide, [
    ({ cells }) => !cells.some(isValue),
    ({ cells }) => isPeriodName(String(cells[key.column])),
    (row) => !isCodesRow(row),
    ({ cells }) => !String(cells[0]).startsWith('#'),
    ({ cells }) => cells.slice(1, width).every((cell) => cell !== ''),
    (row, rivals) => !rivals.some((rival) => rival.at > row.at && hasGapBetween(sample, row, rival)),
    hasDistinctNames,
  ]);
  // Rows whose names all repeat can only be levels of one header.
  if (candidates.length === 1 || !candidates.some(hasDistinctNames)) return candidates[0];
  throw eitherHeader(candidates, unit, remedy('headerRows', 'joins rows that share the names'));
}

export function eitherHeader([first, second]: readonly Row[], unit: string, ...others: Remedy[]): InputError {
  const message = `Either ${unit} ${first.at} or ${unit} ${second.at} could hold the column names.`;
  return tableError('ambiguous-header', message, HEADER_LINE, ...others);
}

/** The column that best tells data from notes: one of dates, or else the first of numbers. */
function keyColumn(sample: readonly Row[]): { column: number; holds: typeof isValue } | undefined {
  const columns = edgeColumns(sample.reduce((widest, row) => Math.max(widest, row.cells.length), 0));
  const dated = columns.find((column) => areDates(cellsOf(sample.slice(1), column)));
  if (dated !== undefined) return { column: dated, holds: isDate };
  const numeric = columns.find((column) => {
    const cells = cellsOf(sample.slice(1), column);
    return cells.some(isNumber) && !mostly(cells.slice(Math.floor(cells.length / 2)), isText);
  });
  return numeric === undefined ? undefined : { column: numeric, holds: isNumber };
}

/** Applies each preference in turn, passing over those that no row meets. */
function narrowDown(rows: Row[], preferences: ((row: Row, rivals: Row[]) => boolean)[]): Row[] {
  return preferences.reduce((rivals, prefers) => {
    const preferred = rivals.filter((row) => prefers(row, rivals));
    return preferred.length > 0 ? preferred : rivals;
  }, rows);
}

function hasGapBetween(sample: readonly Row[], upper: Row, lower: Row): boolean {
  return lower.at - upper.at > sample.indexOf(lower) - sample.indexOf(upper);
}

/** R leaves out the name of its row-name column. A still shorter row is a title, or the wrong delimiter. */
function narrowHeader(worded: readonly Row[], data: readonly Row[], unit: string): Row {
  const last = worded[worded.length - 1];
  if (filledWidth(last) > 1 || filledWidth(data[0]) === 2) return last;
  throw tableError(
    'no-header',
    `No ${unit} above ${unit} ${data[0].at} has a name for each of its ${filledWidth(data[0])} cells.`,
    DELIMITER,
    HEADER_LINE,
    NO_HEADER,
  );
}

/** Columns may be named by numbers: pandas' 0, 1, 2, or the window lengths 5, 10, 20. */
function headerWithoutWords(sample: readonly Row[], start: number, unit: string): Row | undefined {
  const [first, ...rest] = sample;
  if (first.cells.some(isDate)) return undefined;
  if (first.cells.some(isText)) return first;
  const labels = cellsOf(rest, 0);
  if (start > 0 && first.cells[0] === '') {
    if (mostly(labels, isDate) || labels.every((cell) => /^\d+$/.test(String(cell)))) return first;
  }
  if (rest.length > 0 && areNumericDates(cellsOf(sample, 0))) return undefined;
  if (!couldBeNames(first, rest)) return undefined;
  throw tableError(
    'ambiguous-header',
    `The numbers at ${unit} ${first.at} could be column names or data.`,
    remedy('headerLine', 'reads them as names', first.at),
    NO_HEADER,
  );
}

function couldBeNames({ cells }: Row, rest: readonly Row[]): boolean {
  if (!cells.every(isNumber) || new Set(cells).size < cells.length) return false;
  if (countsFrom(0, cells)) return true;
  const decimals = (row: Row['cells']): number =>
    row.reduce((most: number, cell) => Math.max(most, /[.,](\d+)/.exec(String(cell))?.[1].length ?? 0), 0);
  const own = decimals(cells);
  return own <= 2 && 2 * rest.filter((row) => decimals(row.cells) > own).length > rest.length;
}
