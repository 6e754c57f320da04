/** The rows of a wide or long file, each with its period, its keys and its numbers. */

import { InputError } from '../../errors.ts';
import { periodFinder } from '../../ledger/forward/periods.ts';
import { type Notice, notice, remedy } from '../../notices.ts';
import { collectColumns } from '../../tables/cells/collect.ts';
import { isDate } from '../../tables/cells/kinds.ts';
import { readPeriods } from '../../tables/dates/canonical.ts';
import { spellingOf } from '../../tables/dates/spelling.ts';
import { offsetText } from '../../tables/dates/zone.ts';
import { TARGET_PERIOD_NAMES } from '../../tables/layout/known.ts';
import { numbering, withoutMidnight } from '../../tables/layout/long.ts';
import { assignRoles } from '../../tables/layout/roles.ts';
import type { TableOptions } from '../../tables/options.ts';
import { withoutColumns } from '../../tables/panel.ts';
import { HEADER_LINE, PERIOD_COLUMN, tableError } from '../../tables/remedies.ts';
import { selectionOf } from '../../tables/select.ts';
import type { Cell, Frame, Sheet } from '../../tables/stages.ts';
import type { Column, Table } from '../../tables/table.ts';
import { count, quote, quoteSome } from '../../wording.ts';
import { KEYS, type Key, type KeyColumns, WHERE } from './key-columns.ts';

/** Most telling first. Any other column of periods is found as in every table. */
const PERIOD_NAMES = [...TARGET_PERIOD_NAMES, /^period$/i, /^date$/i, /^(?:round|t)$/];

export const VALUE_COLUMN = remedy('valueColumn', 'names the column that holds the values');
export const SERIES_COLUMN = remedy('seriesColumn', 'names the column of series in a long table');

export function otherColumns(names: readonly string[]): Notice {
  return notice('other-columns', `These columns were passed over: ${quoteSome(names, 10)}.`);
}

/** Refuses a file without a header unless it has just the columns needed, and says how they were taken. */
export function inOrder(names: readonly string[], needed: number): Notice[] {
  if (names.length !== needed) {
    throw tableError(
      'no-header',
      `The file has no header, so it needs ${count(needed, 'column')} of numbers in the project's order, not ${names.length}.`,
      HEADER_LINE,
    );
  }
  const message = "The file has no header, so its columns were taken in the project's order.";
  return needed > 1 ? [notice('matched-by-order', message)] : [];
}

export interface FileRows {
  /** The file's own rows, and the columns that were chosen. */
  frame: Frame;
  /** The distinct periods as the file spells them, and each row's among them. A file with none has one blank. */
  labels: Cell[];
  labelOf: Int32Array;
  /** The first row of each label. */
  firstRows: number[];
  isDated: boolean;
  keys: Partial<Record<Key, string[]>>;
  vintages: { name: string; cells: string[] }[];
  /** The error for two rows that give the same thing. */
  repeated(what: string, earlier: number, row: number): InputError;
}

/** `choose` picks the columns to read as numbers, from those that are neither keys nor periods nor words. */
export function collectRows(
  sheet: Sheet,
  keyColumns: KeyColumns,
  options: TableOptions & { period?: string },
  choose: (names: string[]) => string[],
): FileRows {
  const { all, vintages } = keyColumns;
  const periodIndex = all.includes(sheet.periodIndex as number) ? undefined : sheet.periodIndex;
  const rest = all.length > 0 ? withoutColumns({ ...sheet, periodIndex }, all) : sheet;
  const [known] = PERIOD_NAMES.flatMap((form) => rest.names.filter((name) => form.test(name)));
  const periodColumn = options.periodColumn ?? known;
  const roles = assignRoles(rest, { periodColumn });
  const columns = choose(roles.chosen.map((column) => rest.names[column]));
  const frame = collectColumns(rest, {
    ...options,
    columns,
    periodColumn: roles.period === undefined ? 'none' : periodColumn,
  });
  if (frame.rows === 0) throw new InputError('The file has no rows of data.');
  // One column of a table that has its periods across the top.
  const heading = columns.length === 1 && isDate(columns[0]) ? columns[0] : undefined;
  const isDated = frame.labels !== undefined || heading !== undefined;
  if (!isDated && vintages.length > 0 && options.period === undefined && periodColumn !== 'none') {
    throw tableError(
      'no-periods',
      `Column ${quote(sheet.names[vintages[0]])} says when a row was made, but none says which period it is about. Add target_end_date or ds.`,
      PERIOD_COLUMN,
    );
  }

  const labels = numbering<Cell>();
  const firstRows: number[] = [];
  const labelOf = Int32Array.from({ length: frame.rows }, (_, row) => {
    const label = labels.numberOf(withoutMidnight(frame.labels?.[row] ?? heading ?? ''));
    firstRows[label] ??= row;
    return label;
  });
  const present = KEYS.flatMap((key) => (keyColumns[key] === undefined ? [] : { key, at: keyColumns[key] }));
  const texts = textsOf(sheet, [...present.map(({ at }) => at), ...vintages]);
  if (present.length > 0)
    frame.facts.keyColumns = Object.fromEntries(present.map(({ key, at }) => [key, sheet.names[at]]));
  return {
    frame,
    labels: labels.items,
    labelOf,
    firstRows,
    isDated,
    keys: Object.fromEntries(present.map(({ key }, k) => [key, texts[k]])),
    vintages: vintages.map((column, k) => ({ name: sheet.names[column], cells: texts[present.length + k] })),
    repeated(what, earlier, row) {
      const cells = textsOf(sheet, [...sheet.names.keys()], (each) => each === earlier || each === row);
      const apart = sheet.names.find(
        (name, k) => name && cells[k][0] !== cells[k][1] && !columns.includes(name),
      );
      return tableError(
        'repeated-cell',
        `${what} is given twice, at ${frame.place(earlier)} and ${frame.place(row)}.` +
          (apart === undefined ? '' : ` Those rows differ in column ${quote(apart)}.`),
        ...(apart === undefined ? [] : [WHERE, SERIES_COLUMN]),
        ...(isDated ? [] : [PERIOD_COLUMN]),
      );
    },
  };
}

function textsOf(sheet: Sheet, columns: readonly number[], isWanted = (_row: number) => true): string[][] {
  const texts = columns.map((): string[] => []);
  let row = 0;
  if (columns.length > 0) {
    sheet.scan(({ cells }) => {
      if (isWanted(row++))
        for (const [k, column] of columns.entries()) texts[k].push(String(cells[column] ?? ''));
    });
  }
  return texts;
}

/** Numbers that rise as rows get newer: a later date, or a shorter horizon. */
function recency({ name, cells }: FileRows['vintages'][number], options: TableOptions): number[] {
  if (/^horizon$/i.test(name)) return cells.map((cell) => -Number(cell) || 0);
  const distinct = [...new Set(cells)];
  if (distinct.length === 1) return cells.map(() => 0);
  const { periods } = readPeriods(distinct, options, () => `column ${quote(name)}`);
  const rank = new Map(
    periods.toSorted(new Intl.Collator('en', { numeric: true }).compare).map((period, k) => [period, k]),
  );
  const ranks = new Map(distinct.map((cell, k) => [cell, rank.get(periods[k]) ?? 0]));
  return cells.map((cell) => ranks.get(cell) ?? 0);
}

/** The rows that count: of those for one period and one value of `key`, the ones that were made last. */
export function latestRows(
  { frame, labelOf, keys, vintages }: FileRows,
  key: Key,
  options: TableOptions,
): { rows: number[]; notices: Notice[] } {
  let rows = Array.from({ length: frame.rows }, (_, row) => row);
  const notices: Notice[] = [];
  const groupOf = (row: number) => `${labelOf[row]} ${keys[key]?.[row]}`;
  for (const vintage of vintages) {
    const made = recency(vintage, options);
    const latest = new Map<string, number>();
    for (const row of rows)
      latest.set(groupOf(row), Math.max(made[row], latest.get(groupOf(row)) ?? -Infinity));
    const kept = rows.filter((row) => made[row] === latest.get(groupOf(row)));
    if (kept.length < rows.length) {
      const message = `Passed over ${count(rows.length - kept.length, 'row')} for periods that have newer ones, by column ${quote(vintage.name)}.`;
      notices.push(notice('older-rows', message, WHERE));
    }
    rows = kept;
  }
  return { rows, notices };
}

/**
 * Columns with a row for each label, oldest first and within the range asked for. `kept` gives each row's label. A
 * period keeps its time of day, which the reader would drop from a file with one row, since rounds may be hours.
 */
export function selectPeriods(
  { frame, labels, firstRows, isDated }: FileRows,
  columns: Column[],
  options: TableOptions,
): { table: Table; kept: number[] } {
  const { table, kept } = selectionOf(
    {
      rows: labels.length,
      columns,
      labels: isDated ? labels : undefined,
      place: (label) => frame.place(firstRows[label]),
      facts: frame.facts,
    },
    options,
  );
  if (table.reading.periodKind !== 'day' || options.zone !== undefined) return { table, kept };
  const periods = table.periods?.map((day, row) => {
    const { time, minutesAheadOfUtc: ahead } = spellingOf(String(labels[kept[row]]))?.clock ?? {};
    if (time === undefined) return day;
    return `${day}T${time}${ahead === undefined ? '' : offsetText(ahead)}`;
  });
  return { table: { ...table, periods }, kept };
}

/** The period of each label that is kept. `asked` stands in where the file has none, and otherwise picks one. */
export function periodsWanted(
  kept: readonly number[],
  periods: readonly string[] | undefined,
  asked: string | undefined,
): Map<number, string | undefined> {
  const find = asked === undefined ? undefined : periodFinder([asked]);
  const all = kept.map((label, row) => [label, periods?.[row] ?? asked] as const);
  const wanted = all.filter(([, period = '']) => !find || find(period) === 0);
  if (wanted.length > 0) return new Map(wanted);
  throw new InputError(
    `Option period is ${quote(asked ?? '')}, but the file's own periods are ${quoteSome(periods ?? [], 5)}.`,
  );
}
