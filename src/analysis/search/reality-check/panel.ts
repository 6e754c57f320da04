import { LATEST_FORMAT } from '../../../ledger/formats.ts';
import { modelChecker, seriesOf } from '../../../ledger/search/series/batch.ts';
import { distinct, type Found, type Notice, warned } from '../../../notices.ts';
import { defineStudy } from '../../../stats/snooping/study/define.ts';
import type { Study } from '../../../stats/snooping/study/inputs.ts';
import { performanceOf } from '../../../stats/snooping/study/performance.ts';
import { columnOf, type Dataset, labelOf } from '../../../stats/testing/dataset.ts';
import { findLikelyMistakes } from '../../likely-mistakes.ts';
import { adjustStudy, type StudyTable } from '../../study-columns.ts';
import { settingsWarnings } from '../cautions.ts';
import type { Options } from './schemas.ts';
import { comparesModelsAlone } from './schemas.ts';

export interface AveragedPanel extends StudyTable {
  /** What each series' own columns give warning of. */
  notices: Notice[];
}

function splitPanel(data: Dataset, name: string): Omit<Dataset, 'between'>[] {
  const groups = new Map<number, number[]>();
  for (const [row, series] of columnOf(data, name).entries()) {
    if (!groups.has(series)) groups.set(series, []);
    groups.get(series)?.push(row);
  }
  const columns = data.columns.filter((column) => column.name !== name);
  return Array.from(groups.values(), (rows) => ({
    rows: rows.length,
    columns: columns.map((column) => ({
      ...column,
      values: Float64Array.from(rows, (row) => column.values[row]),
    })),
    periods: rows.map((row) => labelOf(data, row)),
    place: (row: number) => data.place(rows[row]),
  }));
}

/** The models' and the benchmark's performance, averaged in each period across the series that have it. */
export function averagePanel(
  data: Dataset,
  name: string,
  options: Options & Pick<Study, 'earlier'>,
): AveragedPanel {
  const totals = new Map<string, { count: number; sums: Float64Array }>();
  const found: Found = [];
  let names: string[] = [];
  for (const series of splitPanel(data, name)) {
    const { models, periods = [], ...table } = adjustStudy(series, options);
    const n = table.rows;
    const study = defineStudy({
      ...options,
      ...table,
      ...(comparesModelsAlone(options) && { benchmark: 0 }),
      n,
      measures: options.measure && [options.measure],
    });
    const batch = models.map(
      modelChecker(
        { layout: { ...options, n, ledgerFormat: LATEST_FORMAT, holdout: undefined }, study },
        { place: table.place },
      ),
    );
    found.push(...settingsWarnings({ study, periods }), ...findLikelyMistakes(study, batch));
    names = batch.map((model) => model.name);
    const own = periods.map((period) => {
      const total = totals.get(period) ?? { count: 0, sums: new Float64Array(batch.length + 1) };
      totals.set(period, total);
      total.count++;
      return total.sums;
    });
    const [performance, h] = [performanceOf(study, study.measures[0]), new Float64Array(n)];
    for (const [k, values] of [...seriesOf(batch), study.benchmark].entries()) {
      performance(values, h);
      for (let t = 0; t < n; t++) own[t][k] += h[t];
    }
  }
  const periods = [...new Set(Array.from({ length: data.rows }, (_, row) => labelOf(data, row)))].filter(
    (period) => totals.has(period),
  );
  const ordered = periods.flatMap((period) => totals.get(period) ?? []);
  const average = (k: number) => Float64Array.from(ordered, ({ count, sums }) => sums[k] / count);
  return {
    rows: periods.length,
    periods,
    place: (row) => `period ${periods[row]}`,
    models: names.map((name, k) => ({ name, values: average(k) })),
    benchmark: average(names.length),
    target: undefined,
    riskFree: undefined,
    notices: distinct(warned(found).notices).slice(0, 10),
  };
}
