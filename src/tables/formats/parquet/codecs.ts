import type { Compressors, FileMetaData } from 'hyparquet';
import { tooLarge } from '../../limits.ts';
import { unsnappy } from './snappy.ts';

export interface Codecs {
  lasting: Compressors;
  /** A page from these is good only until the next, which spares the memory of a second copy of the file. */
  fleeting: Compressors;
}

/** Hands out the same memory at each call, with whatever it last held. */
export function scratch<Items extends Uint8Array | Uint32Array | Float64Array>(
  Type: new (length: number) => Items,
): (length: number) => Items {
  let items = new Type(0);
  return (length) => {
    if (items.length < length) items = new Type(length);
    return items.subarray(0, length) as Items;
  };
}

/** They count each page before it is decompressed, since the footer's totals may be false. */
export async function loadCodecs({ row_groups: groups }: FileMetaData, maxBytes: number): Promise<Codecs> {
  const needsLibrary = groups.some(({ columns }) =>
    columns.some(({ meta_data: chunk }) => chunk?.codec !== 'SNAPPY' && chunk?.codec !== 'UNCOMPRESSED'),
  );
  const library = needsLibrary ? (await import('hyparquet-compressors')).compressors : {};
  let size = 0;
  const counting = (allocate: (length: number) => Uint8Array): Compressors => {
    const all: Compressors = { ...library, SNAPPY: (input, length) => unsnappy(input, allocate(length)) };
    const counted = Object.entries(all).map(([codec, decompress]) => [
      codec,
      (input: Uint8Array, length: number) => {
        if (!(length >= 0)) throw new Error('a page has no size');
        size += length;
        if (size > maxBytes) throw tooLarge(maxBytes);
        // A row group of nulls has an empty dictionary, and the library's LZ4 fails on an empty block.
        return length === 0 ? new Uint8Array(0) : decompress(input, length);
      },
    ]);
    return Object.fromEntries(counted);
  };
  return { lasting: counting((length) => new Uint8Array(length)), fleeting: counting(scratch(Uint8Array)) };
}
