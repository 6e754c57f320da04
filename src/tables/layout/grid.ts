/** Parameter grids: one header row for each level of the columns, as pandas writes a MultiIndex. */
import type { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import {
  areDates,
  areNumericDates,
  countsFrom,
  isBoolean,
  isNumber,
  isText,
  isValue,
  mostly,
  movesOneWay,
  stepsOf,
} from '../cells/kinds.ts';
import { isMissing } from '../cells/numerals.ts';
import { NO_HEADER, tableError } from '../remedies.ts';
import { type Cell, cellsOf, filledWidth, type Row, type Sheet } from '../stages.ts';
import { isComment } from './comments.ts';
import { isCodesRow } from './header.ts';
import { isPeriodName } from './names.ts';
import { namesOfLevels, paramsByName } from './params.ts';
import { hasDistinctNames } from './stacked.ts';

const FEWEST_ROWS_TO_COMPARE = 5;
const MOST_UNLABELLED_LEVELS = 10;

const afterLabel = (row: Row): Row => ({ ...row, cells: row.cells.slice(1) });
const isFraction = (cell: Cell) => isNumber(cell) && !Number.isInteger(Number(cell));

/** Whether the row would do as the only header. */
export function namesEveryColumn(row: Row): boolean {
  const { cells } = afterLabel(row);
  return cells.every(isText) && hasDistinctNames({ ...row, cells }) && !cells.some(isBoolean);
}

/** The leading columns that label the rows: the first, and those next to it that no level mentions. */
function indexWidth(levels: readonly Row[]): number {
  const first = levels[0].cells.findIndex((_, k) => k > 0 && cellsOf(levels, k).some((cell) => cell !== ''));
  return Math.max(first, 1);
}

/** The row that pandas puts under the levels if the index has a name: "Date,,,". */
export function namesIndexOnly(row: Row | undefined, levels: readonly Row[]): row is Row {
  return (
    row !== undefined &&
    levels.length > 0 &&
    filledWidth(row) <= indexWidth(levels) &&
    !row.cells.some(isValue)
  );
}

/** The levels at the top of a table, known by having a word or nothing where the data has its index. */
export function findLevels(top: readonly Row[], unit: string): Row[] | undefined {
  const start = top.findIndex((row) => filledWidth(row) > 1 && !isComment(row));
  const rows = top.slice(Math.max(start, 0));
  const end = rows.findIndex(
    (row, k) => isValue(row.cells[0]) || (k > 1 && namesIndexOnly(row, rows.slice(0, k))),
  );
  if (start < 0 || end < 2) return undefined;
  const levels = rows.slice(0, end);
  const closed = namesIndexOnly(rows[end], levels);
  const data = rows.slice(closed ? end + 1 : end);
  const index = cellsOf(data, 0);
  if (data.length === 0 || levels.some((row, k) => row.at !== levels[0].at + k)) return undefined;
  if (levels.some((row) => filledWidth(row) < 2)) return undefined;
  if (levels.some((row) => row.cells.length < filledWidth(data[0]))) return undefined;
  if (levels.some((row) => isPeriodName(String(row.cells[0])) && namesEveryColumn(row))) return undefined;
  if (closed && (isPeriodName(String(rows[end].cells[0])) || !namesEveryColumn(levels[0]))) return levels;
  // A word among row labels that are words too is a data row.
  if (!mostly(index, isValue) || !isIndex(index)) return undefined;
  const labels = cellsOf(levels, 0).map(String);
  if (labels.some((label) => label !== '' && isMissing(label) && label !== 'None')) return undefined;
  if (namesEveryColumn(levels[0]) && !isPlainIndex(index)) return undefined;
  const plain = levels.filter(namesEveryColumn);
  if (plain.length === 1 && levels.every((row) => row === plain[0] || isCodesRow(row))) return undefined;
  const unsure = levels.find((row) =>
    row.cells[0] === '' ? labels[0] !== '' && row.cells.some(isNumber) : row.cells.some(isFraction),
  );
  if (unsure && !closed && namesEveryColumn(levels[0])) throw levelOrData(unsure, unit);
  return levels;
}

function isPlainIndex(cells: readonly Cell[]): boolean {
  const values = cells.filter(isValue);
  return areDates(values) || (values.length > 1 && (areNumericDates(values) || countsFrom(0, values)));
}

/** Also whole numbers that only rise or only fall, as when rows were left out. */
function isIndex(cells: readonly Cell[]): boolean {
  if (isPlainIndex(cells)) return true;
  const values = cells.filter(isValue);
  return !values.some(isFraction) && movesOneWay(stepsOf(values.map(Number)));
}

function levelOrData(row: Row, unit: string): InputError {
  return tableError(
    'ambiguous-header',
    `The numbers at ${unit} ${row.at} could be the models' parameters or data.`,
    remedy('headerRows', 'says how many rows name the columns'),
    NO_HEADER,
  );
}

/** With no index to tell them apart, parameters differ from data only in their looks: too little to go by. */
export function refuseUnlabelledLevels(header: Row | undefined, data: readonly Row[], unit: string): void {
  const later = data.slice(Math.min(MOST_UNLABELLED_LEVELS, Math.ceil(data.length / 2)));
  if (later.length < FEWEST_ROWS_TO_COMPARE) return;
  const labels = cellsOf(data, 0);
  if (header && (labels.every(isValue) ? isIndex(labels) : areDates(labels))) return;
  const skipped = mostly(labels, isText) ? 1 : 0;
  const numbers = (row: Row) => row.cells.slice(skipped).map(Number);
  const isRound = (row: Row) => numbers(row).every((x) => Number(x.toFixed(2)) === x);
  const isLarge = (row: Row) => numbers(row).some((x) => Math.abs(x) > 1);
  const varies = (row: Row) => new Set(numbers(row)).size > 1;
  const [first, second] = data;
  if (first.cells.every(isBoolean) && later.every((row) => row.cells.every(isFraction)))
    throw levelOrData(first, unit);
  if (!numbers(first).every(Number.isFinite) || first.cells.slice(skipped).includes('')) return;
  // Decimal commas and percent signs are not judged.
  if (later.some(({ cells }) => cells.some((cell) => isNumber(cell) && Number.isNaN(Number(cell))))) return;
  const isWhole = numbers(first).every(Number.isInteger);
  const unnamed = !header || !namesEveryColumn(header);
  const dwarfs = isRound(first) && (isWhole || unnamed) && isLarge(first) && !later.some(isLarge);
  const rounder =
    unnamed &&
    isRound(first) &&
    !later.some(isRound) &&
    (varies(first) || (isRound(second) && varies(second)));
  if (dwarfs || rounder) throw levelOrData(first, unit);
}

/** A blank continues the cell to its left, as a merged cell does, within one group of the level above. */
function fillBlanks(levels: readonly Row[], from: number, width: number): string[][] {
  const columns = Array.from({ length: width - from }, (_, k) => cellsOf(levels, from + k).map(String));
  const last = levels.length - 1;
  for (let level = 0; level < last; level++) {
    const continues = (k: number) =>
      k > 0 && columns[k].slice(0, level).every((cell, above) => cell === columns[k - 1][above]);
    // A level that spells out its repeats means its blanks.
    if (columns.some((own, k) => continues(k) && own[level] !== '' && own[level] === columns[k - 1][level]))
      continue;
    for (const [k, own] of columns.entries())
      if (own[level] === '' && own[last] !== '' && continues(k)) own[level] = columns[k - 1][level];
  }
  return columns;
}

/** The names that several header rows give the columns, and the parameters if the first column names the levels. */
export function readLevels(
  levels: readonly Row[],
  indexNames: Row | undefined,
  data: readonly Row[],
  periodColumn?: string,
): Pick<Sheet, 'names' | 'params'> {
  const width = levels.reduce((widest, row) => Math.max(widest, row.cells.length), 0);
  const keys = cellsOf(levels, 0).map(String);
  const first = cellsOf(data, 0);
  const last = levels[levels.length - 1];
  const indexed =
    indexNames !== undefined ||
    keys[keys.length - 1] === '' ||
    isPeriodName(keys[keys.length - 1]) ||
    (!keys.some(isNumber) && (mostly(first, isText) || isIndex(first)));
  const from = indexed ? indexWidth(levels) : 0;
  const models = fillBlanks(levels, from, width);
  // One row of words may be enough, as with the prices of a single ticker.
  const plain = levels.filter(namesEveryColumn);
  const worded = indexed && !levels.some((row) => row.cells.some((cell) => isValue(cell) || isBoolean(cell)));
  const alone = worded && plain.length === 1 && levels.every((row) => row === plain[0] || isConstant(row));
  const names = namesOfLevels(alone ? models.map((model) => [model[levels.indexOf(plain[0])]]) : models);

  // In "date,x,y" under ",m,m", the word names the index and no level.
  const given = [...new Set(keys.filter(Boolean))];
  const inLevels = !indexNames && given.length === 1 && (isPeriodName(given[0]) || given[0] === periodColumn);
  const ownName = !indexNames && isPeriodName(keys[keys.length - 1]) && last.cells.every(isText);
  const label = inLevels ? given[0] : ownName ? keys[keys.length - 1] : '';
  const labels = Array.from({ length: from }, (_, k) => {
    const name = String(indexNames?.cells[k] ?? (k === 0 ? label : ''));
    // Under any other name, an index of numbers would pass for a model.
    return isPeriodName(name) || name === periodColumn || areDates(cellsOf(data, k)) ? name : '';
  });
  const levelNames = indexed ? keys.map((key) => (key === label ? '' : key)) : [];
  return { names: [...labels, ...names], params: paramsByName(levelNames, names, models) };
}

function isConstant(row: Row): boolean {
  return new Set(afterLabel(row).cells).size === 1;
}
