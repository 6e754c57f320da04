/** What the heading of a column of predictions says: a series, an entrant, a quantile, or nothing. */

import { InputError } from '../../errors.ts';
import { type Notice, notice } from '../../notices.ts';
import type { ForwardStudy } from '../../stats/forward/study.ts';
import { parseNumeral } from '../../tables/cells/numerals.ts';
import { BAND_NAME, PREDICTION_NAME } from '../../tables/layout/known.ts';
import { locateColumns } from '../../tables/layout/names.ts';
import { COLUMNS, PERIOD_COLUMN, tableError } from '../../tables/remedies.ts';
import { quote, quoteSome } from '../../wording.ts';
import { inOrder, otherColumns, SERIES_COLUMN, VALUE_COLUMN } from './file-rows.ts';
import { type KeyColumns, nameFinder, seriesFinder, VALUE_NAME } from './key-columns.ts';

/** Nixtla's column of outcomes. */
const OUTCOME_NAME = 'y';

export interface Heading {
  name: string;
  series?: number;
  entrant?: string;
  quantile?: number;
}

export interface Sender {
  study: ForwardStudy;
  /** The names under which the sender's team may predict. */
  entrants: readonly string[];
}

/** 0.1, 10%, q0.1, q10, q-10 or p10, as a share. */
export function quantileIn(text: string): number | undefined {
  const [, prefix, digits = ''] = /^(ql?[-_]?|p|quantile[-_ ]?)?([\d.,]+(?:e-\d+)?%?)$/i.exec(text) ?? [];
  const value = parseNumeral(digits.replace(',', '.'), 'point')?.value;
  const share = value !== undefined && prefix && value >= 1 ? value / 100 : value;
  return share !== undefined && share > 0 && share < 1 ? share : undefined;
}

/** Parts a heading such as ETS-lo-80 or "sales 0.9" into a name and a quantile. */
function splitQuantile(name: string): { stem: string; quantile?: number } {
  const band = BAND_NAME.exec(name);
  if (band)
    return { stem: band[1] ?? '', quantile: (100 + (band[2] === 'lo' ? -1 : 1) * Number(band[3])) / 200 };
  const [, stem = '', tail = ''] =
    /^(?:(.*?)[-_ ])??(median|(?:ql?[-_]?|p|quantile[-_ ]?)?[\d.,]+%?)$/i.exec(name) ?? [];
  const quantile = tail === 'median' ? 0.5 : quantileIn(tail);
  return quantile === undefined ? { stem: name } : { stem, quantile };
}

/** Chooses the columns of values among `names`, and refuses one that the project cannot place. */
export function readHeadings(
  names: readonly string[],
  { study, entrants, keys, isHeaderless }: Sender & { keys: KeyColumns; isHeaderless: boolean },
  options: { valueColumn?: string; columns?: string[]; entrant?: string },
): { headings: Heading[]; notices: Notice[] } {
  const { series } = study;
  const listed = options.valueColumn === undefined ? options.columns : [options.valueColumn];
  const wanted = listed?.length ? locateColumns(names, listed).map((column) => names[column]) : names;
  if (isHeaderless && keys.series === undefined) return byPosition(wanted, study, keys);

  const [findSeries, findEntrant] = [seriesFinder(series), nameFinder(entrants)];
  const meaningOf = (stem: string): Omit<Heading, 'name'> | undefined => {
    const position = keys.series === undefined ? findSeries(stem) : undefined;
    if (position !== undefined) return { series: position };
    const entrant = keys.entrant === undefined ? findEntrant(stem) : undefined;
    if (entrant !== undefined) return { entrant: entrants[entrant] };
    return VALUE_NAME.test(stem) || PREDICTION_NAME.test(stem) ? {} : undefined;
  };
  const parsed = wanted.flatMap((name) => {
    const { stem, quantile } = meaningOf(name) ? { stem: name, quantile: undefined } : splitQuantile(name);
    const meaning = meaningOf(stem);
    return !meaning && !listed && name === OUTCOME_NAME ? [] : { name, stem, quantile, meaning };
  });
  const unknown = parsed.filter(({ meaning }) => !meaning);
  const headings = (columns: typeof parsed) =>
    columns.map(({ name, quantile, meaning }) => ({ name, quantile, ...meaning }));
  if (parsed.length === 0)
    throw new InputError(`The file has no column of predictions, only ${quoteSome(names)}.`);
  if (unknown.length === 0) return { headings: headings(parsed), notices: [] };

  // Where a heading need not name the series, one model's columns may go by any name.
  const seriesIsSettled =
    keys.series !== undefined || (series.length === 1 && (listed || VALUE_NAME.test(series[0])));
  if (seriesIsSettled && new Set(parsed.map(({ stem }) => stem)).size === 1) {
    const message = `${quote(parsed[0].stem)} names no series or entrant, and was read as the values.`;
    const isPlain = listed || isHeaderless || options.entrant !== undefined || keys.entrant !== undefined;
    return { headings: headings(parsed), notices: isPlain ? [] : [notice('unnamed-values', message)] };
  }
  const known = parsed.filter(({ meaning }) => meaning);
  const isLong = keys.series !== undefined && known.length > 0;
  if (isLong && known.every(({ meaning }) => meaning?.entrant === undefined))
    return { headings: headings(known), notices: [otherColumns(unknown.map(({ name }) => name))] };
  const choices = [
    keys.series === undefined && `a series of the project (${quoteSome(series, 5)})`,
    keys.entrant === undefined && `an entrant of your team (${quoteSome(entrants, 5) || 'it has none'})`,
  ].filter(Boolean);
  throw tableError(
    'unknown-column',
    `Column ${quote(unknown[0].name)} is not ${choices.join(' or ') || 'clearly the one that holds the values'}.`,
    COLUMNS,
    VALUE_COLUMN,
    SERIES_COLUMN,
    PERIOD_COLUMN,
  );
}

/** Columns without names are the cells in the project's order. */
function byPosition(
  names: readonly string[],
  { series, quantiles }: ForwardStudy,
  keys: KeyColumns,
): ReturnType<typeof readHeadings> {
  const levels = (keys.quantile === undefined && quantiles) || [undefined];
  const cells = series.flatMap((_, position) => levels.map((quantile) => ({ series: position, quantile })));
  return {
    headings: cells.map((cell, k) => ({ name: names[k], ...cell })),
    notices: inOrder(names, cells.length),
  };
}
