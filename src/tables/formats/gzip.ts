import { Gunzip } from 'fflate';
import { InputError, LimitError } from '../../errors.ts';
import { concat } from '../../log/bytes.ts';
import { tooLarge } from '../limits.ts';
import { crc32 } from './crc.ts';

/** Deflate packs at most 1032 to 1, so a step passes the limit by 17 MB at most. */
const STEP = 16_384;
const TRAILER = 8;
/** The size that ends a member that holds anything has at most this many zero bytes. */
const ZEROS_IN_SIZE = 3;

const damaged = () => new InputError('The gzip file is damaged or cut short.');

/**
 * Every member of a gzip file, which gains one each time it is appended to. DecompressionStream takes only one in
 * browsers and in Node 24. fflate takes all but verifies none, so each is held to its trailer here.
 */
export function gunzip(bytes: Uint8Array, maxBytes: number): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: Uint8Array[] = [];
  let [size, memberStart, crc] = [0, 0, 0];
  const isTrailer = (at: number): boolean =>
    at >= 0 &&
    at + TRAILER <= bytes.length &&
    view.getInt32(at, true) === crc &&
    view.getUint32(at + 4, true) === (size - memberStart) >>> 0;

  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    crc = crc32(chunk, crc);
    if (chunk.length > 0) chunks.push(chunk);
  });
  stream.onmember = (offset) => {
    if (!isTrailer(offset - TRAILER)) throw damaged();
    [memberStart, crc] = [size, 0];
  };

  // Zeros may pad the file, and would be taken for the header of another member.
  const filled = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const input = bytes.subarray(0, filled + ZEROS_IN_SIZE);
  try {
    for (let at = 0; at < input.length; at += STEP) stream.push(input.subarray(at, at + STEP));
  } catch (error) {
    throw error instanceof LimitError ? error : damaged();
  }
  const lastTrailer = Array.from({ length: TRAILER + 1 }, (_, back) => filled - back);
  if (!lastTrailer.some(isTrailer)) throw damaged();
  return concat(chunks);
}
