/** numpy.savetxt writes its header and footer as comments. */
import { countsFrom, isValue } from '../cells/kinds.ts';
import { isMissing } from '../cells/numerals.ts';
import { NO_HEADER, tableError } from '../remedies.ts';
import { cellsOf, type Row } from '../stages.ts';
import { eitherHeader } from './header.ts';

/** A lone "#" before a comma may name a column; between spaces it is how a comment starts. */
export function isComment({ cells }: Row, spaced = false): boolean {
  return /^#+\s/.test(String(cells[0])) || (spaced && /^#+$/.test(String(cells[0])));
}

/** The comment that has a name for each column, if the data starts right under the comments. */
export function findCommentedHeader(
  top: readonly Row[],
  { unit, spaced, chosen }: { unit: string; spaced: boolean; chosen: boolean },
): Row | undefined {
  const start = top.findIndex((row) => !isComment(row, spaced));
  if (start < 1) return undefined;
  const { cells } = top[start];
  if (!chosen && !cells.every((cell) => isValue(cell) || isMissing(String(cell)))) return undefined;
  const comments = top.slice(0, chosen ? 1 : start);
  const fitting = (split: (row: Row) => string[]) =>
    comments
      .map((row) => ({ at: row.at, cells: split(row) }))
      .filter((row) => row.cells.length === cells.length);
  const own = (row: Row) =>
    spaced
      ? row.cells.slice(1).map(String)
      : row.cells.map((cell, k) => (k ? String(cell) : String(cell).replace(/^#+\s+/, '')));
  // The writer passes the header as free text, so it need not use the data's delimiter.
  const found = [
    (row: Row) => (spaced && own(row).some((name) => /[,;]$/.test(name)) ? [] : own(row)),
    (row: Row) =>
      own(row)
        .join(' ')
        .split(/\s*[,;\t]\s*/),
    (row: Row) => own(row).join(' ').split(/\s+/),
  ]
    .map(fitting)
    .find((rows) => rows.length > 0);
  if (found && found.length > 1) throw eitherHeader(found, unit);
  if (found || !spaced) return found?.[0];
  const last = comments[comments.length - 1];
  const numbers = cellsOf(top.slice(start), 0);
  if (last.cells.length === cells.length && (chosen || countsFrom(0, numbers) || countsFrom(1, numbers)))
    return last;
  throw tableError(
    'no-header',
    `No comment above ${unit} ${top[start].at} has a name for each of its ${cells.length} cells.`,
    NO_HEADER,
  );
}
