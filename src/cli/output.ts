import type { Page } from '../api/common.ts';
import type { Verdict } from '../api/verdict.ts';
import { type Notice, narrowReply, render, type Warned } from '../notices.ts';
import { describeReading, type Reading } from '../tables/reading.ts';
import { quantity } from '../wording.ts';
import type { Flags } from './flags.ts';
import { commandAudience } from './flags.ts';

/** Text from a server or a file must not be able to drive the terminal, where a minus sign is one that code can read. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ').replace(/(?<=\s|\de)−(?=\d)/g, '-');
}

/** Progress and warnings go to standard error, so that standard output holds only the result. */
export function say(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** A `say` that speaks at most every two seconds, and not at all about quick work. */
export function throttled(): (text: string) => void {
  let last = Date.now();
  return (text) => {
    if (Date.now() - last < 2000) return;
    last = Date.now();
    say(text);
  };
}

export function print<Reply>(
  flags: Flags,
  reply: Reply,
  readable: (reply: Reply) => string | string[],
): void {
  // JSON has the HTTP reply's shape, so its remedies are spelled as fields.
  const text = flags.json
    ? JSON.stringify(narrowReply(reply, { ...commandAudience(), spell: undefined }))
    : printable([readable(reply)].flat().join('\n'));
  process.stdout.write(`${text}\n`);
}

export type Cell = string | number | boolean | null | undefined;

/** A whole number may be an entry's index, and so has no commas. Give a p-value as `probability(p)`. */
function cellText(cell: Cell = null): string {
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  return typeof cell === 'string' || Number.isSafeInteger(cell) ? String(cell) : quantity(cell);
}

export function aligned(rows: Cell[][]): string[] {
  const texts = rows.map((row) => row.map(cellText));
  const widths: number[] = [];
  for (const row of texts)
    for (const [k, text] of row.entries()) widths[k] = Math.max(widths[k] ?? 0, text.length);
  return texts.map((row) =>
    row
      .map((text, k) => text.padEnd(widths[k]))
      .join('  ')
      .trimEnd(),
  );
}

export type Columns<Item> = Record<string, (item: Item) => Cell>;

/** A table with one column for each heading. */
export function tabulate<Item>(items: readonly Item[], columns: Columns<Item>): string[] {
  const cells = Object.values(columns);
  return aligned([Object.keys(columns), ...items.map((item) => cells.map((cell) => cell(item)))]);
}

export function moreLines({ items, total, next }: Page<unknown>): string[] {
  return next === null ? [] : [`${items.length} of ${total}; for more, add --offset ${next}`];
}

export function pageLines<Item>(page: Page<Item>, columns: Columns<Item>): string[] {
  return [...(page.items.length ? tabulate(page.items, columns) : ['None.']), ...moreLines(page)];
}

export function printPage<Item>(
  flags: Flags,
  page: Page<Item> & Partial<Warned>,
  columns: Columns<Item>,
): void {
  print(flags, page, () => [...pageLines(page, columns), ...warningLines(page.notices ?? [])]);
}

export function warningLines(notices: readonly Notice[]): string[] {
  return notices.map((said) => `Warning: ${render(said, commandAudience())}`);
}

export function readingLines(reading?: Reading): string[] {
  return reading ? [...describeReading(reading, commandAudience()), ''] : [];
}

export function caveatLines(verdict?: Pick<Verdict, 'caveats'>): string[] {
  return verdict?.caveats.map((caveat) => `Caveat. ${caveat}`) ?? [];
}
