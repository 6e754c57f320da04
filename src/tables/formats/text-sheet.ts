import { findSheet } from '../layout/sheet.ts';
import type { TableOptions } from '../options.ts';
import { bytesIn, type Source, sourceOf, startOf } from '../source.ts';
import type { Sheet } from '../stages.ts';
import { cutIntoPieces, type Pieces } from './csv/pieces.ts';
import { csvGrid } from './csv/read.ts';
import { jsonSheet } from './json/read.ts';
import { type FormatHints, sniffTextFormat, startsLikeCsv, startsWith } from './sniff.ts';
import { decodeText, isTakenForUtf8 } from './text.ts';

const START_BYTES = 256;
const BOM = '\xef\xbb\xbf';

/** CSV in UTF-8 is read where it lies. Any other text is decoded as a whole first. */
export function textSheet(file: Uint8Array | Source, options: TableOptions & FormatHints): Sheet {
  const csvSheet = (pieces: Pieces, encoding: string) =>
    findSheet(csvGrid(pieces, encoding, options), options);
  const pieces = piecesOfUtf8Csv(sourceOf(file), options);
  if (pieces) return csvSheet(pieces, 'utf-8');
  const decoded = decodeText(bytesIn(file), options.encoding);
  if ((options.format ?? sniffTextFormat(decoded.text, options)) === 'json') return jsonSheet(decoded);
  // What has just been encoded is valid.
  const recoded = cutIntoPieces(sourceOf(new TextEncoder().encode(decoded.text)), 0) as Pieces;
  return csvSheet(recoded, decoded.encoding);
}

function piecesOfUtf8Csv(source: Source, { format, encoding }: TableOptions): Pieces | undefined {
  const start = startOf(source, START_BYTES);
  if (!isTakenForUtf8(start, encoding)) return undefined;
  const isCsv = format ? format === 'csv' : startsLikeCsv(new TextDecoder().decode(start, { stream: true }));
  return isCsv ? cutIntoPieces(source, startsWith(start, BOM) ? BOM.length : 0) : undefined;
}
