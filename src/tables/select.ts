import { InputError } from '../errors.ts';
import { RANGE } from '../stats/testing/dataset.ts';
import { quote } from '../wording.ts';
import { isOrdinary, refuseCodes, withGaps } from './cells/codes.ts';
import type { PeriodList } from './dates/canonical.ts';
import { periodsOf } from './dates/labels.ts';
import { periodFilter } from './dates/range.ts';
import { droppedValues } from './dropped.ts';
import type { ReadOptions, TableOptions } from './options.ts';
import type { Reading } from './reading.ts';
import { recordSkip } from './reading.ts';
import { COLUMNS, PERIOD_COLUMN, tableError } from './remedies.ts';
import { returnsOf } from './returns.ts';
import { setIndexesAside, setNonModelsAside } from './set-aside.ts';
import type { Frame } from './stages.ts';
import { type Column, getColumn, type Table } from './table.ts';

/** The last stage: leaves out what is no series, puts the oldest row first and keeps the rows asked for. */
export function selectRows(given: Frame, options: TableOptions): Table {
  return selectionOf(given, options).table;
}

/** The table, and the frame's row for each of its own. */
export function selectionOf(given: Frame, options: TableOptions): { table: Table; kept: number[] } {
  if (given.rows === 0) throw new InputError('The file has no rows of data.');
  const { price, missing, leadRows = 0 } = options;
  const prices = new Set(price === undefined ? options.prices : [price]);
  const gapped = missing?.length ? given.columns.map((column) => withGaps(column, missing)) : given.columns;
  const dated = setIndexesAside({ ...given, columns: gapped }, options);
  const list = periodsOf(dated, options);
  const frame = setNonModelsAside(dated, options);
  const place = (row: number): string => frame.place(row) + (list ? ` (${list.periods[row]})` : '');
  const { order, ...ordering } = oldestFirst(frame, list);
  const inRange = rangeFilter(list, order, options);
  const rowsSkipped = frame.facts.rowsSkipped ?? [];
  // Only a missing price is a holiday; a gap in another column must not stretch the next return over two periods.
  const priced = { ...frame, columns: frame.columns.filter(({ name }) => prices.has(name)) };
  const complete = prices.size === 0 ? [] : order.filter((row) => !isDropped(priced, row, options));
  const flawOf = (row: number): string | undefined => {
    if (isDropped(frame, row, options)) return 'with a missing value';
    return row === complete[0] ? 'the first price, which has no return' : undefined;
  };
  const before = leadRows > 0 ? order.slice(0, Math.max(0, order.findIndex(inRange))) : [];
  const lead = new Set(before.filter((row) => !flawOf(row)).slice(-leadRows));
  const wanted = (row: number): boolean => inRange(row) || lead.has(row);
  const kept = order.filter((row) => {
    const reason = wanted(row) ? flawOf(row) : 'outside the range asked for';
    if (reason) recordSkip(rowsSkipped, reason, place(row));
    return !reason;
  });
  const used = new Set(kept);
  const pricesUsed = complete.filter((row, k) => used.has(row) || used.has(complete[k + 1]));
  const rowsWanted = order.filter(wanted);
  const ordinary = new Set(frame.columns.map(({ values }) => values).filter(isOrdinary));
  for (const column of frame.columns) {
    if (ordinary.has(column.values)) continue;
    const isPrice = prices.has(column.name);
    refuseFaults(frame, column, isPrice ? [...pricesUsed, ...rowsWanted] : rowsWanted, place);
    if (missing?.length !== 0) refuseCodes(column, isPrice ? pricesUsed : kept, place);
  }
  if (kept.length === lead.size) throw nothingLeft(list, order);

  const untouched = kept.length === frame.rows && !ordering.reordered;
  if (price !== undefined) getColumn(frame, price);
  const whole = frame.columns.map((column) =>
    prices.has(column.name)
      ? returnsOf(column, { rows: complete, used, place, spansGaps: options.gaps === 'flat' })
      : column,
  );
  const columns = untouched ? whole : whole.map((column) => takeRows(column, kept));
  const periods = list && kept.map((row) => list.periods[row]);
  const dropped = droppedValues(frame.columns, { wanted: rowsWanted, kept }, options);
  const reading: Reading = {
    ...frame.facts,
    rowsUsed: kept.length,
    rowsSkipped,
    columnsUsed: columns.length,
    ...(periods && { periodKind: list.kind, firstPeriod: periods[0], lastPeriod: periods.at(-1) }),
    ...(list?.dateOrder && { dateOrder: list.dateOrder }),
    ...(list?.dateOrigin && { dateOrigin: list.dateOrigin }),
    ...(prices.size > 0 && { returnsOf: [...prices].join(', ') }),
    ...ordering,
    ...(dropped && { dropped }),
    missingCells: columns.reduce(
      (count, { values }) => count + (ordinary.has(values) ? 0 : countMissing(values)),
      0,
    ),
  };
  const table: Table = {
    rows: kept.length,
    columns,
    ...(periods && { periods }),
    reading,
    place: (row) => place(kept[row]),
  };
  return { table, kept };
}

function oldestFirst(
  { rows, facts }: Frame,
  list?: PeriodList,
): { order: number[] } & Pick<Reading, 'reordered'> {
  const order = Array.from({ length: rows }, (_, row) => row);
  if (!list) return { order };
  // Without its Z, a whole second sorts before its fractions. Labels that are not numbers compare as NaN.
  const keys = list.periods.map((period) =>
    list.kind === 'label' ? Number(period) : period.replace('Z', ''),
  );
  if (order.every((row) => row === 0 || keys[row - 1] < keys[row])) return { order };
  if (order.every((row) => row === 0 || keys[row - 1] > keys[row])) {
    return { order: order.reverse(), reordered: 'reversed' };
  }
  // A long table's rows may come in any order, so there numbered periods are sorted too.
  if (list.kind === 'label' && !(facts.modelColumn && keys.every(Number.isFinite))) return { order };
  return { order: order.sort((a, b) => (keys[a] < keys[b] ? -1 : 1)), reordered: 'sorted' };
}

function rangeFilter(
  list: PeriodList | undefined,
  order: number[],
  options: ReadOptions,
): (row: number) => boolean {
  if (options.from === undefined && options.to === undefined) return () => true;
  if (!list)
    throw tableError(
      'no-periods',
      'The options from and to need periods, and none were found.',
      PERIOD_COLUMN,
    );
  return periodFilter(list, order, options);
}

function refuseFaults(
  { faults }: Frame,
  { name, values }: Column,
  rows: readonly number[],
  place: Frame['place'],
): void {
  if (!values.includes(Infinity) && !values.includes(-Infinity)) return;
  const row = rows.find((candidate) => Math.abs(values[candidate]) === Infinity);
  if (row === undefined) return;
  const fault = faults?.get(row);
  if (fault?.column === name) throw new InputError(fault.message);
  throw tableError(
    'not-finite',
    `Column ${quote(name)} holds something other than a finite number for the period at ${place(row)}. Correct it, or leave it out.`,
    COLUMNS,
    ...RANGE,
  );
}

function isDropped({ columns }: Frame, row: number, { dropMissing }: ReadOptions): boolean {
  return dropMissing === true && columns.some(({ values }) => Number.isNaN(values[row]));
}

function nothingLeft(list: PeriodList | undefined, order: number[]): InputError {
  const span = list
    ? ` The file runs from ${list.periods[order[0]]} to ${list.periods[order[order.length - 1]]}.`
    : '';
  return new InputError(
    `No row is left in the range of periods asked for, once any with gaps are dropped.${span}`,
  );
}

function takeRows(column: Column, rows: readonly number[]): Column {
  const { values } = column;
  const taken = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) taken[row] = values[rows[row]];
  return { ...column, values: taken };
}

function countMissing(values: Float64Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) count++;
  return count;
}
