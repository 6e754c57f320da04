/** A program that writes a formula does not work it out: it saves no value, or a 0 in place of one. */
import { findSheet } from '../../layout/sheet.ts';
import type { ReadOptions } from '../../options.ts';
import { COLUMNS, SHEET, tableError } from '../../remedies.ts';
import type { Cell, Grid, Row } from '../../stages.ts';
import { addressOf, isWithin, positionOf, rangeOf } from './ranges.ts';

/** It opens with a sign, so that a column of them is not left out as remarks. */
export const UNCALCULATED = '=formula never calculated';

const CELL = /<((?:\w+:)?)c(\s[^<>]*)?(?<!\/)>((?:(?!<(?:\w+:)?c[\s>]).)*?)<\/\1c>/gs;
const FORMULA = /<(?:\w+:)?f[\s/>]/;
const VALUE = /<(?:\w+:)?v(?:\s[^<>]*)?(?:\/>|>([^<]*))/;
const ARRAY = /<(?:\w+:)?f\s(?=[^<>]*\bt=["']array)[^<>]*\bref=["'](\w+:\w+)/;

/** Excel does not leave this request in a workbook that it has calculated. */
export function awaitsCalculation(workbookXml: string): boolean {
  return /\bfullCalcOnLoad=["'](?:1|true)|\bcalcId=["']124519["'][^<>]*\bcalcOnSave=["']0/.test(workbookXml);
}

/** The sheet with `UNCALCULATED` as the text of each such formula. A 0 stands if its column's formulas have other values. */
export function markUncalculated(xml: string, awaited: boolean): string {
  if (!FORMULA.test(xml)) return xml;
  const addressIn = (attributes = ''): string => /\br\s*=\s*["'](\w+)/.exec(attributes)?.[1] ?? '';
  const calculated = new Set<number>();
  for (const [, , attributes, content] of awaited ? xml.matchAll(CELL) : []) {
    if (FORMULA.test(content) && (VALUE.exec(content)?.[1] || '0') !== '0')
      calculated.add(positionOf(addressIn(attributes)).column);
  }
  // Only the first cell of an array formula holds the formula.
  let arrays: ReturnType<typeof rangeOf>[] = [];
  return xml.replace(CELL, (cell, prefix: string, attributes: string | undefined, content: string) => {
    const isFormula = FORMULA.test(content);
    if (!isFormula && arrays.length === 0) return cell;
    const address = addressIn(attributes);
    const position = positionOf(address);
    arrays = arrays.filter(({ last }) => last.row >= position.row);
    if (isFormula) {
      const saved = VALUE.exec(content);
      const isEmptyText = saved && /\bt=["']str/.test(attributes ?? '');
      const lacksValue = !saved?.[1] && !isEmptyText && !/<(?:\w+:)?is>/.test(content);
      const isStandIn = awaited && saved?.[1] === '0' && !calculated.has(position.column);
      if (!lacksValue && !isStandIn) return cell;
      const array = ARRAY.exec(content);
      if (array) arrays.push(rangeOf(array[1]));
    } else if (!arrays.some((range) => isWithin(range, position))) return cell;
    const place = address && ` r="${address}"`;
    return `<${prefix}c${place} t="str"><${prefix}v>${UNCALCULATED}</${prefix}v></${prefix}c>`;
  });
}

/**
 * Refuses such a formula in the table, before it can pass for a name or a label. Notes, totals and columns that
 * are not read may hold them. Among numbers, a range of periods may leave one out; if not, it is refused as text.
 */
export function refuseUncalculated(grid: Grid, rows: readonly Cell[][], options: ReadOptions): void {
  const refuse = ({ cells, at }: Row, matters: (column: number) => boolean = () => true): undefined => {
    const column = cells.findIndex((cell, k) => cell === UNCALCULATED && matters(k));
    if (column < 0) return;
    throw tableError(
      'uncalculated-formula',
      `Cell ${addressOf({ row: at - 1, column })} of sheet "${grid.facts.sheet}" holds a formula that was never calculated. ` +
        'Recalculate and save the workbook in a spreadsheet program, or leave the cell out.',
      COLUMNS,
      SHEET,
    );
  };
  const first = rows.findIndex((cells) => cells.includes(UNCALCULATED));
  if (first < 0) return;
  let sheet: ReturnType<typeof findSheet>;
  try {
    sheet = findSheet(grid, options);
  } catch (error) {
    refuse({ cells: rows[first], at: first + 1 });
    throw error;
  }
  const { columns, periodColumn, modelColumn, valueColumn, from, to } = options;
  const listed = new Set([...(columns ?? []), periodColumn, modelColumn, valueColumn]);
  const isRead = (column: number) => !columns?.length || column === 0 || listed.has(sheet.names[column]);
  const { headerLine = 0, headerRows = 1 } = sheet.facts;
  for (let at = headerLine; at > 0 && at < headerLine + headerRows; at++)
    refuse({ cells: rows[at - 1] ?? [], at }, isRead);
  const hasNumbers = sheet.names.map((_, k) => k > 0 && rows.some((cells) => typeof cells[k] === 'number'));
  const mayBeLeftOut = (column: number) => (from !== undefined || to !== undefined) && hasNumbers[column];
  sheet.scan(
    (row) => refuse(row, (column) => isRead(column) && !mayBeLeftOut(column)),
    // A row whose period is such a formula looks like a note.
    (_, row) => refuse(row, (column) => column === 0 && row.at > headerLine && (row.cells[1] ?? '') !== ''),
  );
}
