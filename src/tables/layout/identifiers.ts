/** Tells the columns that name or group the rows, such as ids, codes and folds, from those that measure something. */
import { isNumber, isText, stepsOf } from '../cells/kinds.ts';
import type { Cell } from '../stages.ts';
import type { Column } from '../table.ts';

/** A name that ends in one of these words is an identifier's. */
const SURE =
  /^(?:ids?|idx|u?uid|guid|hash|md5|sha\d*|k?fold|(?:q|doc|row|user|item|obs|pat)id|permn?[oc]o?|gvkey|cusip|isin|sedol|cik|fips|sku|zip(?:code)?|(?:bar|post)code)$/;
/** These may also end the name of a series, such as an index of prices. */
const LIKELY =
  /^(?:code|key|no|nr|num|number|index|split|seed|batch|run|trial|rep|repeat|group|cluster|subject|example|sample|question|passage|item|cutoff|horizon|epoch|step|iter|iteration)$/;
const HASH = /^(?:(?:0x)?[0-9a-f]{7,}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/i;

const FEWEST_VALUES = 20;
/** How many times larger than every series a column must be, to be set aside by its values alone. */
const OUT_OF_SCALE = 100;
/** Every large double is whole, so beyond the largest 64-bit identifier that says nothing. */
const LARGEST_ID = 2 ** 64;

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z0-9]+/)
    .filter(Boolean);
}

function signOf(name: string): 'sure' | 'likely' | undefined {
  const words = wordsOf(name);
  const last = words.at(-1) ?? '';
  if (SURE.test(last) || (words.length === 2 && /^(?:id|fold)$/.test(words[0]) && !/\d/.test(last)))
    return 'sure';
  return LIKELY.test(last) ? 'likely' : undefined;
}

/**
 * Whether a column's first cells are identifiers that are not all numbers. One that repeats in a table without periods
 * may be all that tells several series apart, so that is left to be refused.
 */
export function areWrittenIds(name: string, cells: readonly Cell[], isDated: boolean): boolean {
  if (cells.every(isNumber)) return false;
  const areHashes = cells.every((cell) => HASH.test(String(cell)));
  if (!areHashes && !(signOf(name) && 2 * cells.filter(isText).length > cells.length)) return false;
  return isDated || new Set(cells).size === cells.length;
}

/** The known values of a column of whole numbers that are not negative. Most series fail on their first rows. */
function countsIn({ values }: Column): number[] | undefined {
  const isCount = (value: number) => Number.isNaN(value) || (Number.isInteger(value) && value >= 0);
  return values.every(isCount) ? Array.from(values).filter(Number.isFinite) : undefined;
}

function largestIn({ values }: Column): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
}

/** A curve moves little from row to row beside its range, and if it only rises, it does so steadily. */
function jumps(values: readonly number[]): boolean {
  const mean = (numbers: readonly number[]) => numbers.reduce((sum, x) => sum + x, 0) / numbers.length;
  const spread = (numbers: readonly number[], centre = mean(numbers)) =>
    mean(numbers.map((x) => Math.abs(x - centre)));
  const steps = stepsOf(values);
  if (steps.every((step) => step > 0)) return mean(stepsOf(steps).map(Math.abs)) > mean(steps) / 2;
  return mean(steps.map(Math.abs)) > spread(values);
}

/** The columns of numbers that are identifiers, by their names or because no series of this table could look so. */
export function findIdentifiers(columns: readonly Column[], isFree: (column: Column) => boolean): Column[] {
  const whole = new Map<Column, number[]>();
  for (const column of columns) {
    // Positions and hits are whole too, so a column of 0 and 1 counts only if its name is sure.
    const isLarge = column.values.subarray(0, 10_000).some((value) => value > 1);
    const counts = (isLarge || signOf(column.name) === 'sure') && countsIn(column);
    if (counts && counts.length > 0) whole.set(column, counts);
  }
  if (whole.size === 0) return [];
  const unmarked = columns.filter((column) => !whole.has(column) || !signOf(column.name));
  const areCounts =
    unmarked.some((column) => whole.has(column) && !isFree(column)) ||
    2 * unmarked.filter((column) => whole.has(column)).length > unmarked.length;
  // Idaho and Indonesia stand among others of their kind.
  const areCodes = columns.filter(({ name }) => /^[A-Z]{2}$/.test(name)).length > 2;
  const scale = columns.reduce(
    (most, column) => (whole.has(column) && isFree(column) ? most : Math.max(most, largestIn(column))),
    0,
  );
  return [...whole].flatMap(([column, counts]) => {
    if (!isFree(column)) return [];
    const sign = signOf(column.name);
    if (sign === 'sure') {
      const areHits = counts.every((x) => x <= 1) && stepsOf(counts).filter(Boolean).length > 1;
      return (areCodes && column.name === 'ID') || (areHits && !/fold/i.test(column.name)) ? [] : column;
    }
    if (areCounts) return [];
    const median = counts.toSorted((a, b) => a - b)[counts.length >> 1];
    if (sign === 'likely')
      return median < 100 ||
        jumps(counts) ||
        stepsOf(counts).filter((step) => step === 0).length > counts.length / 2
        ? column
        : [];
    if (largestIn(column) > LARGEST_ID) return [];
    return counts.length >= FEWEST_VALUES && scale > 0 && median >= OUT_OF_SCALE * scale && jumps(counts)
      ? column
      : [];
  });
}
