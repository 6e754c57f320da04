/** Finds the columns of a file that say what each row is about. Nixtla's and hubverse's names are among those known. */

import { type Notice, notice, remedy } from '../../notices.ts';
import { isText } from '../../tables/cells/kinds.ts';
import { PLAIN_NUMBER } from '../../tables/cells/numerals.ts';
import { KEY_NAMES } from '../../tables/layout/known.ts';
import { locateColumns } from '../../tables/layout/names.ts';
import { rowsThat } from '../../tables/panel.ts';
import { tableError } from '../../tables/remedies.ts';
import { type Cell, cellsOf, distinctIn, edgeColumns, type Sheet, sampleRows } from '../../tables/stages.ts';
import { quote, quoteSome } from '../../wording.ts';

export const VALUE_NAME = /^(?:values?|val|0)$/i;

export const KEYS = ['series', 'entrant', 'quantile'] as const;
export type Key = (typeof KEYS)[number];

/** By position. */
export interface KeyColumns extends Partial<Record<Key | 'type' | 'target', number>> {
  vintages: number[];
  /** All of these, and the other columns that hold neither periods nor values. */
  all: number[];
}

export type KeyOptions = Partial<Record<`${Key | 'period' | 'value'}Column`, string>>;

/** Finds a name's position. A number matches by value too, since spreadsheets and R turn the location 06 into 6. */
export function nameFinder(names: readonly string[]): (cell: Cell) => number | undefined {
  const byValue = (name: string) => (PLAIN_NUMBER.test(name) ? String(Number(name)) : name.trim());
  const exact = new Map(names.map((name, position) => [name, position]));
  const loose = new Map<string, number | undefined>();
  for (const [position, key] of names.map(byValue).entries())
    loose.set(key, loose.has(key) ? undefined : position);
  return (cell) => exact.get(String(cell)) ?? loose.get(byValue(String(cell)));
}

/** A name without regard to letter case, or to how Unicode spells its letters. */
export function folded(name: Cell): string {
  return String(name).normalize('NFKC').toLowerCase();
}

/** Finds a series in any letter case too. But Nixtla's ds and y, and a column t, are not the tickers that they spell. */
export function seriesFinder(series: readonly string[]): (cell: Cell) => number | undefined {
  const find = nameFinder(series);
  const lowered = series.map(folded);
  if (new Set(lowered).size < lowered.length) return find;
  const findLowered = nameFinder(lowered);
  return (cell) => find(cell) ?? (/^(?:ds|y|t)$/.test(String(cell)) ? undefined : findLowered(folded(cell)));
}

/** Without `series`, any are welcome, as in a history. Without `entrants`, the file holds outcomes. */
export function findKeyColumns(
  sheet: Sheet,
  { series = [], entrants }: { series?: readonly string[]; entrants?: readonly string[] },
  options: KeyOptions,
): KeyColumns {
  const { names } = sheet;
  const sample = sampleRows(sheet);
  const [findSeries, findEntrant] = [seriesFinder(series), nameFinder(entrants ?? [])];
  const given = [...KEYS, 'period' as const, 'value' as const].map((key) => options[`${key}Column`]);
  const isSeries = (name: string) => findSeries(name) !== undefined;
  const free = new Set(
    edgeColumns(names.length).filter(
      (column) =>
        !given.includes(names[column]) &&
        !isSeries(names[column]) &&
        findEntrant(names[column]) === undefined,
    ),
  );
  const claim = (...signs: ((column: number) => boolean)[]) => {
    const found = signs.map((sign) => [...free].find(sign)).find((column) => column !== undefined);
    if (found !== undefined) free.delete(found);
    return found;
  };
  const claimKey = (key: Key, ...signs: ((column: number) => boolean)[]) => {
    const name = options[`${key}Column`];
    return name === undefined ? claim(...signs) : locateColumns(names, [name])[0];
  };
  const named = (key: keyof typeof KEY_NAMES) => (column: number) => KEY_NAMES[key].test(names[column]);
  const holds = (find: typeof findSeries) => (column: number) =>
    cellsOf(sample, column).some(
      (cell) => find(cell) !== undefined && (isText(cell) || named('series')(column)),
    );
  const isWide = names.some((name) => isSeries(name) && !VALUE_NAME.test(name));
  const seriesSigns = [
    (column: number) => named('series')(column) && holds(findSeries)(column),
    (column: number) => !named('entrant')(column) && holds(findSeries)(column),
    named('series'),
  ];
  const keys = {
    series: claimKey('series', ...(isWide ? [] : seriesSigns)),
    entrant: entrants && claimKey('entrant', named('entrant'), holds(findEntrant)),
    quantile: entrants && claimKey('quantile', named('quantile')),
    type: claim((column) => named('type')(column) && cellsOf(sample, column).some(isOutputType)),
    target: claim((column) => named('target')(column) && cellsOf(sample, column).some(isText)),
  };
  const vintages = [...free].filter(named('vintage'));
  const all = [...Object.values(keys), ...vintages, ...[...free].filter(named('aside'))];
  return { ...keys, vintages, all: all.filter((column) => column !== undefined) };
}

function isOutputType(cell: Cell): boolean {
  return /^(?:quantile|mean|median|point|sample|pmf|cdf)$/i.test(String(cell));
}

export const WHERE = remedy('where', 'reads only the rows with COLUMN=VALUE');

/** A hub's file may hold several output types and targets. Keeps the first of the `types` that it has. */
export function oneKindOfRow(
  sheet: Sheet,
  { type, target }: KeyColumns,
  types: readonly string[],
): { sheet: Sheet; notices: Notice[] } {
  const notices: Notice[] = [];
  let chosen = sheet;
  if (type !== undefined) {
    const present = [...new Set(distinctIn(sheet, type).map((each) => each.toLowerCase()))];
    const unknown = present.find((each) => !isOutputType(each));
    if (unknown !== undefined)
      throw tableError(
        'wrong-output-type',
        `Column ${quote(sheet.names[type])} has ${quote(unknown)}, which is no output type.`,
        WHERE,
      );
    const best = types.find((each) => present.includes(each));
    if (best === undefined) {
      throw tableError(
        'wrong-output-type',
        `Column ${quote(sheet.names[type])} has ${quoteSome(present)}, but the project's measure needs one of ${quoteSome(types)}.`,
      );
    }
    chosen = rowsThat(sheet, 'of another output type', (cells) => String(cells[type]).toLowerCase() === best);
    const others = present.filter((each) => each !== best);
    const message = `Only the rows of type ${quote(best)} were read, and not those of ${quoteSome(others)}.`;
    if (others.length > 0) notices.push(notice('other-output-types', message));
  }
  const targets = target === undefined ? [] : distinctIn(chosen, target);
  if (target !== undefined && targets.length > 1) {
    throw tableError(
      'several-targets',
      `Column ${quote(sheet.names[target])} has ${quoteSome(targets, 5)}, and a project is about one of them.`,
      WHERE,
    );
  }
  return { sheet: chosen, notices };
}
