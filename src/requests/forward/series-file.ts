import type { OutcomeFileOptions } from '../../api/forward/files.ts';
import { InputError } from '../../errors.ts';
import { type Notice, notice } from '../../notices.ts';
import type { ForwardStudy } from '../../stats/forward/study.ts';
import { fillColumns } from '../../tables/gaps.ts';
import { OUTCOME_NAME } from '../../tables/layout/known.ts';
import { findLongRoles } from '../../tables/layout/long.ts';
import { locateColumns } from '../../tables/layout/names.ts';
import { checkAbsentCells, checkSize } from '../../tables/limits.ts';
import { rowsThat } from '../../tables/panel.ts';
import { type FileOptions, openSheet } from '../../tables/read.ts';
import { filledNotices } from '../../tables/reading-notices.ts';
import { tableError } from '../../tables/remedies.ts';
import { distinctIn } from '../../tables/stages.ts';
import type { Column, Table } from '../../tables/table.ts';
import { quote, quoteSome } from '../../wording.ts';
import {
  collectRows,
  type FileRows,
  inOrder,
  latestRows,
  otherColumns,
  SERIES_COLUMN,
  selectPeriods,
  VALUE_COLUMN,
} from './file-rows.ts';
import { findKeyColumns, oneKindOfRow, seriesFinder, VALUE_NAME } from './key-columns.ts';
import { misspellings } from './misspellings.ts';

// From a wide or long table to a column for each series. Files of outcomes and histories are both read so.

export type Options = OutcomeFileOptions & FileOptions;
export type Wanted = Partial<Pick<ForwardStudy, 'series' | 'measure' | 'input'>>;

/** Most telling first. */
const OUTCOME_NAMES = [OUTCOME_NAME, VALUE_NAME, /^returns?$/i];
const RISK_FREE_NAME = /^risk[-_ ]?free$/i;
/** In a hub's oracle output, the rows of these types hold the observed value, and those of the others 0 or 1. */
const [OBSERVED_TYPES, EVENT_TYPES] = [
  ['quantile', 'mean', 'median', 'sample'],
  ['pmf', 'cdf', 'mean'],
];

/** The number of rows before the blank ones at the end, whose rounds may be still to come. */
export function filledRows({ columns }: Table): number {
  return columns.reduce((most, { values }) => Math.max(most, values.findLastIndex(Number.isFinite) + 1), 0);
}

interface SeriesTable {
  table: Table;
  /** These three go by the table's rows. */
  riskFree?: Float64Array;
  faults: (Notice | undefined)[];
  starts?: (string | undefined)[];
  notices: Notice[];
}

/** A column for each series that is wanted, in their order; or, if none are named, for each that the file has. */
export async function readSeries(
  bytes: Uint8Array,
  { series, measure, input }: Wanted,
  options: Options,
): Promise<SeriesTable> {
  if (options.riskFree !== undefined && input === 'forecast')
    throw new InputError('riskFree: applies to weights, not to forecasts.');
  if (options.gaps && input === 'forecast')
    throw new InputError('gaps: applies to the returns that weights earn, not to what is forecast.');
  const whole = await openSheet(bytes, options);
  const stacked =
    series || options.price !== undefined
      ? undefined
      : findLongRoles(whole, { periodColumn: options.periodColumn });
  const seriesColumn =
    options.seriesColumn ?? (stacked && whole.names.includes(stacked.model) ? stacked.model : undefined);
  const keys = findKeyColumns(whole, { series }, { ...options, seriesColumn });
  let { sheet, notices } = oneKindOfRow(whole, keys, measure === 'brier' ? EVENT_TYPES : OBSERVED_TYPES);
  const rate =
    typeof options.riskFree === 'string'
      ? options.riskFree
      : whole.names.find(
          (name) =>
            RISK_FREE_NAME.test(name) &&
            input === 'weight' &&
            options.riskFree === undefined &&
            !series?.includes(name),
        );

  // In a long table the risk-free rate is either a column, or a series like the others.
  const { series: key } = keys;
  const rateIsSeries = key !== undefined && rate !== undefined && !sheet.names.includes(rate);
  const present = key === undefined ? [] : distinctIn(sheet, key);
  const names = series ?? present.filter((name) => name !== rate);
  const isOnlySeries = names.length === 1 && VALUE_NAME.test(names[0]) && present.length === 1;
  const wanted = rateIsSeries ? [...names, rate] : names;
  const find = isOnlySeries ? () => 0 : seriesFinder(wanted);
  const withOthers = sheet;
  if (key !== undefined) {
    refuseAbsent(
      wanted,
      new Set(present.map(find)),
      `Column ${quote(sheet.names[key])} has ${quoteSome(present, 10)}.`,
    );
    const others = present.filter((name) => find(name) === undefined);
    if (others.length > 0) {
      notices.push(
        notice(
          'other-series',
          `These series are not the project's, and were passed over: ${quoteSome(others, 10)}.`,
        ),
      );
      sheet = rowsThat(sheet, 'of another series', (cells) => find(cells[key] ?? '') !== undefined);
    }
  }

  const rateColumns = rate === undefined || rateIsSeries ? [] : [rate];
  const file = collectRows(sheet, keys, options, (all) => {
    locateColumns(all, rateColumns);
    const free = all.filter((name) => name !== rate);
    const isHeaderless = sheet.facts.headerLine === 0;
    if (isHeaderless && series && key === undefined && (options.valueColumn ?? options.price) === undefined) {
      notices.push(...inOrder(free, series.length));
      return [...free, ...rateColumns];
    }
    const chosen = key === undefined ? seriesColumns(free, series, options) : [valueColumn(free, options)];
    const isChosen = new Set(chosen);
    const others = free.filter((name) => !isChosen.has(name));
    if (others.length > 0) notices.push(otherColumns(others));
    return [...chosen, ...rateColumns];
  });
  const latest = latestRows(file, 'series', options);
  const read = file.frame.columns.filter(({ name }) => name !== rate);
  const pivot = (column: Column, into: readonly string[], positionOf: (row: number) => number) =>
    byPeriod(file, latest.rows, {
      column,
      into,
      positionOf,
      mayRepeat: key !== undefined && column.name === rate,
    });
  const columns =
    key === undefined
      ? read.flatMap((column, k) => pivot(column, [series?.[k] ?? column.name], () => 0))
      : pivot(read[0], wanted, (row) => find(file.keys.series?.[row] ?? '') ?? 0);
  const rates = file.frame.columns
    .filter(({ name }) => name === rate)
    .flatMap((column) => pivot(column, [column.name], () => 0));

  const own = rateIsSeries ? columns.slice(0, -1) : columns;
  const arePrices = options.levels || (options.price !== undefined && read.length === 1);
  const { table, kept } = selectPeriods(file, [...columns, ...rates], {
    ...options,
    // Listing the columns keeps those that only look like counters.
    columns: series || key !== undefined || read.length === 1 ? ['all'] : undefined,
    price: arePrices ? undefined : options.price,
    prices: arePrices ? own.map(({ name }) => name) : undefined,
  });
  const faults =
    key === undefined || sheet === withOthers
      ? undefined
      : misspellings(file, { sheet: withOthers, column: key, wanted, find });
  const riskFree = rate === undefined ? undefined : table.columns.at(-1)?.values;
  const outcomes = { ...table, columns: rate === undefined ? table.columns : table.columns.slice(0, -1) };
  const filled = options.gaps ? atRiskFreeRate(outcomes, riskFree ?? options.riskFree) : outcomes;
  return {
    faults: kept.map((label) => faults?.get(label)),
    starts: arePrices ? startsOf(file, kept, table.periods, options) : undefined,
    table: filled,
    riskFree,
    notices: [
      ...notices,
      ...latest.notices,
      ...filledNotices(filled.reading.filled, 'with the risk-free rate'),
    ],
  };
}

/** Gives each missing return the rate. Blank rows at the end stay blank. */
function atRiskFreeRate(table: Table, rates: Float64Array | string | number | undefined): Table {
  const end = filledRows(table);
  const rateAt = (row: number) => (typeof rates === 'object' ? rates[row] : Number(rates ?? 0));
  return fillColumns(table, 'flat', () => () => (row) => (row < end ? rateAt(row) : undefined));
}

/** The period of the price before each return. The first of those has no row among the returns. */
function startsOf(
  file: FileRows,
  kept: readonly number[],
  periods: readonly string[] = [],
  options: Options,
): (string | undefined)[] {
  const { table, kept: all } = selectPeriods(file, [], {
    ...options,
    from: undefined,
    to: undefined,
    price: undefined,
  });
  return [table.periods?.[all.indexOf(kept[0]) - 1], ...periods.slice(0, -1)];
}

function refuseAbsent(
  series: readonly string[],
  found: ReadonlySet<number | undefined>,
  instead: string,
): void {
  const absent = series.filter((_, position) => !found.has(position));
  if (absent.length === 0) return;
  throw tableError(
    'missing-series',
    `The file has nothing for the series ${quoteSome(absent, 10)}. ${instead}`,
    SERIES_COLUMN,
    VALUE_COLUMN,
  );
}

function knownValueColumn(names: readonly string[], { valueColumn, price }: Options): string | undefined {
  const given = valueColumn ?? price;
  if (given !== undefined) return names[locateColumns(names, [given])[0]];
  return OUTCOME_NAMES.flatMap((form) => names.filter((name) => form.test(name)))[0];
}

/** The one column of values in a long table. */
function valueColumn(names: readonly string[], options: Options): string {
  const found = knownValueColumn(names, options) ?? (names.length === 1 ? names[0] : undefined);
  if (found !== undefined) return found;
  throw tableError(
    'ambiguous-long-table',
    `Any of ${quoteSome(names, 10)} could hold the outcomes.`,
    VALUE_COLUMN,
  );
}

/** The column of each series in a wide table. */
function seriesColumns(
  names: readonly string[],
  series: readonly string[] | undefined,
  options: Options,
): string[] {
  const isNamed = (options.valueColumn ?? options.price) !== undefined;
  if (!series) return isNamed ? [valueColumn(names, options)] : [...names];
  const find = seriesFinder(series);
  const exact = new Set(names);
  const byPosition = new Map(names.map((name) => [find(name), name]));
  if (series.length === 1 && (isNamed || !byPosition.has(0))) {
    // A lone column of another name may be another series, unless the project never named its own.
    const found = VALUE_NAME.test(series[0]) ? valueColumn(names, options) : knownValueColumn(names, options);
    if (found !== undefined) return [found];
  }
  refuseAbsent(series, new Set(byPosition.keys()), `Its columns of numbers are ${quoteSome(names, 10)}.`);
  return series.map((name, position) => (exact.has(name) ? name : (byPosition.get(position) ?? name)));
}

/** Spreads a column over the series that its rows are of, with a value for each of the file's periods. */
function byPeriod(
  file: FileRows,
  rows: readonly number[],
  {
    column,
    into,
    positionOf,
    mayRepeat,
  }: { column: Column; into: readonly string[]; positionOf(row: number): number; mayRepeat: boolean },
): Column[] {
  const { labels, labelOf } = file;
  checkSize(labels.length, into.length);
  checkAbsentCells(labels.length * into.length - rows.length);
  const columns = into.map((name) => ({ name, values: new Float64Array(labels.length).fill(Number.NaN) }));
  const sources = new Int32Array(labels.length * into.length).fill(-1);
  for (const row of rows) {
    const [label, position, value] = [labelOf[row], positionOf(row), column.values[row]];
    const { name, values } = columns[position];
    const earlier = sources[label * into.length + position];
    if (earlier >= 0 && mayRepeat && (Number.isNaN(value) || value === values[label])) continue;
    if (earlier >= 0 && !(mayRepeat && Number.isNaN(values[label])))
      throw file.repeated(
        `The value of ${quote(name)}${file.isDated ? ` in ${quote(labels[label])}` : ''}`,
        earlier,
        row,
      );
    sources[label * into.length + position] = row;
    values[label] = value;
  }
  return columns;
}
