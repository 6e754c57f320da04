import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError, LimitError } from '../../../errors.ts';
import { quote, quoteSome } from '../../../wording.ts';
import { isNumber } from '../../cells/kinds.ts';
import { tooLarge } from '../../limits.ts';
import type { ReadOptions } from '../../options.ts';
import { SHEET, tableError } from '../../remedies.ts';
import type { Cell, Grid } from '../../stages.ts';
import { scanOf } from '../../stages.ts';
import { refuseForeignZip } from '../foreign.ts';
import { momentText } from '../moments.ts';
import { awaitsCalculation, markUncalculated, refuseUncalculated, UNCALCULATED } from './formulas.ts';
import { positionOf, spreadMergedHeaders } from './ranges.ts';

/** The parser fills every sheet out to a rectangle, so one far-off cell could cost gigabytes. */
const MAX_SHEET_CELLS = 2 ** 25;
const EXCEL_ROWS = 2 ** 20;
const ROWS_OF_A_TABLE = 8;

function unpackParts(bytes: Uint8Array, maxBytes: number): Record<string, Uint8Array> {
  let size = 0;
  const names: string[] = [];
  const parts = unzipSync(bytes, {
    // Each part is inflated into a buffer of the size that it declares, so it cannot grow past the count.
    filter: ({ name, originalSize }) => {
      names.push(name);
      if (!/\.(xml|rels)$/.test(name)) return false;
      size += originalSize;
      if (size > maxBytes) throw tooLarge(maxBytes, 'workbook');
      return true;
    },
  });
  refuseForeignZip(names);
  return parts;
}

function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [tag, letters, digits] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s[^<>]*?\br\s*=\s*["']([A-Za-z]*)([^"'<>]*)["'][^<>]*>/g,
  )) {
    if (!(Number(digits) <= EXCEL_ROWS)) return Infinity;
    if (!letters || tag.endsWith('/>')) continue;
    rows = Math.max(rows, Number(digits));
    columns = Math.max(columns, positionOf(letters).column + 1);
  }
  return rows * columns;
}

function textOf(part?: Uint8Array): string {
  return new TextDecoder().decode(part);
}

/** The name of each sheet's part, in the order of the tabs. */
function sheetParts(parts: Record<string, Uint8Array>): string[] {
  const relations =
    textOf(parts['xl/_rels/workbook.xml.rels']).match(/<(?:\w+:)?Relationship\s[^<>]*/g) ?? [];
  const targets = new Map(
    relations.map((tag) => [/\sId=["']([^"']*)/.exec(tag)?.[1], /\sTarget=["']([^"']*)/.exec(tag)?.[1]]),
  );
  const tabs = textOf(parts['xl/workbook.xml']).matchAll(/<(?:\w+:)?sheet\s[^<]*?\w:id=["']([^"']*)/g);
  return [...tabs].map(([, id]) => `xl/${targets.get(id)}`.replace(/^xl\/\//, ''));
}

/** A sheet that is a chart has no rows. */
async function readSheets(bytes: Uint8Array, maxBytes: number): Promise<{ name: string; rows?: Cell[][] }[]> {
  try {
    const parts = unpackParts(bytes, maxBytes);
    if (!parts['xl/workbook.xml'])
      throw new InputError(
        'The file is a zip archive, but not an .xlsx workbook. Unpack it, or save the table as CSV.',
      );
    const cells = Object.values(parts).reduce((sum, part) => sum + cellsSpanned(textOf(part)), 0);
    if (cells > MAX_SHEET_CELLS)
      throw new LimitError(
        `A workbook's sheets may span at most ${MAX_SHEET_CELLS} cells. Save the table as CSV.`,
      );
    const paths = sheetParts(parts);
    const awaited = awaitsCalculation(textOf(parts['xl/workbook.xml']));
    for (const path of new Set(paths)) {
      const xml = textOf(parts[path]);
      const marked = markUncalculated(xml, awaited);
      if (marked !== xml) parts[path] = new TextEncoder().encode(marked);
    }
    // Packed again without compression, so that the parser sees just what was measured.
    const sheets = await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }, k) => {
      const rows = data?.map((row) => row.map(toCell));
      if (rows) spreadMergedHeaders(rows, textOf(parts[paths[k]]));
      return { name: sheet, rows };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The workbook is damaged or cut short: ${quote((error as Error).message)}.`);
  }
}

/** Formulas give their saved values; empty and error cells are missing. */
function toCell(value: unknown): Cell {
  if (value instanceof Date) return momentText(value);
  return typeof value === 'number' ? value : String(value ?? '').trim();
}

/**
 * By default the first sheet with `ROWS_OF_A_TABLE` rows that hold a number, which passes over a cover sheet or a
 * chart. If none has so many, the first of those with most.
 */
export async function xlsxGrid(
  bytes: Uint8Array,
  options: ReadOptions & { maxBytes: number },
): Promise<Grid> {
  const { sheet: asked, maxBytes } = options;
  const sheets = await readSheets(bytes, maxBytes);
  const names = sheets.map(({ name }) => name);
  const isFigure = (cell: Cell): boolean => cell === UNCALCULATED || isNumber(cell);
  const sizes = sheets.map(({ rows }) =>
    rows ? Math.min(ROWS_OF_A_TABLE, rows.filter((row) => row.some(isFigure)).length) : -1,
  );
  const chosen =
    asked === undefined
      ? sheets[sizes.indexOf(Math.max(...sizes))]
      : (sheets[names.indexOf(asked)] ?? sheets[Number(asked) - 1]);
  if (!chosen)
    throw new InputError(
      `The workbook has no sheet ${quote(asked ?? '')}. Its sheets are ${quoteSome(names)}.`,
    );
  const otherSheets = names.filter((name) => name !== chosen.name);
  const { rows } = chosen;
  if (!rows)
    throw tableError(
      'chart-sheet',
      `Sheet ${quote(chosen.name)} is a chart, not a table. The other sheets are ${quoteSome(otherSheets)}.`,
      SHEET,
    );
  const grid: Grid = {
    unit: 'row',
    facts: { format: 'xlsx', sheet: chosen.name, ...(otherSheets.length > 0 && { otherSheets }) },
    scan: scanOf(rows.length, (row) => rows[row]),
  };
  refuseUncalculated(grid, rows, options);
  return grid;
}
