import { InputError } from '../../../errors.ts';
import { checkOutcome, checkPrediction, isBlank } from '../../../ledger/forward/values.ts';
import type { RoundData } from '../../../stats/forward/scoreboard.ts';
import type { Cells, ForwardStudy } from '../../../stats/forward/study.ts';
import { columnOf, type Dataset, labelOf } from '../../../stats/testing/dataset.ts';
import { quote } from '../../../wording.ts';
import type { splitStudy } from '../../study-columns.ts';
import type { Options } from './schemas.ts';

/** Which rows make each round, and which series each row is of. */
export interface Layout {
  series: string[];
  seriesOf(row: number): number;
  /** A round is the rows from `start` up to `end`. */
  rounds: { period: string; start: number; end: number }[];
}

/** A panel comes sorted by period, with a column that numbers its series from 0. */
export function layoutOf(data: Dataset, { averageOver, target }: Options): Layout {
  const numbers = averageOver === undefined ? undefined : columnOf(data, averageOver);
  const rounds: Layout['rounds'] = [];
  for (let row = 0; row < data.rows; row++) {
    const [period, last] = [labelOf(data, row), rounds.at(-1)];
    if (numbers && last?.period === period) last.end++;
    else rounds.push({ period, start: row, end: row + 1 });
  }
  const series = numbers ? Array.from(new Set(numbers), (_, k) => `${averageOver} ${k + 1}`) : [target];
  return { series, seriesOf: (row) => numbers?.[row] ?? 0, rounds };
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
    const spread = (valueAt: (row: number) => number, absent: number): Cells => {
      const cells = new Float64Array(study.series.length).fill(absent);
      for (let row = start; row < end; row++) cells[layout.seriesOf(row)] = valueAt(row);
      return cells;
    };
    // In a period that has no row for a series, nobody holds it or forecasts it.
    const predicted = (valueAt: (row: number) => number, who: string): Cells => {
      const cells = spread(valueAt, isWeight ? 0 : Number.NaN);
      checkPrediction(study, cells, `${who} at ${place}`);
      return cells;
    };
    const rates = typeof riskFree === 'number' ? [riskFree] : [...riskFree.subarray(start, end)];
    if (rates.some((rate) => rate !== rates[0]))
      throw new InputError(`riskFree: the series have different rates at ${place}.`);
    const outcome = { values: spread((row) => target[row], rates[0]), riskFree: rates[0] };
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
