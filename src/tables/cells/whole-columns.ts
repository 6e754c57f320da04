/** For formats that store by column: their numbers need not pass through rows. */

import type { Roles } from '../layout/roles.ts';
import { textualColumns } from '../layout/roles.ts';
import { checkSize } from '../limits.ts';
import type { Cell, Sheet } from '../stages.ts';
import { scanOf } from '../stages.ts';
import type { Column } from '../table.ts';
import { isOrdinary } from './codes.ts';

/** Cells, or else finite numbers with NaN for an empty cell. */
export type StoredColumn = Cell[] | Float64Array;

/** As numbers, unless a cell holds text or an infinity, which only a scan can judge. Takes over its argument. */
export function storeColumn(cells: Cell[] | Float64Array): StoredColumn {
  if (Array.isArray(cells)) {
    if (!cells.every((cell) => cell === '' || Number.isFinite(cell))) return cells;
    return new Float64Array(cells.map((cell) => (cell === '' ? Number.NaN : Number(cell))));
  }
  if (isOrdinary(cells)) return cells;
  for (let row = 0; row < cells.length; row++) {
    if (Number.isFinite(cells[row])) continue;
    if (!Number.isNaN(cells[row])) return Array.from(cells, asCell);
    // A file's NaN may have any bits.
    cells[row] = Number.NaN;
  }
  return cells;
}

const asCell = (value: Cell): Cell => (Number.isNaN(value) ? '' : value);

export function scanOfStored(stored: readonly StoredColumn[]): Sheet['scan'] {
  return scanOf(stored[0]?.length ?? 0, (row) => stored.map((column) => asCell(column[row])));
}

interface Remainder {
  /** Of the chosen columns, only those that have to be read cell by cell. */
  roles: Roles;
  /** A row holds only the cells that those roles look at, and is good only until the next. */
  scan: Sheet['scan'];
  /** All the chosen columns, given those that were read. */
  complete(read: Column[]): Column[];
}

/** What is left to scan once the columns that a sheet already holds as numbers are taken whole. */
export function takeWholeColumns(sheet: Sheet, roles: Roles): Remainder {
  const { names, stored } = sheet;
  if (!stored) return { roles, scan: sheet.scan.bind(sheet), complete: (read) => read };
  const rows = stored[0].length;
  checkSize(rows, roles.chosen.length);

  const chosen = roles.chosen.filter((column) => Array.isArray(stored[column]));
  const needed = [...textualColumns(roles), ...chosen];
  const cells: Cell[] = names.map(() => 0);
  return {
    roles: { ...roles, chosen },
    scan: scanOf(rows, (row) => {
      for (const column of needed) cells[column] = asCell(stored[column][row]);
      return cells;
    }),
    complete(read) {
      let next = 0;
      return roles.chosen.map((column) => {
        const values = stored[column];
        return Array.isArray(values) ? read[next++] : { name: names[column], values };
      });
    },
  };
}
