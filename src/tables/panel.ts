import { InputError, LimitError } from '../errors.ts';
import { remedy } from '../notices.ts';
import { RANGE } from '../stats/testing/dataset.ts';
import { type PanelOptions, panelColumns } from '../stats/testing/panel.ts';
import { quote, quoteSome } from '../wording.ts';
import { locateColumns } from './layout/names.ts';
import type { TableOptions } from './options.ts';
import { mergedTallies } from './reading-notices.ts';
import { tableError } from './remedies.ts';
import { type Cell, cellsOf, edgeColumns, type Row, type Sheet, sampleRows } from './stages.ts';
import type { Column, Table } from './table.ts';

// A panel has several rows for one period: one for each series, horizon or the like.

const MOST_GROUPS = 100_000;

/** The rows that have one value in each of some columns. */
export interface Group<Rows> {
  keys: string[];
  rows: Rows;
}

/** Columns that only say which rows belong together are no series. */
export function withoutColumns(sheet: Sheet, columns: readonly number[]): Sheet {
  const others = <Item>(items: readonly Item[]) => items.filter((_, column) => !columns.includes(column));
  const { periodIndex } = sheet;
  if (typeof periodIndex === 'number' && columns.includes(periodIndex)) {
    throw tableError(
      'periods-as-groups',
      `Column ${quote(sheet.names[periodIndex])} holds the periods, so it cannot pick or group rows.`,
      ...RANGE,
    );
  }
  return {
    ...sheet,
    names: others(sheet.names),
    stored: undefined,
    periodIndex:
      typeof periodIndex === 'number'
        ? periodIndex - columns.filter((column) => column < periodIndex).length
        : periodIndex,
    scan: (visit, skip) => sheet.scan((row) => visit({ ...row, cells: others(row.cells) }), skip),
  };
}

function isSame(cell: Cell, text: string): boolean {
  return (
    String(cell).normalize() === text.normalize() ||
    (cell !== '' && text !== '' && Number(cell) === Number(text))
  );
}

/** Keeps the rows that pass a test. The others are reported as skipped, for the reason given. */
export function rowsThat(sheet: Sheet, reason: string, passes: (cells: readonly Cell[]) => boolean): Sheet {
  const scan: Sheet['scan'] = (visit, skip) =>
    sheet.scan((row) => {
      if (passes(row.cells)) return visit(row);
      skip?.(reason, row);
      return undefined;
    }, skip);
  return { ...sheet, scan, stored: undefined };
}

/** Keeps the rows that meet every condition, each written COLUMN=VALUE. */
export function rowsWhere(sheet: Sheet, where: readonly string[] = []): Sheet {
  if (where.length === 0) return sheet;
  const conditions = where.map((text) => {
    const at = text.indexOf('=');
    if (at < 1) throw new InputError(`Option where is ${quote(text)}, but must be COLUMN=VALUE.`);
    return {
      column: locateColumns(sheet.names, [text.slice(0, at).trim()])[0],
      value: text.slice(at + 1).trim(),
    };
  });
  const columns = conditions.map(({ column }) => column);
  const chosen = rowsThat(sheet, 'not chosen by where', (cells) =>
    conditions.every(({ column, value }) => isSame(cells[column] ?? '', value)),
  );
  if (sampleRows(chosen).length === 0) {
    const seen = columns.map(
      (column) =>
        `${quote(sheet.names[column])} has ${quoteSome([...new Set(cellsOf(sampleRows(sheet), column).map(String))])}`,
    );
    throw new InputError(`No row has ${where.join(' and ')}. In the first rows, ${seen.join(', and ')}.`);
  }
  return withoutColumns(chosen, columns);
}

/** Numbers from 1 the rows that share their cells in some columns. */
function counter(columns: readonly number[]): (row: Row) => number {
  const counts = new Map<string, number>();
  return ({ cells }) => {
    const id = JSON.stringify(columns.map((column) => cells[column])).normalize();
    counts.set(id, (counts.get(id) ?? 0) + 1);
    return counts.get(id) ?? 1;
  };
}

/**
 * One sheet for each combination of values in the named columns, in order of first appearance. The column of `clusters`
 * stays, since it gives the periods, and a row's key there is its number within its cluster.
 */
export function groupRows(
  sheet: Sheet,
  names: readonly string[],
  { clusters, modelColumn }: Pick<TableOptions, 'clusters' | 'modelColumn'> = {},
): Group<Sheet>[] {
  if (names.length === 0) return [{ keys: [], rows: sheet }];
  const columns = locateColumns(sheet.names, names);
  const clustered = clusters === undefined ? -1 : names.lastIndexOf(clusters);
  const numberOf = counter(
    modelColumn === undefined ? columns : [...columns, sheet.names.indexOf(modelColumn)],
  );
  const dropped = columns.filter((_, k) => k !== clustered);
  const groups = new Map<string, Group<Row[]>>();
  sheet.scan((row) => {
    const keys = columns.map((column) => String(row.cells[column] ?? ''));
    if (keys.includes(''))
      throw new InputError(
        `Column ${quote(names[keys.indexOf('')])} names no group at ${sheet.unit} ${row.at}.`,
      );
    if (clustered >= 0) keys[clustered] = String(numberOf(row));
    const id = JSON.stringify(keys).normalize();
    const group = groups.get(id) ?? { keys, rows: [] };
    groups.set(id, group);
    group.rows.push(row);
    if (groups.size > MOST_GROUPS)
      throw new LimitError(`There are over ${MOST_GROUPS} groups in ${quoteSome(names)}.`);
    return undefined;
  });
  if (groups.size === 0) throw new InputError('The file has no rows of data.');
  return Array.from(groups.values(), ({ keys, rows }) => {
    const scan: Sheet['scan'] = (visit) => void rows.some((row) => visit(row) === 'stop');
    return { keys, rows: withoutColumns({ ...sheet, scan }, dropped) };
  });
}

/** A column of dates, words or whole numbers that tells apart all the rows that share their cells in the named ones. */
function separatingColumn(sheet: Sheet, names: readonly (string | undefined)[]): string | undefined {
  const shared = sheet.names.flatMap((name, column) => (names.includes(name) ? [column] : []));
  const sample = sampleRows(sheet);
  const isKey = (cell: Cell) => cell !== '' && !/^-?\d*[.,]\d+(e.*)?$/i.test(String(cell));
  const separates = (column: number) => {
    const numberOf = counter([...shared, column]);
    let isRepeated = false;
    sheet.scan((row) => {
      isRepeated = numberOf(row) > 1;
      return isRepeated ? 'stop' : undefined;
    });
    return !isRepeated;
  };
  const distinct = (column: number) => new Set(cellsOf(sample, column)).size;
  // A row counter separates any rows, so the column with the fewest values is the likeliest.
  const [column] = edgeColumns(sheet.names.length)
    .filter((each) => sheet.names[each] !== '' && cellsOf(sample, each).every(isKey) && separates(each))
    .sort((a, b) => distinct(a) - distinct(b));
  return sheet.names[column];
}

const ADD_ONE = 'Such a column belongs among those that are averaged over.';

/** Adds to the refusal of a period that one series repeats the name of the column that is to blame. */
export function withSeparatingColumn(
  error: unknown,
  sheet: Sheet,
  shared: readonly (string | undefined)[],
): unknown {
  if (!(error instanceof InputError)) return error;
  // A long table's refusal has named the columns already.
  if (error.code === 'repeated-cell' && error.remedies.some(({ option }) => option === 'averageOver'))
    return tableError(error.code, `${error.notice.message} ${ADD_ONE}`, ...error.remedies);
  if (error.code !== 'repeated-period') return error;
  const name = separatingColumn(sheet, shared);
  if (name === undefined) return error;
  return tableError(
    error.code,
    `${error.notice.message} Those rows differ in ${quote(name)}, as overlapping windows do. ${ADD_ONE}`,
    remedy('where', `picks one value of it, as ${name}=VALUE`),
    remedy('by', 'tests each value of it', name),
  );
}

/** Reads each group. One that is refused stops them all, unless the options take its refusal. */
export function readEach<Rows, Read>(
  groups: readonly Group<Rows>[],
  { onRefusal }: TableOptions,
  read: (rows: Rows) => Read,
): Group<Read>[] {
  return groups.flatMap(({ keys, rows }) => {
    try {
      return [{ keys, rows: read(rows) }];
    } catch (error) {
      if (!onRefusal || !(error instanceof InputError) || error instanceof LimitError) throw error;
      onRefusal(keys, error);
      return [];
    }
  });
}

/** Numbers the groups' labels under their kth key, with a value for each group. */
function labelColumn(name: string, groups: readonly Group<Table>[], k: number): Column {
  const labels = [...new Set(groups.map(({ keys }) => keys[k]))];
  const numbers = new Map(labels.map((label, number) => [label, number]));
  return { name, labels, values: Float64Array.from(groups, ({ keys }) => numbers.get(keys[k]) ?? 0) };
}

/** Likewise, where the labels are quantiles. */
function quantileColumn(name: string, groups: readonly Group<Table>[], k: number): Column {
  const values = Float64Array.from(groups, ({ keys, rows }) => {
    const quantile = Number(keys[k].replace(',', '.'));
    if (quantile > 0 && quantile < 1) return quantile;
    throw tableError(
      'not-a-quantile',
      `Column ${quote(name)} holds ${quote(keys[k])} at ${rows.place(0)}, but a quantile lies between 0 and 1.`,
      remedy('where', 'picks the rows of quantiles, as COLUMN=VALUE'),
    );
  });
  return { name, values };
}

/** Several series' tables as one, sorted by period, so that periods repeat. The panel's own columns come last. */
export function stackSeries(groups: readonly Group<Table>[], options: PanelOptions): Table {
  const tables = groups.map(({ rows }) => rows);
  const names = panelColumns(options);
  const name = names.join(', ');
  const [{ columns, reading }] = tables;
  const namesOf = (table: Table) => JSON.stringify(table.columns.map((column) => column.name));
  if (tables.some((table) => !table.periods))
    throw tableError(
      'no-periods',
      'Averaging over a panel needs periods, and none were found.',
      remedy('periodColumn', 'names the column of periods, or of clusters whose rows are to count as one'),
    );
  if (tables.some((table) => namesOf(table) !== namesOf(tables[0]))) {
    throw new InputError(
      `The series in ${quote(name)} do not all have the same columns. List those to read in columns.`,
    );
  }
  const rows = tables.flatMap(({ periods = [] }, series) =>
    periods.map((period, row) => ({ period, series, row })),
  );
  const distinct = [...new Set(rows.map(({ period }) => period))];
  // Without its Z, a whole second sorts before its fractions. Labels that are not numbers keep their order.
  if (reading.periodKind !== 'label')
    distinct.sort((a, b) => (a.replace('Z', '') < b.replace('Z', '') ? -1 : 1));
  else if (distinct.every((period) => Number.isFinite(Number(period))))
    distinct.sort((a, b) => Number(a) - Number(b));
  const rank = new Map(distinct.map((period, k) => [period, k]));
  rows.sort((a, b) => (rank.get(a.period) ?? 0) - (rank.get(b.period) ?? 0));
  return {
    rows: rows.length,
    columns: [
      ...columns.map((column, k) => ({
        ...column,
        values: Float64Array.from(rows, ({ series, row }) => tables[series].columns[k].values[row]),
      })),
      ...names.map((key, k) => {
        const column = (key === options.quantile ? quantileColumn : labelColumn)(key, groups, k);
        return { ...column, values: Float64Array.from(rows, ({ series }) => column.values[series]) };
      }),
    ],
    periods: rows.map(({ period }) => period),
    reading: {
      ...reading,
      ...mergedTallies(tables.map((table) => table.reading)),
      rowsUsed: rows.length,
      firstPeriod: distinct[0],
      lastPeriod: distinct.at(-1),
      missingCells: tables.reduce((sum, table) => sum + table.reading.missingCells, 0),
      panel: {
        ...(names.includes(reading.periodColumn ?? '') && { clusters: true }),
        column: name,
        series: tables.length,
        ...(options.assets !== undefined && { portfolio: true }),
      },
    },
    place: (row) => tables[rows[row].series].place(rows[row].row),
  };
}
