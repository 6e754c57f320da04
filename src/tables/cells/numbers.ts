import { quote } from '../../wording.ts';
import type { Decimal } from '../options.ts';
import type { Reading } from '../reading.ts';
import type { Cell, Sheet } from '../stages.ts';
import { decideDecimal } from './decimal.ts';
import { isNumber } from './kinds.ts';
import { isMissing, PLAIN_NUMBER, parseNumeral, parseTruth } from './numerals.ts';

const WITH_PERCENT = 1;
const WITHOUT_PERCENT = 2;

/** Turns the cells of a sheet's number columns into numbers, holding them all to one format. */
export class NumberReader {
  readonly #sheet: Sheet;
  readonly #columns: readonly number[];
  readonly #stylesSeen: Uint8Array;
  #decimal: Decimal | undefined;
  #thousands = false;
  #percent = false;
  /** The columns that may have held only zeros and gaps so far. */
  #unstyled: readonly number[];

  constructor(sheet: Sheet, columns: readonly number[], decimal: Decimal | undefined) {
    this.#sheet = sheet;
    this.#columns = columns;
    this.#unstyled = columns;
    this.#decimal = decimal;
    this.#stylesSeen = new Uint8Array(sheet.names.length);
  }

  /** The cell's number, or else the message that says why it has none. */
  read(cell: Cell, column: number, at: number): number | string {
    const value = typeof cell === 'number' ? cell : this.#readText(cell, column, at);
    const infinite = value === Infinity || value === -Infinity;
    return infinite ? this.#refusal(cell, column, at, 'is too large to be a number.') : value;
  }

  /** Takes note of a row, by column, that was read from plain numerals. False if its cells must go through `read`. */
  admit(numbers: Float64Array): boolean {
    if (this.#percent) return false;
    const showsStyle = (column: number) => Math.abs(numbers[column]) > 0;
    if (!this.#unstyled.some(showsStyle)) return true;
    for (const column of this.#unstyled) if (showsStyle(column)) this.#stylesSeen[column] = WITHOUT_PERCENT;
    this.#unstyled = this.#unstyled.filter((column) => !showsStyle(column));
    return true;
  }

  get decimal(): Decimal | undefined {
    return this.#decimal;
  }

  get format(): Reading['numberFormat'] {
    if (this.#stylesSeen.every((styles) => styles === 0)) return undefined;
    return { decimal: this.#decimal ?? 'point', thousands: this.#thousands, percent: this.#percent };
  }

  #readText(text: string, column: number, at: number): number | string {
    // Deciding takes a scan of its own, which a file of whole numbers never needs.
    if (!this.#decimal && /[.,]/.test(text)) this.#decimal = decideDecimal(this.#sheet, this.#columns);
    if (this.#decimal !== 'comma' && PLAIN_NUMBER.test(text)) {
      const value = Number(text);
      return value === 0 ? value : (this.#noteStyle(WITHOUT_PERCENT, text, column, at) ?? value);
    }
    if (isMissing(text)) return Number.NaN;
    const numeral = parseNumeral(text, this.#decimal ?? 'point');
    if (!numeral) return parseTruth(text) ?? this.#refusal(text, column, at, this.#whyNotANumber(text));
    this.#thousands ||= numeral.thousands;
    if (numeral.value === 0) return numeral.value;
    return (
      this.#noteStyle(numeral.percent ? WITH_PERCENT : WITHOUT_PERCENT, text, column, at) ?? numeral.value
    );
  }

  /** A 2 among percentages could mean 2% or 200%. */
  #noteStyle(style: number, text: string, column: number, at: number): string | undefined {
    this.#stylesSeen[column] ||= style;
    this.#percent ||= this.#stylesSeen[column] === WITH_PERCENT;
    if (this.#stylesSeen[column] === style) return undefined;
    return this.#refusal(text, column, at, 'mixes numbers with and without a percent sign in one column.');
  }

  #whyNotANumber(text: string): string {
    if (isNumber(text)) {
      return `does not fit the decimal ${this.#decimal} used for this file. Correct it, or say which decimal mark the file uses.`;
    }
    return (
      'is not a number. Correct it, leave the column out by listing the others in columns, ' +
      'or name it in periodColumn if it labels the rows. In a panel, name it in averageOver or assets.'
    );
  }

  #refusal(cell: Cell, column: number, at: number, fault: string): string {
    const { unit, names } = this.#sheet;
    return `${quote(cell)} at ${unit} ${at}, column ${quote(names[column])}, ${fault}`;
  }
}
