import { collectColumns } from './cells/collect.ts';
import { csvGrid } from './formats/csv.ts';
import { jsonSheet } from './formats/json.ts';
import { npyFrame } from './formats/npy.ts';
import { type FormatHints, sniffBinaryFormat, sniffTextFormat } from './formats/sniff.ts';
import { decodeText } from './formats/text.ts';
import { unpack } from './formats/unpack.ts';
import { findSheet } from './layout/sheet.ts';
import { MAX_BYTES } from './limits.ts';
import type { ReadOptions } from './options.ts';
import { selectRows } from './select.ts';
import type { Frame } from './stages.ts';
import type { Table } from './table.ts';

/** Reads a user's file into columns of numbers, or throws an InputError that says what stands in the way. */
export async function readTable(
  bytes: Uint8Array,
  options: ReadOptions & FormatHints & { maxBytes?: number } = {},
): Promise<Table> {
  const { content, ...packing } = await unpack(bytes, options.maxBytes ?? MAX_BYTES);
  const frame = readFrame(content, options);
  return selectRows({ ...frame, facts: { ...frame.facts, ...packing } }, options);
}

function readFrame(bytes: Uint8Array, options: ReadOptions & FormatHints): Frame {
  const format = options.format ?? sniffBinaryFormat(bytes);
  if (format === 'npy') return npyFrame(bytes, options);
  const decoded = decodeText(bytes, options.encoding);
  const isJson = (format ?? sniffTextFormat(decoded.text, options)) === 'json';
  const sheet = isJson ? jsonSheet(decoded) : findSheet(csvGrid(decoded, options), options);
  return collectColumns(sheet, options);
}
