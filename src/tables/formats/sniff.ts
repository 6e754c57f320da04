import { InputError } from '../../errors.ts';
import { refuseForeign } from './foreign.ts';

export interface FormatHints {
  fileName?: string;
  mediaType?: string;
}

export const NPY_MAGIC = '\x93NUMPY';

export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** The format that the first bytes announce, or nothing for text. */
export function sniffBinaryFormat(bytes: Uint8Array): 'npy' | 'xlsx' | 'parquet' | undefined {
  if (startsWith(bytes, NPY_MAGIC)) return 'npy';
  if (startsWith(bytes, 'PK\x03\x04')) return 'xlsx';
  if (startsWith(bytes, 'PAR1\x15')) return 'parquet';
  refuseForeign(bytes);
  return undefined;
}

/** Whether text that starts like this is CSV, whatever follows. */
export function startsLikeCsv(start: string): boolean {
  return /^\s*[^\s<[{]/.test(start);
}

/** The hints matter only for text that opens with a bracket and then stops looking like JSON. */
export function sniffTextFormat(
  text: string,
  { fileName = '', mediaType = '' }: FormatHints,
): 'csv' | 'json' {
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(text)) {
    throw new InputError('The file is a web page or XML, not a table. Save the table as CSV or .xlsx.');
  }
  if (/^\s*(?:\{\s*["'}]|\[\s*(?:[[\]{"\d-]|null|NaN))/.test(text)) return 'json';
  const hinted = /\.json(?:\.gz)?$/i.test(fileName) || /json/i.test(mediaType);
  return hinted && /^\s*[[{]/.test(text) ? 'json' : 'csv';
}
