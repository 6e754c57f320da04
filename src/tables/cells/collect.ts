import { InputError } from '../../errors.ts';
import { count, quote } from '../../wording.ts';
import { assignRoles, isRowCounter, type Roles, textualColumns } from '../layout/roles.ts';
import { checkAbsentCells, checkSize } from '../limits.ts';
import type { TableOptions } from '../options.ts';
import type { SkippedRows } from '../reading.ts';
import { recordSkip } from '../reading.ts';
import { DELIMITER, HEADER_LINE, tableError } from '../remedies.ts';
import { type Cell, type Frame, filledWidth, type Row, type Sheet, type Shortcut } from '../stages.ts';
import { isNumber } from './kinds.ts';
import { NumberReader } from './numbers.ts';
import { RowStore } from './store.ts';
import { takeWholeColumns } from './whole-columns.ts';

/** One pass over the data rows. Only numbers and period labels outlive their row. */
export function collectColumns(sheet: Sheet, options: TableOptions): Frame {
  const { names, unit } = sheet;
  const { roles, scan, complete } = takeWholeColumns(sheet, assignRoles(sheet, options));
  const { period, parts, chosen } = roles;
  const bounded = options.from !== undefined || options.to !== undefined;
  const faults = new Map<number, { column: string; message: string }>();
  const numbers = new NumberReader(sheet, chosen, options.decimal);
  const store = new RowStore(chosen.length);
  const values = new Float64Array(chosen.length);
  const positions: number[] = [];
  const labels: Cell[] = [];
  const rowsSkipped: SkippedRows[] = [];
  const namedWidth = names.findLastIndex((name) => name !== '') + 1;
  let shortRows = 0;
  let absentCells = 0;

  const keep = (row: Row): void => {
    store.add(values);
    if (period !== undefined) labels.push(parts?.label(row.cells) ?? row.cells[period] ?? '');
  };
  const shortcut: Shortcut = {
    width: names.length,
    numeric: chosen,
    textual: textualColumns(roles),
    decimal: () => numbers.decimal,
    take(row, byColumn, rowsLeft) {
      if (!numbers.admit(byColumn)) return false;
      store.expect(rowsLeft, options);
      checkSize(positions.push(row.at), chosen.length);
      checkOtherCells(row, sheet, roles);
      for (let k = 0; k < chosen.length; k++) values[k] = byColumn[chosen[k]];
      keep(row);
      return true;
    },
  };

  scan(
    (row) => {
      checkSize(positions.push(row.at), chosen.length);
      checkWidth(row, sheet);
      checkOtherCells(row, sheet, roles);
      if (row.cells.length < namedWidth) {
        shortRows++;
        absentCells += namedWidth - row.cells.length;
        checkAbsentCells(absentCells);
      }
      for (let k = 0; k < chosen.length; k++) {
        const value = numbers.read(row.cells[chosen[k]] ?? '', chosen[k], row.at);
        values[k] = typeof value === 'number' ? value : Infinity;
        if (typeof value === 'number') continue;
        if (!bounded) throw new InputError(value);
        if (!faults.has(positions.length - 1))
          faults.set(positions.length - 1, { column: names[chosen[k]], message: value });
      }
      keep(row);
    },
    (reason, row) => recordSkip(rowsSkipped, reason, `${row.unit ?? unit} ${row.at}`),
    shortcut,
  );

  const columns = complete(chosen.map((column, k) => ({ name: names[column], values: store.column(k) })));
  for (const column of columns)
    if (sheet.params?.[column.name]) Object.assign(column, { params: sheet.params[column.name] });
  const indexColumns = roles.indexes.map((column) => names[column]);
  if (!options.columns?.length && sheet.periodIndex === undefined) {
    while (columns.length > 1 && isRowCounter(columns[0], indexColumns.length > 0)) {
      indexColumns.push(columns[0].name);
      columns.shift();
    }
  }
  const numberFormat = numbers.format;
  return {
    rows: positions.length,
    columns,
    faults,
    labels: period === undefined ? undefined : labels,
    place: (row) => `${unit} ${positions[row]}`,
    facts: {
      ...sheet.facts,
      rowsSkipped,
      ...(period !== undefined && { periodColumn: names[period] }),
      ...(parts && { periodParts: parts.columns.map((column) => names[column]) }),
      ...(indexColumns.length > 0 && { indexColumns }),
      ...(roles.ids.length > 0 && { idColumns: roles.ids.map((column) => names[column]) }),
      ...(roles.outcomes.length > 0 && { outcomeColumns: roles.outcomes.map((column) => names[column]) }),
      ...(roles.remarks.length > 0 && { textColumns: roles.remarks.map((column) => names[column]) }),
      ...(shortRows > 0 && { shortRows }),
      ...(numberFormat && { numberFormat }),
    },
  };
}

/** A cell without a name above it is the mark of a row whose cells have shifted. */
function checkWidth(row: Row, { names, unit, facts }: Sheet): void {
  const width = filledWidth(row);
  // Between spaces an empty cell leaves no trace, so nobody can tell which one a short row lacks.
  if (width > names.length || (facts.delimiter === 'space' && width > 0 && width < names.length)) {
    throw tableError(
      'ragged-row',
      `There ${width === 1 ? 'is' : 'are'} ${count(width, 'cell')} at ${unit} ${row.at}, but the table has ` +
        `${count(names.length, 'column')}. Look for a stray or absent separator.`,
      DELIMITER,
      HEADER_LINE,
    );
  }
}

function checkOtherCells(row: Row, { names, unit }: Sheet, roles: Roles): void {
  const mixed = roles.remarks.find((column) => isNumber(row.cells[column] ?? ''));
  if (mixed !== undefined) {
    throw new InputError(
      `Column ${quote(names[mixed])} starts as text, but holds a number at ${unit} ${row.at}. List the columns to read in columns.`,
    );
  }
  const stray = roles.unnamed.find((column) => (row.cells[column] ?? '') !== '');
  if (stray !== undefined) {
    throw new InputError(
      `Column ${stray + 1} has no name, but holds ${quote(row.cells[stray])} at ${unit} ${row.at}. ` +
        'Name it, or list the columns to read in columns.',
    );
  }
}
