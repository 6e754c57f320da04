import { quoteSome } from '../../wording.ts';
import { areDates, areNumericDates, isDate, isText, mostly } from '../cells/kinds.ts';
import { isMissing } from '../cells/numerals.ts';
import { areSerialDates } from '../dates/serial.ts';
import { checkSize } from '../limits.ts';
import type { ReadOptions, TableOptions } from '../options.ts';
import { DELIMITER, PERIOD_COLUMN, tableError } from '../remedies.ts';
import { type Cell, cellsOf, edgeColumns, type Row, type Sheet, sampleRows } from '../stages.ts';
import type { Column } from '../table.ts';
import { areWrittenIds } from './identifiers.ts';
import { indexKind } from './indexes.ts';
import { isKeyOf, OUTCOME_NAME, targetPeriodIn } from './known.ts';
import { isDateName, isPeriodName, isUnnamed, locateColumns } from './names.ts';
import { findPeriodParts, isClock, type PeriodParts } from './period-parts.ts';

/** What each column of a sheet is for, by position. */
export interface Roles {
  period?: number;
  /** Set if that column gives the periods only together with others. */
  parts?: PeriodParts;
  /** To be read as numbers. */
  chosen: number[];
  /** Unnamed at the left edge: a pandas index or R's row names. Also further columns of dates or times. */
  indexes: number[];
  /** Words only, such as remarks, and so no series. */
  remarks: number[];
  /** Identifiers that are not numbers, and the keys of a known layout. */
  ids: number[];
  /** A known layout's outcomes, where nothing has asked for them. */
  outcomes: number[];
  /** Unnamed anywhere else, and so bound to be empty. */
  unnamed: number[];
}

/** The columns whose cells are looked at, but not read as numbers. */
export function textualColumns({ period, parts, remarks, unnamed }: Roles): number[] {
  return [...(parts?.columns ?? (period === undefined ? [] : [period])), ...remarks, ...unnamed];
}

const FEWEST_ROWS_TO_TELL_DATES = 5;

export function assignRoles(sheet: Sheet, options: TableOptions): Roles {
  const { names } = sheet;
  checkSize(0, names.length);
  const sample = sampleRows(sheet);
  const firstNamed = names.findIndex((name) => !isUnnamed(name));
  const single = choosePeriodColumn(sheet, sample, firstNamed, options);
  const undated = options.periodColumn === 'none' || (single === undefined && sheet.periodIndex === 'none');
  const parts = undated || sample.length === 0 ? undefined : findPeriodParts(names, sample, single);
  const listed = options.columns?.length ? [...new Set(options.columns)] : undefined;
  const period =
    parts?.columns[0] ?? single ?? (listed && !undated ? unlistedTimes(names, sample, listed) : undefined);
  const others = [...names.keys()].filter((column) => column !== period && !parts?.columns.includes(column));
  const indexes = others.filter((column) =>
    column < firstNamed
      ? cellsOf(sample, column).some((cell) => cell !== '')
      : !listed && !isUnnamed(names[column]) && holdsOnly(sample, column, isMoment),
  );
  const isIndex = new Set(indexes);
  const candidates = others.filter((column) => !isUnnamed(names[column]) && !isIndex.has(column));
  const { layout } = sheet.facts;
  const edges = new Set(options.named && !listed ? edgeColumns(names.length) : []);
  const free = candidates.filter((column) => edges.has(column) && !options.named?.includes(names[column]));
  const ids = free.filter(
    (column) =>
      isKeyOf(layout, names[column]) ||
      areWrittenIds(names[column], cellsOf(sample, column), period !== undefined),
  );
  const outcomes = free.filter(
    (column) => layout && OUTCOME_NAME.test(names[column]) && candidates.length > ids.length + 1,
  );
  const named = candidates.filter((column) => !ids.includes(column) && !outcomes.includes(column));
  const remarks = new Set(
    listed ? [] : named.filter((column) => column > firstNamed && holdsOnly(sample, column, isRemark)),
  );
  const wanted = listed ?? named.filter((column) => !remarks.has(column)).map((column) => names[column]);
  const chosen = locateColumns(names, wanted).filter((column) => column !== (parts ? single : period));
  if (chosen.length === 0) {
    throw tableError(
      'no-numbers',
      sample.length === 0
        ? 'The file has no rows of data.'
        : `There is no named column of numbers to read, only ${quoteSome(names)}.`,
      ...(sample.length === 0 ? [] : [DELIMITER, PERIOD_COLUMN]),
    );
  }
  const unnamed = listed ? [] : others.filter((column) => isUnnamed(names[column]) && !isIndex.has(column));
  return { period, parts, chosen, indexes, remarks: [...remarks], ids, outcomes, unnamed };
}

/** What may be a model's values spelled in a way that we do not read: those are refused, never left out. */
const NEAR_VALUE =
  /^(?:[^\p{L}]|(?:true|false|yes|no|long|short|flat|buy|sell|inf(?:inity)?|[TFYN])$|[a-z]{1,3} ?-?[\d.,]+$)/iu;

function isRemark(cell: Cell): boolean {
  return typeof cell === 'string' && !isMissing(cell) && !NEAR_VALUE.test(cell) && isText(cell);
}

function isMoment(cell: Cell): boolean {
  return isDate(cell) || isClock(cell);
}

/** Whether a column has cells of this kind, and nothing else but gaps. */
function holdsOnly(sample: readonly Row[], column: number, isOfKind: (cell: Cell) => boolean): boolean {
  const cells = cellsOf(sample, column);
  return cells.every((cell) => isOfKind(cell) || isMissing(String(cell))) && cells.some(isOfKind);
}

/** Only the listed columns become numbers, so times among the others must be found from the sample. */
function unlistedTimes(
  names: readonly string[],
  sample: readonly Row[],
  listed: readonly string[],
): number | undefined {
  const kindOf = (column: number) => {
    const values = Float64Array.from(cellsOf(sample, column), (cell) =>
      cell === '' ? Number.NaN : Number(cell),
    );
    const usable = values.every(Number.isFinite) && new Set(values).size === values.length;
    return usable && !isRowCounter({ name: names[column], values }, true)
      ? indexKind({ name: names[column], values })
      : undefined;
  };
  const free = edgeColumns(names.length).filter(
    (column) => !listed.includes(names[column]) && !isUnnamed(names[column]),
  );
  return (
    free.find((column) => kindOf(column) === 'time') ?? free.find((column) => kindOf(column) === 'steps')
  );
}

/** An index that has been given a name on the way, as by pandas' reset_index or R's read.csv. */
export function isRowCounter({ name, values }: Column, followsIndex: boolean): boolean {
  const named =
    /^(?:index|level_0|obs|row|rowid|id|t|#)$/i.test(name) || (followsIndex && /^X(\.\d+)?$/.test(name));
  const step = values[1] - values[0];
  return (
    named &&
    Math.abs(step) === 1 &&
    values.every((value, row) => Number.isInteger(value) && value === values[0] + step * row)
  );
}

function choosePeriodColumn(
  { names, periodIndex, facts }: Sheet,
  sample: readonly Row[],
  firstNamed: number,
  { periodColumn, columns }: ReadOptions,
): number | undefined {
  if (periodColumn === 'none') return undefined;
  if (periodColumn !== undefined) return locateColumns(names, [periodColumn])[0];
  if (periodIndex !== undefined) return periodIndex === 'none' ? undefined : periodIndex;

  const edges = new Set(edgeColumns(names.length));
  const cells = (column: number) => cellsOf(sample, column);
  const isIndex = (column: number): boolean => column < firstNamed;
  const isUnclaimedFirst = (column: number): boolean =>
    column === firstNamed && !columns?.includes(names[column]);
  const forecastPeriod = facts.layout && targetPeriodIn(names);
  const signsStrongestFirst: ((column: number) => boolean)[] = [
    (column) => names[column] === forecastPeriod,
    (column) => (isDateName(names[column]) || names[column] === 'ds') && areDates(cells(column)),
    (column) => edges.has(column) && areDates(cells(column)) && !cells(column).every(isClock),
    (column) => isDateName(names[column]) && (column === firstNamed || areNumericDates(cells(column))),
    (column) => isUnclaimedFirst(column) && isPeriodName(names[column]),
    (column) => /^(?:date|periods?)$/i.test(names[column]),
    (column) =>
      isIndex(column) &&
      (areNumericDates(cells(column)) || areSerialDates(cells(column)) || mostly(cells(column), isText)),
    (column) =>
      isUnclaimedFirst(column) &&
      sample.length >= FEWEST_ROWS_TO_TELL_DATES &&
      (areNumericDates(cells(column)) || areSerialDates(cells(column))),
  ];
  for (const sign of signsStrongestFirst) {
    const found = names.findIndex((_, column) => sign(column));
    if (found >= 0) return found;
  }
  return undefined;
}
