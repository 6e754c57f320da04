import { isValue } from '../../cells/kinds.ts';
import type { Cell } from '../../stages.ts';
import { rangeOf } from './ranges.ts';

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
