import type { Found } from '../../notices.ts';
import { columnOf, type Dataset, type Span } from '../testing/dataset.ts';
import {
  decidingSeries,
  divisorOf,
  noisyDivisors,
  type PanelOptions,
  seriesIn,
  unitColumns,
} from '../testing/panel.ts';
import { averageByPeriod, type Losses } from './losses.ts';

/** The rows of a panel that a test of two forecasts compares. */
export interface ForecastPanel {
  /** Each row's, where a column gives them. */
  quantiles?: Float64Array;
  byPeriod(losses: Losses): Losses;
  /** What the losses that were last averaged give warning of. */
  warnings(): Found;
}

export function panelOf(
  data: Dataset,
  options: PanelOptions & { loss?: string },
  { start, end }: Pick<Span, 'start' | 'end'>,
): ForecastPanel {
  const { quantile, relative, loss } = options;
  const periods = data.periods?.slice(start, end) ?? [];
  const columns = data.columns.map((column) => ({ ...column, values: column.values.subarray(start, end) }));
  const { labels, ofRow } = seriesIn({ rows: end - start, columns }, unitColumns(options));
  let bySeries: number[][] = [];
  const divided = ({ benchmark, candidate, noise }: Losses): Losses => {
    const divisors = bySeries.map((own, k) => divisorOf(labels[k], own));
    const divide = (values: Float64Array) => values.map((value, row) => value / divisors[ofRow[row]]);
    return { benchmark: divide(benchmark), candidate: divide(candidate), noise: divide(noise), unit: 1 };
  };
  return {
    quantiles: typeof quantile === 'string' ? columnOf({ columns }, quantile) : undefined,
    byPeriod(losses) {
      bySeries = labels.map(() => []);
      for (const [row, series] of ofRow.entries()) bySeries[series].push(losses.benchmark[row]);
      return averageByPeriod(relative ? divided(losses) : losses, periods);
    },
    warnings: () => [
      relative
        ? noisyDivisors(labels.length, new Set(periods.map((period, row) => `${ofRow[row]} ${period}`)).size)
        : loss !== 'direction' && loss !== 'qlike' && decidingSeries(labels, bySeries),
    ],
  };
}
