// Writes a zip file as PKWARE's APPNOTE.TXT describes it, with zip64 where a count or a size needs it.
// Files are stored as they are: series hardly shrink, and the bytes then depend on no version of zlib.

import { crc32 } from 'node:zlib';
import type { ExportFile } from '../ledger/export-layout.ts';

/** A field that holds its largest value tells the reader to look in a zip64 record. */
const FULL_16 = 0xffff;
const FULL_32 = 0xffffffff;
const VERSION = { plain: 20, zip64: 45 };
/** The sizes follow the content, and the name is in UTF-8. */
const FLAGS = 0x0808;
const CHUNK_BYTES = 2 ** 16;

type Field = [bytes: 2 | 4 | 8, value: number];

function record(...fields: Field[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of fields)
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  return bytes;
}

/** MS-DOS's time and date, which run from 1980 to 2107. */
function dosTime(time: string): Field[] {
  const at = new Date(Math.min(Math.max(Date.parse(time), Date.UTC(1980, 0)), Date.UTC(2107, 0)));
  return [
    [2, (at.getUTCHours() << 11) | (at.getUTCMinutes() << 5) | (at.getUTCSeconds() >> 1)],
    [2, ((at.getUTCFullYear() - 1980) << 9) | ((at.getUTCMonth() + 1) << 5) | at.getUTCDate()],
  ];
}

interface Stored {
  name: Buffer;
  time: Field[];
  offset: number;
  size: number;
  crc: number;
}

/** The fields that a file's own header and its row in the directory share. */
function description({ name, time, size, crc }: Stored, extraBytes: number): Field[] {
  const length: Field = [4, extraBytes ? FULL_32 : size];
  const version = extraBytes ? VERSION.zip64 : VERSION.plain;
  return [
    [2, version],
    [2, FLAGS],
    [2, 0],
    ...time,
    [4, crc],
    length,
    length,
    [2, name.length],
    [2, extraBytes],
  ];
}

function directoryRow(file: Stored): Buffer {
  const { name, size, offset } = file;
  const isLarge = Math.max(size, offset) >= FULL_32;
  const extra = isLarge ? record([2, 1], [2, 24], [8, size], [8, size], [8, offset]) : record();
  const commentDiskAndAttributes: Field[] = [
    [2, 0],
    [8, 0],
  ];
  const row = record(
    [4, 0x02014b50],
    [2, VERSION.zip64],
    ...description(file, extra.length),
    ...commentDiskAndAttributes,
    [4, isLarge ? FULL_32 : offset],
  );
  return Buffer.concat([row, name, extra]);
}

function* ending(files: number, start: number, end: number): Generator<Buffer> {
  const bytes = end - start;
  if (files >= FULL_16 || end >= FULL_32) {
    const [version, count]: Field[] = [
      [2, VERSION.zip64],
      [8, files],
    ];
    yield record([4, 0x06064b50], [8, 44], version, version, [8, 0], count, count, [8, bytes], [8, start]);
    yield record([4, 0x07064b50], [4, 0], [8, end], [4, 1]);
  }
  const count: Field = [2, Math.min(files, FULL_16)];
  const place = [bytes, start].map((value): Field => [4, Math.min(value, FULL_32)]);
  yield record([4, 0x06054b50], [4, 0], count, count, ...place, [2, 0]);
}

async function* pieces(
  files: AsyncIterable<ExportFile>,
  folder: string,
  time: Field[],
): AsyncGenerator<Uint8Array> {
  const directory: Buffer[] = [];
  let offset = 0;
  for await (const { path, content } of files) {
    const file = { name: Buffer.from(`${folder}/${path}`), time, offset, size: 0, crc: 0 };
    const header = Buffer.concat([record([4, 0x04034b50], ...description(file, 0)), file.name]);
    yield header;
    for await (const chunk of content) {
      // Node gives 0 for an empty chunk, whatever came before it.
      if (chunk.length > 0) file.crc = crc32(chunk, file.crc);
      file.size += chunk.length;
      yield chunk;
    }
    const size: Field = [file.size >= FULL_32 ? 8 : 4, file.size];
    const trailer = record([4, 0x08074b50], [4, file.crc], size, size);
    yield trailer;
    offset += header.length + file.size + trailer.length;
    directory.push(directoryRow(file));
  }
  yield* directory;
  yield* ending(
    directory.length,
    offset,
    directory.reduce((end, row) => end + row.length, offset),
  );
}

/** The files inside one folder, all dated `time`, so that the same files always give the same bytes. */
export async function* zipped(
  files: AsyncIterable<ExportFile>,
  { folder, time }: { folder: string; time: string },
): AsyncGenerator<Uint8Array> {
  let [waiting, bytes]: [Uint8Array[], number] = [[], 0];
  for await (const piece of pieces(files, folder, dosTime(time))) {
    waiting.push(piece);
    bytes += piece.length;
    if (bytes < CHUNK_BYTES) continue;
    yield Buffer.concat(waiting);
    [waiting, bytes] = [[], 0];
  }
  yield Buffer.concat(waiting);
}
