import { isText } from '../../cells/kinds.ts';
import { checkSize, MAX_COLUMNS } from '../../limits.ts';
import type { Delimiter, ReadOptions } from '../../options.ts';
import { DELIMITER, tableError } from '../../remedies.ts';
import { type Grid, type Row, type Shortcut, sampleRows, type Visit } from '../../stages.ts';
import { countBetween } from '../text.ts';
import { numberLines } from './numbers.ts';
import { bytesOf, LF, type Pieces, textOf, textsLongerThan } from './pieces.ts';
import { RowSplitter } from './rows.ts';

/** In order of preference. Commas and spaces come last because they also occur inside numbers and dates. */
const CHARACTERS: Record<Delimiter, string> = {
  tab: '\t',
  semicolon: ';',
  pipe: '|',
  comma: ',',
  space: ' ',
};
const CELLS_JUDGED_IN_A_ROW = 50;
const LINES_SNIFFED = 200;

export function csvGrid(pieces: Pieces, encoding: string, options: ReadOptions): Grid {
  const delimiter = options.delimiter ?? sniffDelimiter(firstLines(pieces));
  for (const text of textsLongerThan(pieces, MAX_COLUMNS)) checkLineWidths(text, delimiter);
  return {
    unit: 'line',
    facts: { format: 'csv', encoding, delimiter },
    scan: (visit, shortcut) => scanRows(pieces, CHARACTERS[delimiter], visit, shortcut),
  };
}

function refuseQuote(line: number): never {
  throw tableError(
    'unclosed-quote',
    `A quoted cell at line ${line} is not closed properly. The file may be cut short, or need another delimiter.`,
    DELIMITER,
  );
}

/** The lines that the shortcut leaves are split as text, in stretches that grow for as long as it takes none. */
function scanRows(pieces: Pieces, delimiter: string, visit: Visit, shortcut?: Shortcut): void {
  const rows = new RowSplitter(delimiter, visit, refuseQuote);
  const lines = shortcut && numberLines(pieces, delimiter, shortcut);
  let stretch = 0;
  for (const bytes of bytesOf(pieces, lines?.buffer)) {
    for (let at = 0; at < bytes.length; ) {
      const next = rows.betweenRows ? lines?.offer(at, bytes.length, rows.line) : undefined;
      if (next !== undefined) {
        rows.line++;
        at = next;
        stretch = 0;
        continue;
      }
      const end = bytes.indexOf(LF, at + stretch) + 1 || bytes.length;
      if (rows.add(textOf(bytes.subarray(at, end))) === 'stop') return;
      stretch += end - at;
      at = end;
    }
  }
  rows.end();
}

/** The delimiter under which most cells turn out to be numbers, dates or gaps. */
function sniffDelimiter(top: string): Delimiter {
  let best: { delimiter: Delimiter; score: number } = { delimiter: 'comma', score: 0 };
  for (const delimiter of Object.keys(CHARACTERS) as Delimiter[]) {
    if (delimiter !== 'comma' && !top.includes(CHARACTERS[delimiter])) continue;
    const rows = sampleRows({
      scan: (visit) => new RowSplitter(CHARACTERS[delimiter], visit, () => {}).end(top),
    });
    // A file of one column counts as comma-separated.
    const split = rows.filter((row) => delimiter === 'comma' || row.cells.length > 1);
    const score = split.reduce((sum, row) => sum + shareOfData(row), 0);
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

function shareOfData({ cells }: Row): number {
  const judged = cells.slice(0, CELLS_JUDGED_IN_A_ROW);
  const filled = judged.filter((cell) => cell !== '');
  return filled.length === 0 ? 0 : filled.filter((cell) => !isText(cell)).length / filled.length;
}

/** The top left corner of the text, which is all that sniffing needs. */
function firstLines(pieces: Pieces): string {
  const lines = [''];
  for (const bytes of bytesOf(pieces)) {
    lines.pop();
    lines.push(...textOf(bytes).split('\n', LINES_SNIFFED + 1));
    if (lines.length > LINES_SNIFFED) break;
  }
  return lines
    .slice(0, LINES_SNIFFED)
    .map((line) => line.slice(0, 2000))
    .join('\n');
}

/** The parser builds a whole row before it shows any of it, so an absurdly wide one must be caught first. */
function checkLineWidths(text: string, delimiter: Delimiter): void {
  for (let start = 0; start < text.length; ) {
    const lineEnd = text.indexOf('\n', start);
    const end = lineEnd < 0 ? text.length : lineEnd;
    if (end - start > MAX_COLUMNS) checkSize(0, countBetween(text, CHARACTERS[delimiter], start, end));
    start = end + 1;
  }
}
