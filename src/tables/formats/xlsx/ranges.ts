/** Counted from 0. */
export interface Position {
  row: number;
  column: number;
}

export interface Range {
  first: Position;
  last: Position;
}

export function positionOf(address: string): Position {
  const letters = address.replace(/\d/g, '');
  return {
    row: Number(address.slice(letters.length)) - 1,
    column: [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1,
  };
}

export function addressOf({ row, column }: Position): string {
  let letters = '';
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1)
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  return `${letters}${row + 1}`;
}

/** From a reference such as B1:D1. */
export function rangeOf(reference: string): Range {
  const [first, last] = reference.split(':').map(positionOf);
  return { first, last };
}

export function isWithin({ first, last }: Range, { row, column }: Position): boolean {
  return row >= first.row && row <= last.row && column >= first.column && column <= last.column;
}
