import { InputError } from '../errors.ts';
import type { Dataset } from '../stats/testing/dataset.ts';
import { quote, quoteSome } from '../wording.ts';
import type { Reading } from './reading.ts';

export interface Column {
  name: string;
  /** NaN marks a missing value; every other value is finite. */
  values: Float64Array;
  /** In a column that numbers a panel's series: what each number stands for. */
  labels?: readonly string[];
  /** From the header rows of a parameter grid. */
  params?: Record<string, number | string | boolean>;
}

export interface Table {
  rows: number;
  columns: Column[];
  /** Canonical, oldest first. Labels that are not dates keep the file's order. */
  periods?: string[];
  reading: Reading;
  gapRemedies?: Dataset['gapRemedies'];
  /** Where a row (counted from 0) stands in the file, such as 'line 14 (1999-01-04)'. */
  place(row: number): string;
}

export function getColumn(table: Pick<Table, 'columns'>, name: string): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  throw noSuchColumn(
    name,
    table.columns.map((candidate) => candidate.name),
  );
}

export function noSuchColumn(name: string, names: readonly string[]): InputError {
  return new InputError(`There is no column ${quote(name)}. The columns are ${quoteSome(names)}.`);
}
