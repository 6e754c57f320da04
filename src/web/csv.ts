import Papa from 'papaparse';
import { FORMULA } from '../tables/formulas.ts';

export interface CsvTable {
  fields: string[];
  batches: AsyncIterable<object[]> | Iterable<object[]>;
}

/** Text that a spreadsheet would run as a formula gets an apostrophe. Numbers stay numbers. */
export function csvLines(rows: unknown[][] | { fields: string[]; data: object[] }): string {
  return `${Papa.unparse(rows as unknown[][], { header: false, escapeFormulae: FORMULA })}\r\n`;
}

/** The mark that makes a spreadsheet read a file as UTF-8. */
export const UTF8_MARK = '\uFEFF';

export async function* csvText({ fields, batches }: CsvTable): AsyncGenerator<string> {
  yield UTF8_MARK + csvLines([fields]);
  for await (const data of batches) if (data.length > 0) yield csvLines({ fields, data });
}
