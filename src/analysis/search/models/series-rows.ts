import type { ModelSeries } from '../../../api/search/model-report.ts';

export const SERIES_FIELDS: string[] = ['period', 'part', 'value', 'cumulativeAdvantage'];

const BATCH = 2048;

/** A model's series as the rows of a table, a batch at a time. Periods without labels are numbered from 1. */
export function* seriesRows(series: ModelSeries): Generator<object[]> {
  const { periods, searchPeriods, values, cumulativeAdvantage } = series;
  for (let start = 0; start < values.length; start += BATCH) {
    yield values.slice(start, start + BATCH).map((value, k) => {
      const t = start + k;
      return {
        period: periods?.[t] ?? t + 1,
        part: t < searchPeriods ? 'search' : 'holdout',
        value,
        cumulativeAdvantage: cumulativeAdvantage[t],
      };
    });
  }
}
