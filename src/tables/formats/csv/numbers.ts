import type { Shortcut } from '../../stages.ts';
import { loadCsvKernel } from './kernel.ts';
import { endsLine, LF, type Pieces, textOf } from './pieces.ts';

const QUOTE = 0x22;
const MARKS = { point: 0x2e, comma: 0x2c };
const NO_MARK = 0x100;

/** Offers lines to a shortcut, straight from their bytes. */
export interface NumberLines {
  /** Where the caller puts each piece. */
  buffer: Uint8Array;
  /** The start of the next line if the shortcut took this one, or else nothing. */
  offer(start: number, end: number, line: number): number | undefined;
}

export function numberLines(pieces: Pieces, delimiter: string, shortcut: Shortcut): NumberLines {
  const { width, numeric, textual } = shortcut;
  const { memory, free, readLine } = loadCsvKernel(17 * width + pieces.longest + 1);
  const numbers = new Float64Array(memory, free, width);
  const spans = new Uint32Array(memory, free + 8 * width, 2 * width);
  const flags = new Uint8Array(memory, free + 16 * width, width);
  const buffer = new Uint8Array(memory, free + 17 * width, pieces.longest + 1);
  for (const column of numeric) flags[column] = 1;

  const whole = new Uint8Array(memory);
  const cellAt = (column: number): string => {
    const quotes = Number(whole[spans[2 * column]] === QUOTE);
    return textOf(whole.subarray(spans[2 * column] + quotes, spans[2 * column + 1] - quotes)).trim();
  };
  const [separator, base] = [delimiter.charCodeAt(0), buffer.byteOffset];
  const cells = new Array<string>(width).fill('');
  const mostRows = Math.ceil(pieces.source.size / width);
  return {
    buffer,
    offer(start, end, line) {
      const decimal = shortcut.decimal();
      const mark = decimal && MARKS[decimal] !== separator ? MARKS[decimal] : NO_MARK;
      // The last line may have no end of its own, and one that has must not be lengthened.
      buffer[end] = endsLine(buffer[end - 1]) ? 0 : LF;
      const next = readLine(base + start, separator, mark, width, flags.byteOffset, free, spans.byteOffset);
      if (next === 0) return undefined;
      for (const column of textual) cells[column] = cellAt(column);
      const rowsLeft = Math.min(pieces.lines - line + 1, mostRows);
      return shortcut.take({ cells, at: line }, numbers, rowsLeft) ? next - base : undefined;
    },
  };
}
