import type { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import { isNumber, isText, isValue } from '../cells/kinds.ts';
import { checkSize } from '../limits.ts';
import { tableError } from '../remedies.ts';
import { filledWidth, type Grid, type Row, type Shortcut, type Skip, type Visit } from '../stages.ts';
import { isComment } from './comments.ts';
import { isCodesRow } from './header.ts';
import { isPeriodName, isUnnamed } from './names.ts';

export interface Body {
  /** The header's first and last row; 0 without one. */
  headerFrom: number;
  headerAt: number;
  lastLine: number;
  names: string[];
  width: number;
  /** −1 without dates. */
  dateColumn: number;
  /** Whether each data row carries a period or index, so that a blank row cannot be data. */
  labelled: boolean;
}

const NOTE = /^(?:#\s|(?:sources?|notes?|copyright|generated|exported|downloaded)\b|©|\*)/i;
const SUMMARY = /^(?:(?:grand )?totals?|sum|mean|average|median|std|sd|min|max|count):?$/i;

/** Every row under the header is data unless it shows that it is not, and each one passed over is reported. */
export function scanBody(grid: Grid, body: Body, visit: Visit, skip: Skip, shortcut?: Shortcut): void {
  const spaced = grid.facts.delimiter === 'space';
  let started = false;
  let footer: Row | undefined;
  // Blank rows that are missing values if data follows them, and padding if none does.
  let blanks: Row[] = [];
  let afterBlank = false;
  // The latest row below the table that could be the header of another.
  let heading: Row | undefined;
  let secondTable = false;

  // Right under a row of data, only its first cell can make a row with a number anything else.
  const continuesData = (row: Row): boolean =>
    started && !footer && !afterBlank && row.at <= body.lastLine && !opensLikeNote(String(row.cells[0]));
  const withinData: Shortcut | undefined = shortcut && {
    ...shortcut,
    textual: shortcut.numeric.includes(0) ? shortcut.textual : [...new Set([0, ...shortcut.textual])],
    take: (row, numbers, rowsLeft) => continuesData(row) && shortcut.take(row, numbers, rowsLeft),
  };

  grid.scan((row) => {
    if (row.at >= body.headerFrom && row.at <= body.headerAt) return undefined;
    const blank = filledWidth(row) === 0;
    if (!blank && heading && footer && !secondTable)
      secondTable = opensAnotherTable(row, { heading, titled: footer !== heading }, body);
    if (row.at > body.lastLine) skip('after lastLine', row);
    else if (secondTable) skip(blank ? 'blank' : 'a second table below', row);
    else if (row.at < body.headerAt) skip(blank ? 'blank' : 'notes above the header', row);
    else if (blank && couldBeMissingValues(row, body, started)) checkSize(blanks.push(row), body.width);
    else if (blank) skip('blank', row);
    else if (!started && isRemark(row, spaced)) skip('comments', row);
    else if (!started && describesColumns(row, body)) skip('codes or units under the header', row);
    else if (
      started &&
      ((spaced && isRemark(row, spaced)) || isFooter(row, body, afterBlank || footer !== undefined))
    ) {
      footer ??= row;
      heading = (afterBlank || footer !== row) && isHeading(row) ? row : undefined;
      skip('notes or totals below the table', row);
    } else {
      if (footer) throw interrupted(footer, row, grid.unit);
      const due = [...blanks, row];
      [started, blanks, afterBlank] = [true, [], false];
      return due.some((dataRow) => visit(dataRow) === 'stop') ? 'stop' : undefined;
    }
    afterBlank = blank;
    return undefined;
  }, withinData);
  for (const row of blanks) skip('blank', row);
}

function opensLikeNote(first: string): boolean {
  return first.startsWith('#') || SUMMARY.test(first) || NOTE.test(first);
}

/** "# 1" with numbers beside it may label a row. */
function isRemark(row: Row, spaced: boolean): boolean {
  return isComment(row, spaced) && (spaced || !row.cells.some(isValue));
}

function couldBeMissingValues(row: Row, body: Body, started: boolean): boolean {
  return !body.labelled && row.cells.length >= body.width && (started || body.headerAt > 0 || body.width > 1);
}

function describesColumns(row: Row, { dateColumn, labelled }: Body): boolean {
  if (dateColumn < 0)
    return isCodesRow(row) && (labelled || !row.cells.some(isNumber) || /:$/.test(String(row.cells[0])));
  if (isValue(row.cells[dateColumn] ?? '')) return false;
  return (
    isCodesRow(row) ||
    (row.cells.some(isText) && !row.cells.some(isValue) && !startsWithDigit(row, dateColumn))
  );
}

function isFooter(row: Row, { dateColumn, names, width }: Body, setApart: boolean): boolean {
  if (setApart && isHeading(row)) return true;
  const first = String(row.cells[0]);
  if (dateColumn < 0) {
    // In any other first column, "mean" may be a model of a long table.
    if (SUMMARY.test(first) && (isUnnamed(names[0]) || isPeriodName(names[0]))) return true;
    const isSentence = width > 1 && setApart && filledWidth(row) === 1;
    return (isSentence || NOTE.test(first)) && isText(first) && !row.cells.some(isNumber);
  }
  if (startsWithDigit(row, dateColumn) || isValue(row.cells[dateColumn] ?? '')) return false;
  return SUMMARY.test(first) || NOTE.test(first) || (row.cells.some(isText) && !row.cells.some(isNumber));
}

function isHeading({ cells }: Row): boolean {
  return cells.filter(isText).length > 1 && !cells.some(isValue);
}

/** The same names with no title before them may as well continue the table, as when two files were joined. */
function opensAnotherTable(
  row: Row,
  { heading, titled }: { heading: Row; titled: boolean },
  { names }: Body,
): boolean {
  const repeatsHeader = heading.cells.filter(Boolean).join() === names.filter(Boolean).join();
  return row.cells.some(isValue) && filledWidth(row) <= filledWidth(heading) && (titled || !repeatsHeader);
}

/** A mangled date is a faulty data row, not a note. */
function startsWithDigit(row: Row, column: number): boolean {
  return /^\d/.test(String(row.cells[column]));
}

function interrupted(note: Row, data: Row, unit: string): InputError {
  const text = note.cells.find((cell) => cell !== '') ?? '';
  return tableError(
    'note-in-table',
    `The table ends at ${unit} ${note.at} (${quote(text)}), but more data follows at ${unit} ${data.at}. ` +
      'Remove the note.',
    remedy('lastLine', 'reads only the rows above it', note.at - 1),
  );
}
