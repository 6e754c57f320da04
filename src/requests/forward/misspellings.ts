import { type Notice, notice } from '../../notices.ts';
import { withoutMidnight } from '../../tables/layout/long.ts';
import type { Cell, Sheet } from '../../tables/stages.ts';
import { quote } from '../../wording.ts';
import type { FileRows } from './file-rows.ts';

/** A long table with all its rows, and the series that are wanted from its `column`. */
interface LongTable {
  sheet: Sheet;
  column: number;
  wanted: readonly string[];
  find(cell: Cell): number | undefined;
}

/**
 * By the file's labels: a fault for each period that has no row for a wanted series, but one for an unknown series.
 * That may be the same one, misspelt. `file` holds the rows of the wanted series, in the sheet's order.
 */
export function misspellings(
  file: FileRows,
  { sheet, column, wanted, find }: LongTable,
): Map<number, Notice> {
  const { periodColumn, periodParts = [periodColumn] } = file.frame.facts;
  const periodColumns = periodParts.map((name) => sheet.names.indexOf(name ?? ''));
  const unknown = new Map<string, string>();
  const periodOfRow: string[] = [];
  const present = file.labels.map(() => new Set<number>());
  sheet.scan(({ cells, at }) => {
    const period = periodColumns.map((each) => withoutMidnight(cells[each] ?? '')).join('\n');
    const name = String(cells[column] ?? '');
    const position = find(name);
    if (position !== undefined) present[file.labelOf[periodOfRow.push(period) - 1]]?.add(position);
    else if (!unknown.has(period)) unknown.set(period, `${quote(name)} at ${sheet.unit} ${at}`);
  });
  const faults = new Map<number, Notice>();
  for (const [label, positions] of present.entries()) {
    const other = unknown.get(periodOfRow[file.firstRows[label]]);
    const absent = wanted.find((_, position) => !positions.has(position));
    if (other === undefined || absent === undefined) continue;
    const message = `the file has no row for the series ${quote(absent)}, but has ${other}, which is not the project's. Mend the name or, if the value is missing, give ${quote(absent)} a row with an empty value.`;
    faults.set(label, notice('misspelt-series', message));
  }
  return faults;
}
