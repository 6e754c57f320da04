import { isValue } from '../../cells/kinds.ts';
import type { Cell } from '../../stages.ts';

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

const DEEPEST_HEADER = 20;

/**
 * Repeats a merged header cell over the columns that it heads, as the same table would be written in CSV. A title,
 * which starts at the left edge or has no names right under it, is left alone, and so is a merged cell among the data.
 */
export function spreadMergedHeaders(rows: Cell[][], xml: string): void {
  const top = rows.slice(0, DEEPEST_HEADER);
  const edge = Math.min(...top.map((cells) => cells.findIndex((cell) => cell !== '')).filter((k) => k >= 0));
  const firstData = top.findIndex((cells) => isValue(cells[edge] ?? ''));
  const merges = [...xml.matchAll(/<(?:\w+:)?mergeCell\s[^<>]*?\bref=["']([A-Z]+\d+:[A-Z]+\d+)/g)]
    .map(([, reference]) => rangeOf(reference))
    .filter(({ first, last }) => first.row === last.row && first.row < firstData - 1 && first.column > edge)
    .sort((a, b) => b.first.row - a.first.row);
  for (const { first, last } of merges) {
    const [cells = [], below] = [rows[first.row], rows[first.row + 1]];
    if (!below.slice(first.column, last.column + 1).includes(''))
      cells.fill(cells[first.column], first.column, last.column + 1);
  }
}
