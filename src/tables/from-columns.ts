import { InputError } from '../errors.ts';
import { count, quote } from '../wording.ts';
import { sharedPeriods } from './dates/labels.ts';
import { refuseSearchSummary } from './layout/summaries.ts';
import type { TableOptions } from './options.ts';
import { type Group, groupRows, readEach, rowsWhere } from './panel.ts';
import { selectRows } from './select.ts';
import type { Cell } from './stages.ts';
import { scanOf } from './stages.ts';
import { noSuchColumn, type Table } from './table.ts';

function cellsIn(name: string, given: unknown): ArrayLike<unknown> {
  if (!Array.isArray(given) && !ArrayBuffer.isView(given))
    throw new InputError(`Column ${quote(name)} is not an array.`);
  return given as ArrayLike<unknown>;
}

function toColumn(name: string, given: unknown): Float64Array {
  const cells = cellsIn(name, given);
  const values = new Float64Array(cells.length);
  for (let row = 0; row < values.length; row++) {
    const cell = cells[row] ?? Number.NaN;
    if (typeof cell !== 'number' || Math.abs(cell) === Infinity) {
      throw new InputError(`Column ${quote(name)} at row ${row + 1} is not a finite number or null.`);
    }
    values[row] = cell;
  }
  return values;
}

/** A table from columns that a program has already typed, so nothing about them is guessed. */
export function tableFromColumns(
  { data, periods }: { data: Record<string, unknown>; periods?: readonly (string | number)[] },
  options: TableOptions,
): Table {
  refuseSearchSummary(Object.keys(data));
  const columns = (options.columns ?? Object.keys(data)).map((name) => {
    if (!Object.hasOwn(data, name)) throw noSuchColumn(name, Object.keys(data));
    return { name, values: toColumn(name, data[name]) };
  });
  if (columns.length === 0) throw new InputError('The data has no columns.');
  const rows = periods?.length ?? columns[0].values.length;
  const uneven = columns.find(({ values }) => values.length !== rows);
  if (uneven) {
    const other = periods ? `there are ${rows} periods` : `${quote(columns[0].name)} has ${rows}`;
    throw new InputError(
      `Column ${quote(uneven.name)} has ${count(uneven.values.length, 'value')}, but ${other}.`,
    );
  }
  const facts = { format: 'json', ...(periods && { periodColumn: 'periods' }) } as const;
  return selectRows(
    { rows, columns, labels: periods && [...periods], place: (row) => `row ${row + 1}`, facts },
    { dateOrigin: 'none', ...options },
  );
}

/** Likewise, one table for each combination of values in the named columns, which may hold text. */
export function groupsFromColumns(
  source: Parameters<typeof tableFromColumns>[0],
  options: TableOptions,
  by: readonly string[],
): Group<Table>[] {
  if (by.length === 0 && !options.where?.length)
    return [{ keys: [], rows: tableFromColumns(source, options) }];
  const { data, periods } = source;
  const names = Object.keys(data);
  const columns = names.map((name) => cellsIn(name, data[name]) as ArrayLike<Cell | null>);
  const length = periods?.length ?? columns[0]?.length ?? 0;
  const uneven = columns.findIndex((column) => column.length !== length);
  if (uneven >= 0)
    throw new InputError(
      `Column ${quote(names[uneven])} has ${count(columns[uneven].length, 'value')}, but there are ${length} rows.`,
    );
  const scan = scanOf(length, (row) => columns.map((column) => column[row] ?? ''));
  const whole = rowsWhere({ names, scan, unit: 'row', facts: { format: 'json' } }, options.where);
  const { periodColumn } = options;
  const labels = periods ?? (periodColumn === undefined ? undefined : columns[names.indexOf(periodColumn)]);
  const all = options.isPanel ? Array.from(labels ?? [], (label) => label ?? '') : [];
  const shared = sharedPeriods(
    all,
    { format: 'json', periodColumn: 'periods' },
    { dateOrigin: 'none', ...options },
  );
  return readEach(groupRows(whole, by, options), options, (sheet) => {
    const rows: number[] = [];
    sheet.scan(({ at }) => void rows.push(at - 1));
    const own = sheet.names
      .filter((name) => name !== periodColumn)
      .map((name) => [name, rows.map((row) => columns[names.indexOf(name)][row])]);
    return tableFromColumns(
      { data: Object.fromEntries(own), periods: labels && rows.map((row) => labels[row] ?? '') },
      { ...options, shared },
    );
  });
}
