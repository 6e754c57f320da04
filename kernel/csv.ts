// Reads the plain lines of a CSV file, in AssemblyScript. src/tables/formats/csv/kernel.ts lays out its memory.
//
// It knows no errors: a line that it does not understand is left to the general parser.

import { readNumeral } from './numerals';

const LF: u32 = 0x0a;
const CR: u32 = 0x0d;
const SPACE: u32 = 0x20;
const QUOTE: u32 = 0x22;

function byte(at: usize): u32 {
  return load<u8>(at);
}

function endsLine(character: u32): bool {
  return character === LF || character === CR;
}

/** How often a byte occurs. */
export function count(from: usize, to: usize, wanted: u32): i32 {
  const pattern = i8x16.splat(i8(wanted));
  let found = 0;
  let at = from;
  for (; at + 16 <= to; at += 16) found += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), pattern)));
  for (; at < to; at++) found += i32(byte(at) === wanted);
  return found;
}

/** Whether every byte lies between 1 and 127. */
export function isAscii(from: usize, to: usize): bool {
  let least = i8x16.splat(1);
  let at = from;
  for (; at + 16 <= to; at += 16) least = i8x16.min_s(least, v128.load(at));
  for (; at < to; at++) least = i8x16.min_s(least, v128.load8_splat(at));
  return i8x16.all_true(i8x16.gt_s(least, i8x16.splat(0)));
}

function afterSpaces(start: usize): usize {
  let at = start;
  while (byte(at) === SPACE) at++;
  return at;
}

/** The end of NaN or NA in either case, or else `start`. */
function afterGap(start: usize): usize {
  const letters = load<u32>(start) | 0x202020;
  if ((letters & 0xffffff) === 0x6e616e) return start + 3;
  return (letters & 0xffff) === 0x616e ? start + 2 : start;
}

/** The end of a cell that has no quotes but those around it, or else 0. */
function afterText(start: usize, delimiter: u32): usize {
  const quoted = byte(start) === QUOTE;
  const closing = quoted ? QUOTE : delimiter;
  let at = start + usize(quoted);
  // Between spaces, a cell that is blank does not count.
  if (delimiter === SPACE && (byte(at) <= SPACE || byte(at) === QUOTE || byte(at) > 0x7e)) return 0;
  while (byte(at) !== closing && byte(at) !== QUOTE && !endsLine(byte(at))) at++;
  if (!quoted) return at;
  return byte(at) === QUOTE ? at + 1 : 0;
}

/**
 * Reads a line of exactly `width` cells, and returns the start of the next. Each column that `numeric` flags must hold a
 * numeral or a gap, and at least one a numeral; otherwise it returns 0. `spans` gets the start and end of every cell.
 */
export function readLine(
  start: usize,
  delimiter: u32,
  mark: u32,
  width: usize,
  numeric: usize,
  numbers: usize,
  spans: usize,
): usize {
  const spaced = delimiter === SPACE;
  let at = start;
  let hasNumeral = false;
  for (let column: usize = 0; column < width; column++) {
    if (column > 0 && byte(at++) !== delimiter) return 0;
    const isNumeric = load<bool>(numeric + column);
    if (byte(at) === SPACE && (spaced || isNumeric)) at = afterSpaces(at);
    let end = isNumeric
      ? inline.always(readNumeral(at, mark, numbers + 8 * column))
      : afterText(at, delimiter);
    if (end !== 0) hasNumeral = hasNumeral || isNumeric;
    else {
      end = afterGap(at);
      if (!isNumeric || (spaced && end === at)) return 0;
      store<f64>(numbers + 8 * column, f64.NaN);
    }
    store<u32>(spans + 8 * column, at);
    store<u32>(spans + 8 * column, end, 4);
    at = end;
  }
  if (spaced) at = afterSpaces(at);
  if (!hasNumeral || !endsLine(byte(at))) return 0;
  if (byte(at) === LF) return at + 1;
  if (byte(at + 1) === LF) return at + 2;
  return byte(at + 1) === CR && byte(at + 2) === LF ? at + 3 : at + 1;
}
