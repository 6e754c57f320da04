/**
 * What passes between the stages of reading:
 *
 *   bytes -> Grid (rows of cells) -> Sheet (names and data rows) -> Frame (numbers) -> Table
 *
 * A format joins at the stage that it can supply: CSV as a Grid, JSON as a Sheet, .npy as a Frame.
 */
import type { Decimal } from './options.ts';
import type { Reading } from './reading.ts';
import type { Column } from './table.ts';

/** Text is trimmed, and an empty cell is ''. */
export type Cell = string | number;

export interface Row {
  cells: Cell[];
  /** The line or row of the file, counted from 1. */
  at: number;
  startsQuoted?: boolean;
  /** What `at` counts, where that is not the sheet's unit. */
  unit?: Grid['unit'];
}

/** Returning 'stop' ends the scan. */
export type Visit = (row: Row) => 'stop' | undefined;
export type Skip = (reason: string, row: Row) => void;

/**
 * Takes rows of plain numerals without a string for each cell. A scan may offer it any row of `width` cells that has a
 * numeral or a gap in each numeric column, and a numeral in at least one. A row that it takes is not visited.
 */
export interface Shortcut {
  width: number;
  numeric: readonly number[];
  /** The only columns whose cells are filled in. */
  textual: readonly number[];
  /** Until this is known, no numeral with a decimal mark is offered. */
  decimal(): Decimal | undefined;
  /** `numbers` is by column and, like the row, valid only during the call. `rowsLeft` is an estimate, and counts this one. */
  take(row: Row, numbers: Float64Array, rowsLeft: number): boolean;
}

export interface Grid {
  /** Streams the rows from the top, as often as asked, so that no stage needs to keep them. */
  scan(visit: Visit, shortcut?: Shortcut): void;
  unit: 'line' | 'row' | 'column';
  /** What the stages so far have found out. */
  facts: Pick<Reading, 'format'> & Partial<Reading>;
}

export interface Sheet extends Omit<Grid, 'scan'> {
  names: string[];
  /** From a parameter grid, by column name. */
  params?: Record<string, Column['params']>;
  /** Streams the data rows, and tells `skip` of every other row. */
  scan(visit: Visit, skip?: Skip, shortcut?: Shortcut): void;
  /** Set if the format itself says which column holds the periods, or that none does. */
  periodIndex?: number | 'none';
  /** What `scan` gives, by column, if the format stores it so. A sheet of other rows or columns must drop it. */
  stored?: readonly (Cell[] | Float64Array)[];
}

/** The chosen columns, with rows as the file orders them and periods as it spells them. */
export interface Frame {
  rows: number;
  /** An infinite value marks a cell that could not be read, which is refused only if its row is wanted. */
  columns: Column[];
  /** What is wrong with the first such cell of a row. */
  faults?: ReadonlyMap<number, { column: string; message: string }>;
  labels?: Cell[];
  place(row: number): string;
  facts: Grid['facts'];
}

/** A scan of rows that are held in memory, and so can be fetched by their index. */
export function scanOf(rows: number, cellsAt: (row: number) => Cell[]): (visit: Visit) => void {
  return (visit) => {
    for (let row = 0; row < rows; row++) if (visit({ cells: cellsAt(row), at: row + 1 }) === 'stop') return;
  };
}

const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 100_000;
const FEWEST_SAMPLE_ROWS = 6;

/** The first rows that are not blank: enough to see a table's shape, fewer when they are wide. */
export function sampleRows(source: { scan(visit: Visit): void }): Row[] {
  const rows: Row[] = [];
  let cells = 0;
  source.scan((row) => {
    if (filledWidth(row) === 0) return undefined;
    rows.push(row);
    cells += row.cells.length;
    const enough = rows.length >= (cells > SAMPLE_CELLS ? FEWEST_SAMPLE_ROWS : SAMPLE_ROWS);
    return enough ? 'stop' : undefined;
  });
  return rows;
}

/** The number of cells up to the last one that holds something. */
export function filledWidth(row: Row): number {
  return row.cells.findLastIndex((cell) => cell !== '') + 1;
}

const EDGE_COLUMNS = 50;

/** The columns at either end of a table, where its labels are found. Spares a search of 100,000 models. */
export function edgeColumns(width: number): number[] {
  return Array.from({ length: Math.min(width, 2 * EDGE_COLUMNS) }, (_, k) =>
    k < EDGE_COLUMNS || width <= 2 * EDGE_COLUMNS ? k : width - 2 * EDGE_COLUMNS + k,
  );
}

export function cellsOf(rows: readonly Row[], column: number): Cell[] {
  return rows.map((row) => row.cells[column] ?? '');
}

export function distinctIn(sheet: Sheet, column: number): string[] {
  const seen = new Set<string>();
  sheet.scan(({ cells }) => void seen.add(String(cells[column] ?? '')));
  return [...seen];
}
