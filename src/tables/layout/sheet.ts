import { InputError } from '../../stats/errors.ts';
import { areDates, areNumericDates, countsFrom, mostly } from '../cells/kinds.ts';
import type { ReadOptions } from '../options.ts';
import { cellsOf, edgeColumns, filledWidth, type Grid, type Row, type Sheet, sampleRows } from '../stages.ts';
import { scanBody } from './body.ts';
import { findHeader } from './header.ts';
import { isPeriodName, isUnnamed, namesByPosition } from './names.ts';

/** Finds the table in a grid that may also hold notes, blank rows and a row of codes. */
export function findSheet(grid: Grid, { headerLine, periodColumn }: ReadOptions): Sheet {
  const top = sampleRows(rowsFrom(grid, headerLine ?? 0));
  if (headerLine && top[0]?.at !== headerLine) {
    throw new InputError(
      `Option headerLine is ${headerLine}, but no row of names starts on that ${grid.unit}.`,
    );
  }
  if (top.length === 0) throw new InputError('The file is empty.');
  const header = headerLine === undefined ? findHeader(top, grid.unit) : headerLine > 0 ? top[0] : undefined;
  const headerAt = header?.at ?? 0;
  const sample = top.filter((row) => row.at > headerAt);
  const names = header ? namesIn(header, sample) : namesForHeaderless(sample);
  const dateColumn =
    edgeColumns(names.length).find((column) => holdsDates(names[column], sample, column)) ?? -1;
  const labelled =
    dateColumn >= 0 || isUnnamed(names[0]) || isPeriodName(names[0]) || names.includes(periodColumn ?? '');
  const body = { headerAt, width: names.length, dateColumn, labelled };
  return {
    names,
    unit: grid.unit,
    facts: { ...grid.facts, headerLine: headerAt },
    scan: (visit, skip = () => {}) => scanBody(grid, body, visit, skip),
  };
}

function rowsFrom(grid: Grid, first: number): Pick<Grid, 'scan'> {
  return { scan: (visit) => grid.scan((row) => (row.at < first ? undefined : visit(row))) };
}

function namesIn(header: Row, sample: readonly Row[]): string[] {
  const names = header.cells.map(String);
  // numpy.savetxt writes its header as a comment.
  names[0] = names[0].replace(/^# +/, '');
  return hasRowNames(names, sample) ? ['', ...names] : names;
}

/**
 * R's write.table starts each row with a name that the header does not mention. An unquoted 1,234.5 also
 * makes a row one cell too long, so the names must look like R's: quoted, or counting from 1.
 */
function hasRowNames(names: readonly string[], sample: readonly Row[]): boolean {
  if (!sample.every((row) => row.cells.length === names.length + 1)) return false;
  if (!sample.some((row) => filledWidth(row) > names.length)) return false;
  return sample.every((row) => row.startsQuoted) || (sample.length > 1 && countsFrom(1, cellsOf(sample, 0)));
}

function namesForHeaderless(sample: readonly Row[]): string[] {
  const first = cellsOf(sample, 0);
  const startsWithPeriods = areDates(first) || (first.length > 2 && areNumericDates(first));
  return namesByPosition(sample[0].cells.length, startsWithPeriods);
}

function holdsDates(name: string, sample: readonly Row[], column: number): boolean {
  const cells = cellsOf(sample, column);
  if (areDates(cells)) return true;
  return isPeriodName(name) && mostly(cells, (cell) => areNumericDates([cell]));
}
