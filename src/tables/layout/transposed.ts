/** Tables with one row a model, and the periods across the top. */
import { remedy } from '../../notices.ts';
import { count, quote } from '../../wording.ts';
import {
  areDates,
  areNumericDates,
  isBoolean,
  isDate,
  isNumber,
  isText,
  isValue,
  mostly,
} from '../cells/kinds.ts';
import { checkAbsentCells, checkSize } from '../limits.ts';
import { DELIMITER, PERIOD_COLUMN, tableError } from '../remedies.ts';
import { type Cell, cellsOf, filledWidth, type Row, type Sheet } from '../stages.ts';
import { isModelName } from './long.ts';
import { isPeriodName } from './names.ts';
import { namesOfLevels, paramsByName } from './params.ts';

/** The row of periods, if nothing but notes lies above it and no periods run down the side. */
export function findPeriodsAcross(top: readonly Row[]): Row | undefined {
  const at = top.findIndex(
    (row, k) => filledWidth(row) > 1 && 2 * filledWidth(row) > filledWidth(top[k + 1] ?? row),
  );
  const [header, below] = [top[at], top.slice(at + 1)];
  if (!header || below.length === 0) return undefined;
  const cells = header.cells.slice(0, filledWidth(header));
  const from = cells.findIndex(isValue);
  const across = cells.slice(from);
  if (from < 0 || across.length < 2) return undefined;
  const side = Array.from({ length: Math.max(from, 1) }, (_, column) => cellsOf(below, column));
  if (side.some((labels) => areDates(labels) || (labels.length > 2 && areNumericDates(labels))))
    return undefined;
  if (mostly(below[0].cells.slice(from), (cell) => isText(cell) && !isBoolean(cell))) return undefined;
  if (mostly(across, isDate)) {
    if (from > 1 || !isPeriodName(String(cells[0])) || mostly(side[0], isText)) return header;
    throw tableError(
      'ambiguous-periods',
      `The periods could be the dates across the top, or column ${quote(cells[0])}. ` +
        'Rename that column if it names the models.',
      PERIOD_COLUMN,
    );
  }
  const namesModels = from > 0 && (cells[0] === '' || isModelName(String(cells[0]))) && side[0].every(isText);
  return namesModels && across.length > 2 && across.every(isNumber) && areNumericDates(across)
    ? header
    : undefined;
}

/** The same table with one row a period. Its places are the file's columns. */
export function transpose(sheet: Sheet): Sheet {
  const { names, unit } = sheet;
  const from = names.findIndex(isValue);
  const width = names.findLastIndex((name) => name !== '') + 1;
  const stray = names.slice(0, width).findIndex((name, column) => column > from && !isValue(name));
  if (stray >= 0) {
    throw tableError(
      'stray-column',
      `Periods run across the top, but column ${stray + 1} is headed ${quote(names[stray])}. Remove it.`,
      remedy('periodColumn', 'reads one row a period, given their column or "none"'),
    );
  }
  const rows: Cell[][] = [];
  const skipped: [string, Row][] = [];
  let absent = 0;
  sheet.scan(
    (row) => {
      const filled = filledWidth(row);
      if (filled > width || (sheet.facts.delimiter === 'space' && filled < width)) {
        throw tableError(
          'ragged-row',
          `The model at ${unit} ${row.at} has ${count(filled, 'cell')}, but the table has ${count(width, 'column')}. ` +
            'Look for a stray or absent separator.',
          DELIMITER,
        );
      }
      if (from > 0 && row.cells.slice(0, from).every((cell) => cell === ''))
        throw tableError(
          'unnamed-model',
          `The model at ${unit} ${row.at} has no name. Name it.`,
          remedy('lastLine', 'ends the table above it'),
        );
      checkSize(width, rows.push(row.cells));
      absent += Math.max(0, width - row.cells.length);
      checkAbsentCells(absent);
    },
    (reason, row) => skipped.push([reason, { cells: [], at: row.at, unit }]),
  );
  const levels = rows.map((cells, k) =>
    from === 0
      ? [`model_${k + 1}`]
      : Array.from({ length: from }, (_, column) => String(cells[column] ?? '')),
  );
  const models = namesOfLevels(levels);
  return {
    names: ['', ...models],
    ...(from > 1 && { params: paramsByName(names.slice(0, from), models, levels) }),
    periodIndex: 0,
    unit: 'column',
    facts: { ...sheet.facts, transposed: true },
    scan(visit, skip) {
      for (const [reason, row] of skipped) skip?.(reason, row);
      for (let column = from; column < width; column++) {
        const cells = [names[column], ...rows.map((row) => row[column] ?? '')];
        if (visit({ cells, at: column + 1 }) === 'stop') return;
      }
    },
  };
}
