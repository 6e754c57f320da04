import { InputError } from '../../errors.ts';
import { areDates, areNumericDates, countsFrom, isText, mostly } from '../cells/kinds.ts';
import type { Delimiter, ReadOptions } from '../options.ts';
import { cellsOf, edgeColumns, filledWidth, type Grid, type Row, type Sheet, sampleRows } from '../stages.ts';
import { scanBody } from './body.ts';
import { findCommentedHeader, isComment } from './comments.ts';
import { findLevels, namesIndexOnly, readLevels, refuseUnlabelledLevels } from './grid.ts';
import { findHeader } from './header.ts';
import { isPeriodName, isUnnamed, namesByPosition } from './names.ts';
import { headerRowsAround } from './stacked.ts';
import { findPeriodsAcross, transpose } from './transposed.ts';

/** Finds the table in a grid that may also hold notes, blank rows and a row of codes. */
export function findSheet(grid: Grid, options: ReadOptions): Sheet {
  const { headerLine, headerRows, lastLine = Infinity, periodColumn } = options;
  const top = sampleRows(rowsBetween(grid, headerLine ?? 0, lastLine));
  if (headerLine && top[0]?.at !== headerLine) {
    throw new InputError(
      `The header was said to be at ${grid.unit} ${headerLine}, but no row of names starts there.`,
    );
  }
  if (top.length === 0) throw new InputError('The file is empty.');
  const spaced = grid.facts.delimiter === 'space';
  const mayTurn = headerLine !== 0 && (headerRows ?? 1) === 1 && periodColumn === undefined;
  const across = mayTurn && options.valueColumn === undefined ? findPeriodsAcross(top) : undefined;
  const levels = across ? [across] : headerLevels(top, grid, options);
  const header = levels.at(-1);
  const below = top.filter((row) => row.at > (header?.at ?? 0) && !isComment(row, spaced));
  const indexNames = levels.length > 1 && namesIndexOnly(below[0], levels) ? below[0] : undefined;
  const headerFrom = levels[0]?.at ?? 0;
  const headerAt = (indexNames ?? header)?.at ?? 0;
  const sample = below.filter((row) => row.at > headerAt);
  if (!header && sample.length === 0) throw new InputError('The file has no rows of data.');
  if (!across && !headerRows && headerLine !== 0) refuseUnlabelledLevels(header, sample, grid.unit);
  const { names, params }: Pick<Sheet, 'names' | 'params'> =
    levels.length > 1
      ? readLevels(levels, indexNames, sample, periodColumn)
      : { names: header ? namesIn(header, sample, grid) : namesForHeaderless(sample) };
  const dateColumn =
    edgeColumns(names.length).find((column) => holdsDates(names[column], sample, column)) ?? -1;
  const labelled =
    dateColumn >= 0 || isUnnamed(names[0]) || isPeriodName(names[0]) || names.includes(periodColumn ?? '');
  const body = { headerFrom, headerAt, lastLine, names, width: names.length, dateColumn, labelled };
  const sheet: Sheet = {
    names,
    ...(params && { params }),
    unit: grid.unit,
    facts: { ...grid.facts, headerLine: headerFrom, ...(levels.length > 1 && { headerRows: levels.length }) },
    scan: (visit, skip = () => {}, shortcut) => scanBody(grid, body, visit, skip, shortcut),
  };
  return across ? transpose(sheet) : sheet;
}

function rowsBetween(grid: Grid, first: number, last: number): Pick<Grid, 'scan'> {
  return {
    scan: (visit) => grid.scan((row) => (row.at < first ? undefined : row.at > last ? 'stop' : visit(row))),
  };
}

/** The rows that name the columns; none if there is no header. */
function headerLevels(top: Row[], { unit, facts }: Grid, { headerLine, headerRows }: ReadOptions): Row[] {
  if (headerLine === 0) return [];
  if (headerRows && headerRows > 1) return withoutIndexNames(top.slice(0, headerRows));
  const spaced = facts.delimiter === 'space';
  const commented = findCommentedHeader(top, { unit, spaced, chosen: Boolean(headerLine || headerRows) });
  if (commented || headerRows) return [commented ?? top[0]];
  const levels = findLevels(top, unit);
  if (levels && (!headerLine || levels[0] === top[0])) return levels;
  const header = headerLine ? top[0] : findHeader(top, unit);
  return header ? headerRowsAround(header, top) : [];
}

function withoutIndexNames(rows: Row[]): Row[] {
  const levels = rows.slice(0, -1);
  return levels.length > 1 && namesIndexOnly(rows.at(-1), levels) ? levels : rows;
}

function namesIn(header: Row, sample: readonly Row[], { facts }: Grid): string[] {
  const names = header.cells.map(String);
  // numpy.savetxt writes its header as a comment.
  names[0] = names[0].replace(/^# +/, '');
  return hasRowNames(names, sample, facts.delimiter) ? ['', ...names] : names;
}

/**
 * R's write.table starts each row with a name that the header does not mention. An unquoted 1,234.5 also
 * makes a row one cell too long, so the names must look like R's: quoted, counting from 1, or distinct labels before
 * a delimiter that splits no number or date.
 */
function hasRowNames(names: readonly string[], sample: readonly Row[], delimiter?: Delimiter): boolean {
  if (!sample.every((row) => row.cells.length === names.length + 1)) return false;
  if (!sample.some((row) => filledWidth(row) > names.length)) return false;
  if (delimiter === 'tab' && !isPeriodName(names[0]) && areDates(cellsOf(sample, 0))) return true;
  if (delimiter && delimiter !== 'comma' && !isPeriodName(names[0]) && startWithLabels(sample)) return true;
  return sample.every((row) => row.startsQuoted) || (sample.length > 1 && countsFrom(1, cellsOf(sample, 0)));
}

function startWithLabels(sample: readonly Row[]): boolean {
  const labels = cellsOf(sample, 0);
  if (new Set(labels).size < labels.length) return false;
  // A space also parts a time from its day, and thousands from the rest.
  if (cellsOf(sample, 1).some(isText)) return false;
  if (sample.every(({ cells }) => cells.slice(1).some((cell) => /^\d{3}(?:[.,]\d+)?$/.test(String(cell)))))
    return false;
  const rises = labels.every(
    (cell, k) => /^\d+$/.test(String(cell)) && (k === 0 || Number(cell) > Number(labels[k - 1])),
  );
  return areDates(labels) || labels.every(isText) || (rises && labels.length > 2);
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
