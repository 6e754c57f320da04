import type { PredictionFileOptions } from '../../api/forward/files.ts';
import { InputError } from '../../errors.ts';
import { type Found, type Notice, notice, remedy } from '../../notices.ts';
import { type Cells, cellCount, type ForwardMeasure, type ForwardStudy } from '../../stats/forward/study.ts';
import { refuseCodes, withGaps } from '../../tables/cells/codes.ts';
import { namesByPosition } from '../../tables/layout/names.ts';
import { checkAbsentCells } from '../../tables/limits.ts';
import { type FileOptions, openSheet } from '../../tables/read.ts';
import type { Reading } from '../../tables/reading.ts';
import { COLUMNS, tableError } from '../../tables/remedies.ts';
import { type Cell, type Sheet, scanOf } from '../../tables/stages.ts';
import { count, quote, quoteSome } from '../../wording.ts';
import {
  collectRows,
  type FileRows,
  latestRows,
  periodsWanted,
  SERIES_COLUMN,
  selectPeriods,
} from './file-rows.ts';
import { findKeyColumns, nameFinder, oneKindOfRow, seriesFinder, VALUE_NAME, WHERE } from './key-columns.ts';
import { type Heading, quantileIn, readHeadings, type Sender } from './prediction-columns.ts';

export interface PredictionTable {
  predictions: { period?: string; entrant: string; cells: Cells }[];
  notices: Notice[];
  reading?: Reading;
}

type Options = PredictionFileOptions & FileOptions;

/** The output types of a hub that each measure can score, the best first. Of quantiles, one forecast is the median. */
const OUTPUT_TYPES: Record<ForwardMeasure, string[]> = {
  pinball: ['quantile'],
  mse: ['mean', 'point', 'median', 'quantile'],
  mae: ['median', 'point', 'quantile', 'mean'],
  brier: ['pmf', 'cdf', 'mean', 'point'],
  mean: ['mean', 'point'],
};
/** Wide enough for a quantile that was stored in single precision. */
const SAME_QUANTILE = 1e-7;
const BENCHMARK = 'benchmark';

/** Reads predictions from a wide or long table. Whether their values and periods will do is not checked here. */
export async function readPredictionFile(
  bytes: Uint8Array,
  sender: Sender,
  options: Options,
): Promise<PredictionTable> {
  const { study, entrants } = sender;
  const whole = listAsRow(await openSheet(bytes, options), cellCount(study));
  const keys = findKeyColumns(whole, { series: study.series, entrants }, options);
  const { sheet, notices } = oneKindOfRow(whole, keys, OUTPUT_TYPES[study.measure]);
  let headings: Heading[] = [];
  const file = collectRows(sheet, keys, options, (names) => {
    const read = readHeadings(
      names,
      { ...sender, keys, isHeaderless: sheet.facts.headerLine === 0 },
      options,
    );
    notices.push(...read.notices);
    headings = read.headings;
    return headings.map(({ name }) => name);
  });
  const { table, kept } = selectPeriods(file, [], options);
  const periods = periodsWanted(kept, table.periods, options.period);
  const latest = latestRows(file, 'entrant', options);
  const rows = latest.rows.filter((row) => periods.has(file.labelOf[row]));
  const { byLabel, found } = gather({ file, rows, headings }, sender, options);

  const all = [...periods].flatMap(([label, period]) =>
    Array.from(byLabel.get(label) ?? [], ([entrant, { cells }]) => ({
      ...(period !== undefined && { period }),
      entrant,
      cells,
    })),
  );
  const predictions = all.filter(({ cells }) => !cells.every(Number.isNaN));
  if (predictions.length === 0)
    throw new InputError(
      `The file holds no prediction${options.entrant ? ` of ${quote(options.entrant)}` : ''}.`,
    );
  const blank = all.length - predictions.length;
  found.push(
    blank && notice('blank-predictions', `Passed over ${count(blank, 'prediction')} with no value at all.`),
  );
  const { columns } = file.frame;
  const missingCells = columns.reduce(
    (sum, { values }) => sum + rows.filter((row) => Number.isNaN(values[row])).length,
    0,
  );
  return {
    predictions,
    notices: [...notices, ...latest.notices, ...found.flatMap((each) => each || [])],
    reading: { ...table.reading, rowsUsed: rows.length, columnsUsed: columns.length, missingCells },
  };
}

/** A bare list with a number for each cell, such as a NumPy vector of weights, is one prediction. */
function listAsRow(sheet: Sheet, size: number): Sheet {
  if (sheet.names.length > 1 || !sheet.names[0].startsWith('model_')) return sheet;
  const cells: Cell[] = [];
  sheet.scan((row) => (cells.push(...row.cells) > size ? 'stop' : undefined));
  if (cells.length !== size) return sheet;
  const facts = { ...sheet.facts, headerLine: 0 };
  return { names: namesByPosition(size), unit: sheet.unit, facts, scan: scanOf(1, () => cells) };
}

/** Where in a prediction each value goes. */
function placesOf(
  file: FileRows,
  headings: readonly Heading[],
  { study, entrants }: Sender,
  options: Options,
) {
  const { keys, frame } = file;
  const [findSeries, findEntrant] = [seriesFinder(study.series), nameFinder(entrants)];
  const own = entrants.length > 1 ? entrants.filter((name) => name !== BENCHMARK) : entrants;
  // A project that never named its one series takes a file's word for it.
  const isOnlySeries =
    study.series.length === 1 && VALUE_NAME.test(study.series[0]) && new Set(keys.series).size === 1;
  const ours = `Your team's are ${quoteSome(entrants, 10) || 'none so far'}.`;
  if (options.entrant !== undefined && !entrants.includes(options.entrant))
    throw tableError('unknown-entrant', `${quote(options.entrant)} is not an entrant of your team. ${ours}`);
  const hasMedian = new Set(
    headings.filter(({ quantile }) => quantile === 0.5).map(({ entrant, series }) => `${series} ${entrant}`),
  );
  const hasPoint = new Set(
    headings
      .filter(({ quantile }) => quantile === undefined)
      .map(({ entrant, series }) => `${series} ${entrant}`),
  );
  return {
    series(row: number, { series, name }: Heading): number {
      const text = keys.series?.[row];
      const position = series ?? (text === undefined || isOnlySeries ? undefined : findSeries(text));
      if (position !== undefined) return position;
      if (text === undefined ? study.series.length === 1 : isOnlySeries) return 0;
      const fault =
        text === undefined
          ? `Column ${quote(name)} does not say which series it is about`
          : `${quote(text)} at ${frame.place(row)} is not a series of the project`;
      throw tableError(
        'unknown-series',
        `${fault}. Its series are ${quoteSome(study.series, 10)}.`,
        text === undefined ? SERIES_COLUMN : WHERE,
      );
    },
    /** Nothing for the rows and columns of others than the one asked for. */
    entrant(row: number, heading: Heading): string | undefined {
      const text = heading.entrant ?? keys.entrant?.[row];
      if (text === undefined) {
        if (options.entrant !== undefined || own.length === 1) return options.entrant ?? own[0];
        throw tableError(
          'unnamed-entrant',
          `The file does not say which entrant it is for. ${ours}`,
          remedy('entrant', 'names it'),
        );
      }
      const name = entrants[findEntrant(text) ?? -1];
      if (options.entrant !== undefined) return name === options.entrant ? name : undefined;
      if (name !== undefined) return name;
      throw tableError(
        'unknown-entrant',
        `${quote(text)} at ${frame.place(row)} is not an entrant of your team. ${ours}`,
        remedy('entrant', "reads only one entrant's rows"),
      );
    },
    /** The quantile that a value is. A forecast that states none is the median, unless another column is. */
    quantile(row: number, { name, quantile, series, entrant }: Heading): number | undefined {
      const text = keys.quantile?.[row];
      const stated = quantile ?? (text === undefined ? undefined : quantileIn(text));
      const model = `${series} ${entrant}`;
      if (!study.quantiles) return quantile === 0.5 && hasPoint.has(model) ? undefined : (stated ?? 0.5);
      if (stated !== undefined) return stated;
      if (text === undefined) return hasMedian.has(model) ? undefined : 0.5;
      throw new InputError(
        `${quote(text)} at ${frame.place(row)} is not a quantile between 0 and 1, which column ${quote(name)} needs.`,
      );
    },
  };
}

/** A prediction, with the row that each of its cells came from. */
type Gathered = { cells: Cells; sources: Int32Array };

function gather(
  { file, rows, headings }: { file: FileRows; rows: number[]; headings: Heading[] },
  sender: Sender,
  options: Options,
): { byLabel: Map<number, Map<string, Gathered>>; found: Found } {
  const { study } = sender;
  const { frame, labelOf, labels } = file;
  const [size, quantiles] = [cellCount(study), study.quantiles ?? [0.5]];
  const places = placesOf(file, headings, sender, options);
  const keysQuantile = file.keys.quantile !== undefined;
  const byLabel = new Map<number, Map<string, Gathered>>();
  const seen = { series: new Set<number>(), quantiles: new Set<number>(), others: new Set<number>() };
  const strays: { row: number; entrant: string; series: number; quantile: number }[] = [];
  let room = 0;
  for (const [k, heading] of headings.entries()) {
    const column = withGaps(frame.columns[k], options.missing ?? []);
    if (options.missing?.length !== 0) refuseCodes(column, rows, frame.place);
    for (const row of rows) {
      const entrant = places.entrant(row, heading);
      const quantile = entrant === undefined ? undefined : places.quantile(row, heading);
      if (entrant === undefined || quantile === undefined) continue;
      const series = places.series(row, heading);
      const level = quantiles.findIndex((each) => Math.abs(each - quantile) < SAME_QUANTILE);
      if (level < 0) {
        seen.others.add(quantile);
        if (keysQuantile) strays.push({ row, entrant, series, quantile });
        continue;
      }
      if (column.values[row] === Infinity)
        throw new InputError(
          frame.faults?.get(row)?.message ?? `A value at ${frame.place(row)} is no number.`,
        );
      const ofPeriod = byLabel.get(labelOf[row]) ?? new Map<string, Gathered>();
      let prediction = ofPeriod.get(entrant);
      if (!prediction) {
        room += size;
        checkAbsentCells(room - rows.length * headings.length);
        prediction = {
          cells: new Float64Array(size).fill(Number.NaN),
          sources: new Int32Array(size).fill(-1),
        };
        byLabel.set(labelOf[row], ofPeriod.set(entrant, prediction));
      }
      const cell = series * quantiles.length + level;
      const earlier = prediction.sources[cell];
      if (earlier >= 0) {
        const what = [
          `The prediction of ${quote(entrant)} for ${quote(study.series[series])}`,
          study.quantiles && `at quantile ${quantiles[level]}`,
          file.isDated && `in ${quote(labels[labelOf[row]])}`,
        ]
          .filter(Boolean)
          .join(' ');
        if (earlier !== row) throw file.repeated(what, earlier, row);
        throw tableError(
          'repeated-cell',
          `${what} is given twice at ${frame.place(row)}, once in column ${quote(heading.name)}.`,
          COLUMNS,
        );
      }
      prediction.sources[cell] = row;
      prediction.cells[cell] = column.values[row];
      seen.series.add(series);
      seen.quantiles.add(level);
    }
  }
  const found = room > 0 || seen.others.size > 0 ? whatIsLacking(study, seen) : [];
  // A quantile that is not the project's may be a mistyped one, if its series then lacks one that is.
  for (const { row, entrant, series, quantile } of strays) {
    const sources = byLabel.get(labelOf[row])?.get(entrant)?.sources;
    const lacking = quantiles.find((_, level) => !sources || sources[series * quantiles.length + level] < 0);
    if (lacking !== undefined)
      throw tableError(
        'missing-quantile',
        `The prediction of ${quote(entrant)} for ${quote(study.series[series])} has the quantile ${quantile} at ${frame.place(row)}, which is not the project's, and lacks ${lacking}. An empty cell leaves one out on purpose.`,
      );
  }
  return { byLabel, found };
}

/** Forecasts may leave series out, and add quantiles. Other gaps more likely come from a slip than from a choice. */
function whatIsLacking(
  study: ForwardStudy,
  seen: Record<'series' | 'quantiles' | 'others', Set<number>>,
): Found {
  const others = [...seen.others]
    .sort((a, b) => a - b)
    .slice(0, 30)
    .join(', ');
  const quantiles = (study.quantiles ?? [0.5]).filter((_, level) => !seen.quantiles.has(level));
  if (quantiles.length > 0) {
    throw tableError(
      'missing-quantile',
      `The file has nothing for the quantile ${quantiles.join(', ')}${others && `, but has ${others}`}. An empty cell leaves one out on purpose.`,
      remedy('quantileColumn', 'names the column of quantiles in a long table'),
    );
  }
  const series = study.series.filter((_, position) => !seen.series.has(position));
  const lacks = `The file has nothing for the series ${quoteSome(series, 10)}`;
  if (series.length > 0 && study.input === 'weight')
    throw tableError('missing-series', `${lacks}. Every asset needs a weight, even if it is 0.`);
  return [
    series.length && notice('missing-series', `${lacks}, so the prediction leaves that out.`),
    seen.others.size &&
      notice(
        'other-quantiles',
        `The project does not score these quantiles, which were passed over: ${others}.`,
      ),
  ];
}
