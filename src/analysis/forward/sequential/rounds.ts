import { InputError } from '../../../errors.ts';
import { checkOutcome, checkPrediction, isBlank } from '../../../ledger/forward/values.ts';
import type { RoundData } from '../../../stats/forward/scoreboard.ts';
import { type Cells, cellCount, type ForwardStudy } from '../../../stats/forward/study.ts';
import { columnOf, type Dataset, labelOf } from '../../../stats/testing/dataset.ts';
import { isPanel, seriesColumns, seriesIn, unitColumns } from '../../../stats/testing/panel.ts';
import { quote } from '../../../wording.ts';
import type { splitStudy } from '../../study-columns.ts';
import type { Options } from './schemas.ts';

/** Which rows make each round, and which series each row is of. */
export interface Layout {
  series: string[];
  quantiles?: number[];
  seriesOf(row: number): number;
  cellOf(row: number): number;
  /** A round is the rows from `start` up to `end`. */
  rounds: { period: string; start: number; end: number }[];
}

/** A panel comes sorted by period, with a column that numbers its series from 0. */
export function layoutOf(data: Dataset, options: Options): Layout {
  const panel = isPanel(options) ? seriesIn(data, seriesColumns(options)) : undefined;
  const rounds: Layout['rounds'] = [];
  for (let row = 0; row < data.rows; row++) {
    const [period, last] = [labelOf(data, row), rounds.at(-1)];
    if (panel && last?.period === period) last.end++;
    else rounds.push({ period, start: row, end: row + 1 });
  }
  const { quantile, target } = options;
  const levels = typeof quantile === 'string' ? columnOf(data, quantile) : undefined;
  const quantiles =
    typeof quantile === 'number' ? [quantile] : levels && [...new Set(levels)].sort((a, b) => a - b);
  const seriesOf = (row: number) => panel?.ofRow[row] ?? 0;
  return {
    series: panel && seriesColumns(options).length > 0 ? panel.labels : [target],
    quantiles,
    seriesOf,
    cellOf: (row) =>
      levels && quantiles ? seriesOf(row) * quantiles.length + quantiles.indexOf(levels[row]) : seriesOf(row),
    rounds,
  };
}

/** For each series, a number that it shares with those that differ from it only in when they were forecast. */
export function unitsOf(data: Dataset, { series, seriesOf }: Layout, options: Options): number[] {
  const units = series.map(() => 0);
  for (const [row, unit] of seriesIn(data, unitColumns(options)).ofRow.entries()) units[seriesOf(row)] = unit;
  return units;
}

/** Each round in turn, checked as a forward test would check it. */
export function* roundsOf(
  study: ForwardStudy,
  { data, layout, columns }: { data: Dataset; layout: Layout; columns: ReturnType<typeof splitStudy> },
): Generator<RoundData> {
  const { target = [], benchmark, riskFree = 0, models } = columns;
  const isWeight = study.input === 'weight';
  for (const { period, start, end } of layout.rounds) {
    const place = end - start > 1 ? `period ${period}` : data.place(start);
    // In a period that has no row for a series, nobody holds it or forecasts it.
    const predicted = (valueAt: (row: number) => number, who: string): Cells => {
      const cells = new Float64Array(cellCount(study)).fill(isWeight ? 0 : Number.NaN);
      for (let row = start; row < end; row++) cells[layout.cellOf(row)] = valueAt(row);
      checkPrediction(study, cells, `${who} at ${place}`);
      return cells;
    };
    const rates = typeof riskFree === 'number' ? [riskFree] : [...riskFree.subarray(start, end)];
    if (rates.some((rate) => rate !== rates[0]))
      throw new InputError(`riskFree: the series have different rates at ${place}.`);
    const outcome = { values: new Float64Array(study.series.length).fill(rates[0]), riskFree: rates[0] };
    for (let row = start; row < end; row++) outcome.values[layout.seriesOf(row)] = target[row];
    for (let row = start; row < end; row++) {
      if (outcome.values[layout.seriesOf(row)] !== target[row])
        throw new InputError(`The target at ${data.place(row)} differs from that of another quantile.`);
    }
    checkOutcome(study, outcome, `The target at ${place}`);
    yield {
      predictions: models.map(({ name, values }) =>
        isBlank(values.subarray(start, end))
          ? undefined
          : predicted((row) => values[row], `Column ${quote(name)}`),
      ),
      benchmark: predicted((row) => benchmark?.[row] ?? 1 / (end - start), 'The benchmark'),
      outcome,
    };
  }
}
