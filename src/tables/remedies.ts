import { InputError } from '../errors.ts';
import { notice, type Remedy, remedy } from '../notices.ts';

/** An error in a table that has a code of its own, and the options that may mend it. */
export function tableError(code: string, message: string, ...remedies: Remedy[]): InputError {
  return new InputError(notice(code, message, ...remedies));
}

// The remedies that several refusals share.

export const DELIMITER: Remedy = remedy('delimiter', 'says what separates the cells');
export const HEADER_LINE: Remedy = remedy('headerLine', 'says where the column names are');
export const NO_HEADER: Remedy = remedy('headerLine', 'reads a file that has no header', 0);
export const PERIOD_COLUMN: Remedy = remedy('periodColumn', 'names the column that holds the periods');
export const SHEET: Remedy = remedy('sheet', 'reads another sheet');
export const COLUMNS: Remedy = remedy('columns', 'reads only the columns listed');
export const LONG_TABLE: Remedy[] = [
  remedy('modelColumn', 'names the column of models in a long table'),
  remedy('valueColumn', 'names the column of values in a long table'),
];
export const FLAT: Remedy = remedy('warmUp', 'keeps a series out of the market until it starts', 'flat');
export const TRIM: Remedy = remedy('warmUp', 'gives all series a common start', 'trim');
