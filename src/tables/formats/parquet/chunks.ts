import type { ColumnMetaData } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { InputError } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import type { Source } from '../../source.ts';
import { crc32 } from '../crc.ts';
import { viewOf } from './runs.ts';

export const cutShort = (): Error => new Error('a page does not fit its column');

/** Unlike `subarray`, which would quietly give less. */
export function part<Items extends Uint8Array | Float64Array>(
  items: Items,
  start: number,
  length: number,
): Items {
  if (!(start >= 0 && length >= 0 && start + length <= items.length)) throw cutShort();
  return items.subarray(start, start + length) as Items;
}

export interface Page {
  header: ReturnType<typeof parquetHeader>;
  /** As the file has it, which may be compressed. */
  stored: Uint8Array;
}

/** The pages of one column in one row group, each held to its checksum if it has one. hyparquet verifies none. */
export function verifiedPages(
  file: Source,
  chunk: ColumnMetaData,
  allocate: (length: number) => Uint8Array,
): Page[] {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const size = Number(chunk.total_compressed_size);
  if (!(start >= 0 && size >= 0 && start + size <= file.size)) throw cutShort();
  const bytes = allocate(size);
  file.read(bytes, start);
  const reader = { view: viewOf(bytes), offset: 0 };
  const pages: Page[] = [];
  // Some writers leave other bytes after the last page, so the count of values says where to stop.
  for (let left = Number(chunk.num_values); left > 0; ) {
    const at = start + reader.offset;
    const header = parquetHeader(reader);
    const stored = part(bytes, reader.offset, header.compressed_page_size);
    reader.offset += stored.length;
    if (header.crc !== undefined && header.crc !== crc32(stored)) {
      throw new InputError(
        `The Parquet file is damaged: in column ${quote(chunk.path_in_schema[0])}, the page at byte ${at} does not match its checksum. Copy or write the file again.`,
      );
    }
    pages.push({ header, stored });
    left -= (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
  }
  return pages;
}
