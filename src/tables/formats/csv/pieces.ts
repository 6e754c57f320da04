/** UTF-8 text in pieces of whole lines, so that no file needs to be one string, or in memory at once. */
import { LimitError } from '../../../errors.ts';
import type { Source } from '../../source.ts';
import { bytesBetween } from '../../source.ts';
import { type CsvKernel, loadCsvKernel } from './kernel.ts';

export const LF = 0x0a;
const CR = 0x0d;
const CTRL_Z = 0x1a;
/** Small enough to stay in the processor's cache. */
const PIECE_BYTES = 2 ** 17;
const LONGEST_LINE = 2 ** 28;

export interface Pieces {
  source: Source;
  /** Piece k runs from cuts[k] to cuts[k + 1]. */
  cuts: number[];
  /** The size of the longest. */
  longest: number;
  /** An estimate, if the file mixes kinds of line end. */
  lines: number;
}

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
let surveyor: CsvKernel | undefined;

/** Cuts up the text from `start` on. Nothing, if it is not UTF-8 or holds a zero byte. */
export function cutIntoPieces(source: Source, start: number, step: number = PIECE_BYTES): Pieces | undefined {
  surveyor ??= loadCsvKernel(PIECE_BYTES);
  const { memory, free, count, isAscii } = surveyor;
  const pieces: Pieces = { source, cuts: [start], longest: 0, lines: 0 };
  // An old DOS program may close the file with Ctrl-Z.
  const size =
    source.size -
    Number(source.size > start && bytesBetween(source, source.size - 1, source.size)[0] === CTRL_Z);
  let [from, ascii] = [start, true];
  for (let at = start; at < size; ) {
    const window = new Uint8Array(memory, free, Math.min(step, size - at));
    source.read(window, at);
    const cut = at + window.length === size ? window.length : afterLastLine(window);
    const taken = cut || window.length;
    ascii &&= Boolean(isAscii(free, free + taken));
    pieces.lines += count(free, free + taken, LF) || count(free, free + taken, CR);
    at += taken;
    if (at - from > LONGEST_LINE) throw new LimitError(`A line may have at most ${LONGEST_LINE} bytes.`);
    if (cut === 0) continue;
    if (!ascii && !isText(bytesBetween(source, from, at))) return undefined;
    if (at === size && !endsLine(window[cut - 1])) pieces.lines++;
    pieces.cuts.push(at);
    pieces.longest = Math.max(pieces.longest, at - from);
    [from, ascii] = [at, true];
  }
  return pieces;
}

/** Each piece in turn, at the start of `buffer`. */
export function* bytesOf(
  { source, cuts, longest }: Pieces,
  buffer: Uint8Array = new Uint8Array(longest),
): Generator<Uint8Array> {
  for (let k = 1; k < cuts.length; k++) {
    const bytes = buffer.subarray(0, cuts[k] - cuts[k - 1]);
    source.read(bytes, cuts[k - 1]);
    yield bytes;
  }
}

/** The text of the pieces that have more than so many bytes. */
export function* textsLongerThan({ source, cuts }: Pieces, bytes: number): Generator<string> {
  for (let k = 1; k < cuts.length; k++)
    if (cuts[k] - cuts[k - 1] > bytes) yield textOf(bytesBetween(source, cuts[k - 1], cuts[k]));
}

/** With one kind of line end throughout. */
export function textOf(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  return text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text;
}

export function endsLine(byte: number): boolean {
  return byte === LF || byte === CR;
}

/** A carriage return at the very end may have its line feed still to come. */
function afterLastLine(bytes: Uint8Array): number {
  const feed = bytes.lastIndexOf(LF);
  if (feed >= 0) return feed + 1;
  return bytes.findLastIndex((byte, at) => byte === CR && (bytes[at + 1] ?? CR) !== CR) + 1;
}

function isText(bytes: Uint8Array): boolean {
  try {
    return !decoder.decode(bytes).includes('\0');
  } catch {
    return false;
  }
}
