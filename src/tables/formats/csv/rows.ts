import Papa from 'papaparse';
import type { Row, Visit } from '../../stages.ts';
import { countBetween } from '../text.ts';

const BOM = '\ufeff';
/** Well short of the longest string. */
const LONGEST_OPEN_ROW = 2 ** 27;

/** Splits text into rows of cells. The text may come in parts, each of whole lines that end in \n. */
export class RowSplitter {
  /** Where the next row starts. */
  line = 1;
  readonly #delimiter: string;
  readonly #visit: Visit;
  readonly #onBadQuote: (line: number) => void;
  /** From the start of a row whose quoted cell goes on in a later part. */
  #open = '';
  #lengthTried = 0;

  constructor(delimiter: string, visit: Visit, onBadQuote: (line: number) => void) {
    this.#delimiter = delimiter;
    this.#visit = visit;
    this.#onBadQuote = onBadQuote;
  }

  get betweenRows(): boolean {
    return this.#open === '';
  }

  add(part: string): 'stop' | undefined {
    this.#open += part;
    // Trying again after every part would take quadratic time.
    if (this.#open.length < 2 * this.#lengthTried) return undefined;
    return this.#split(this.#lengthTried > LONGEST_OPEN_ROW);
  }

  end(lastPart = ''): void {
    this.#open += lastPart;
    this.#split(true);
  }

  #split(isLast: boolean): 'stop' | undefined {
    const text = this.#open;
    let start = 0;
    let outcome: 'stop' | undefined;
    // The parser drops a mark at the start, which would shift every position that it reports.
    Papa.parse<string[]>(text.startsWith(BOM) ? BOM + text : text, {
      delimiter: this.#delimiter,
      newline: '\n',
      // The fast mode splits the whole text into lines before it yields the first.
      fastMode: false,
      step: ({ data, errors, meta }, parser) => {
        if (start >= text.length || (!isLast && errors[0]?.code === 'MissingQuotes')) return;
        if (errors.length > 0) this.#onBadQuote(this.line);
        const cells = tidyCells(data, this.#delimiter);
        const row: Row = { cells, at: this.line, startsQuoted: text[start] === '"' };
        this.line += countBetween(text, '\n', start, meta.cursor);
        start = meta.cursor;
        outcome = this.#visit(row);
        if (outcome === 'stop') parser.abort();
      },
    });
    this.#open = text.slice(start);
    this.#lengthTried = this.#open.length;
    return outcome;
  }
}

function tidyCells(cells: string[], delimiter: string): string[] {
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index].trim();
    // The parser sees no quotes after padding, as in: 1, "a"
    const stillQuoted = cell.length > 1 && cell[0] === '"' && cell.indexOf('"', 1) === cell.length - 1;
    cells[index] = stillQuoted && cells[index][0] !== '"' ? cell.slice(1, -1).trim() : cell;
  }
  return delimiter === ' ' ? cells.filter((cell) => cell !== '') : cells;
}
