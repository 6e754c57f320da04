import type { StudyColumns } from '../../../api/study-columns.ts';
import { InputError } from '../../../errors.ts';
import { LATEST_FORMAT } from '../../../ledger/formats.ts';
import { type Batch, modelChecker, seriesOf } from '../../../ledger/search/series/batch.ts';
import { distinct, type Found, type Notice, warned } from '../../../notices.ts';
import { BOOTSTRAP_LIMITS } from '../../../stats/resampling/stationary.ts';
import { defineStudy } from '../../../stats/snooping/study/define.ts';
import { INPUT_TRAITS, type Input, type Series, type Study } from '../../../stats/snooping/study/inputs.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { performanceOf } from '../../../stats/snooping/study/performance.ts';
import { columnOf, type Dataset, labelOf } from '../../../stats/testing/dataset.ts';
import {
  checkPanelOptions,
  decidingSeries,
  divisorOf,
  noisyDivisors,
  type PanelOptions,
  panelColumns,
  seriesIn,
  unitColumns,
} from '../../../stats/testing/panel.ts';
import type { Adjustments } from '../../../tables/adjustments.ts';
import { findLikelyMistakes, mistakesOfPanel } from '../../likely-mistakes.ts';
import { adjustStudy, type StudyTable } from '../../study-columns.ts';
import { settingsWarnings } from '../cautions.ts';
import { resolveHoldout } from '../holdout/settings.ts';
import { portfolioReturns } from './portfolio.ts';

export interface ReductionOptions extends PanelOptions, StudyColumns, Adjustments, Pick<Study, 'earlier'> {
  input: Input;
  measure?: Measure;
  cost?: number;
  /** As `check` takes it. No divisor comes from these last periods, and ruin in them is floored, not refused. */
  holdout?: number | string;
  /** Only the models are wanted, so losses and forecasts need no benchmark. The one returned then means nothing. */
  modelsAlone?: boolean;
}

/** What a reduction was made over. */
export interface Reduction {
  /** The labels of the series or assets, in order of first appearance. Quantiles and cutoffs are no part of them. */
  series: string[];
  /** With a column of quantiles: those in it, rising. */
  quantiles?: number[];
  /** With `relative`: one for each series. */
  divisors?: number[];
}

/** The models and the benchmark hold performance: losses with their sign turned, or log returns over the risk-free rate. */
export interface ReducedPanel extends StudyTable, Reduction {
  periods: string[];
  /** In the order in which they were added up. */
  parts: Part[];
  notices: Notice[];
}

/** The rows of one series, or of one quantile of it, as a study of their own. */
export interface Part {
  /** Its values in all the panel's own columns. */
  label: string;
  series: number;
  study: Study;
  batch: Batch;
  /** The reduced table's row for each of its own. */
  at: number[];
}

/** Labels that are no dates have only the order in which the panel gives them. */
function periodsOf(data: Dataset, tables: readonly StudyTable[]): string[] {
  const used = new Set(tables.flatMap(({ periods = [] }) => periods));
  return [...new Set(data.periods)].filter((period) => used.has(period));
}

function splitPanel(
  data: Dataset,
  options: ReductionOptions,
): { label: string; first: number; table: StudyTable }[] {
  const keys = panelColumns(options);
  const { labels, ofRow } = seriesIn(data, keys);
  const groups = labels.map((): number[] => []);
  for (const [row, part] of ofRow.entries()) groups[part].push(row);
  const columns = data.columns.filter(({ name }) => !keys.includes(name));
  return groups.map((rows, k) => {
    const own = {
      rows: rows.length,
      columns: columns.map((column) => ({
        ...column,
        values: Float64Array.from(rows, (row) => column.values[row]),
      })),
      periods: rows.map((row) => labelOf(data, row)),
      place: (row: number) => data.place(rows[row]),
    };
    return { label: labels[k], first: rows[0], table: adjustStudy(own, options) };
  });
}

function checkPart(
  { models, ...table }: StudyTable,
  options: ReductionOptions & { quantile?: number },
): Pick<Part, 'study' | 'batch'> {
  const { input, measure, modelsAlone, assets, earlier } = options;
  const n = table.rows;
  const hasStandIn = modelsAlone && !table.benchmark && !INPUT_TRAITS[input].earnsReturns;
  const study = defineStudy({
    ...options,
    ...table,
    ...(hasStandIn && { benchmark: input === 'loss' ? 0 : 1 }),
    n,
    measures: measure && [measure],
    ...(!earlier?.longSeriesOnly && { partOf: assets === undefined ? 'average' : 'portfolio' }),
  });
  const layout = { input, n, B: 1, ledgerFormat: LATEST_FORMAT } as const;
  return { study, batch: models.map(modelChecker({ layout, study }, { place: table.place })) };
}

function performanceIn({ study }: Part): (values: Series) => Float64Array {
  const [write, h] = [performanceOf(study, study.measures[0]), new Float64Array(study.benchmark.length)];
  return (values) => {
    write(values, h);
    return h;
  };
}

/** For each series, the benchmark's losses in the first n periods. */
function benchmarkLosses(parts: readonly Part[], series: number, n: number): number[][] {
  const losses = Array.from({ length: series }, (): number[] => []);
  for (const part of parts) {
    const h = performanceIn(part)(part.study.benchmark);
    for (const [t, row] of part.at.entries()) if (row < n) losses[part.series].push(0 - h[t]);
  }
  return losses;
}

/** Each model's mean performance in each period, and then the benchmark's. The order of the sums is part of format 2. */
function averages(parts: readonly Part[], rows: number, divisors?: readonly number[]): Float64Array[] {
  const sums = Array.from({ length: parts[0].batch.length + 1 }, () => new Float64Array(rows));
  const counts = new Int32Array(rows);
  for (const part of parts) {
    const { at, batch, study } = part;
    const [performance, divisor] = [performanceIn(part), divisors?.[part.series] ?? 1];
    for (const row of at) counts[row]++;
    for (const [k, values] of [...seriesOf(batch), study.benchmark].entries()) {
      const h = performance(values);
      for (let t = 0; t < at.length; t++) sums[k][at[t]] += h[t] / divisor;
    }
  }
  return sums.map((sum) => sum.map((value, row) => value / counts[row]));
}

/** What a series' own columns give warning of, in the first n periods. A few rows show nothing. */
function mistakesIn({ study, batch, at }: Part, periods: readonly string[], n: number): Found {
  const own = at.filter((row) => row < n).map((row) => periods[row]);
  if (own.length < BOOTSTRAP_LIMITS.minN) return [];
  const [benchmark, target, riskFree] = [study.benchmark, study.target, study.riskFree].map((values) =>
    values?.subarray(0, own.length),
  );
  const seen = { ...study, benchmark: benchmark ?? study.benchmark, target, riskFree };
  const models = batch.map((model) => ({ ...model, series: model.series.subarray(0, own.length) }));
  return [...settingsWarnings({ study: seen, periods: own }), ...findLikelyMistakes(seen, models)];
}

/** A portfolio may well never hold one asset, or hold it as the benchmark does. */
function ofPortfolios(byAsset: readonly Notice[][]): Notice[] {
  const isOfAll = ({ message }: Notice) =>
    byAsset.every((own) => own.some((each) => each.message === message));
  return distinct(byAsset.flat()).filter(
    (said) => !['never-trades', 'copy-of-benchmark'].includes(said.code) || isOfAll(said),
  );
}

function checkOptions(options: ReductionOptions): void {
  const { input, measure, assets, relative } = options;
  const { noun, target, earnsReturns } = INPUT_TRAITS[input];
  if (assets !== undefined && target !== 'returns')
    throw new InputError(`assets: makes a portfolio of weights or positions, not of ${noun}.`);
  if (relative && earnsReturns)
    throw new InputError(`relative: applies to losses and forecasts, not to ${noun}.`);
  checkPanelOptions(options, measure);
}

/**
 * Reduces a panel to one number for each model and period: the average across the series that have the period, or
 * the return of a portfolio.
 */
export function reducePanel(data: Dataset, options: ReductionOptions): ReducedPanel {
  checkOptions(options);
  const { input, benchmark, relative, quantile, measure } = options;
  if (relative && benchmark === undefined)
    throw new InputError('relative: needs a benchmark, whose mean loss on each series is the divisor.');
  const { labels, ofRow } = seriesIn(data, unitColumns(options));
  const quantiles = typeof quantile === 'string' ? columnOf(data, quantile) : undefined;
  const pieces = splitPanel(data, options);
  const periods = periodsOf(
    data,
    pieces.map(({ table }) => table),
  );
  const rows = periods.length;
  const rowOf = new Map(periods.map((period, row) => [period, row]));
  const parts = pieces.map(({ label, first, table }) => ({
    label,
    series: ofRow[first],
    at: (table.periods ?? []).map((period) => rowOf.get(period) ?? 0),
    ...checkPart(table, {
      ...options,
      quantile: typeof quantile === 'string' ? quantiles?.[first] : quantile,
    }),
  }));
  // An order that no file decides, so that teams who list the same series differently get the same bits.
  if (!options.earlier?.seriesInFileOrder) parts.sort((a, b) => (a.label < b.label ? -1 : 1));
  const n = rows - (resolveHoldout({ holdout: options.holdout }, { n: rows, periods }).holdout ?? 0);
  const hasUnits = !INPUT_TRAITS[input].earnsReturns && measure !== 'direction' && measure !== 'qlike';
  const losses = hasUnits && benchmark !== undefined ? benchmarkLosses(parts, labels.length, n) : [];
  const divisors = relative ? labels.map((label, k) => divisorOf(label, losses[k])) : undefined;
  const reduced =
    options.assets === undefined
      ? averages(parts, rows, divisors)
      : portfolioReturns(parts, { periods, searchPeriods: n, hasBenchmark: benchmark !== undefined });
  const mistakes = parts.map((part) => warned(mistakesIn(part, periods, n)).notices);
  const found = [
    !relative && decidingSeries(labels, losses),
    // Held periods have no part in their divisors.
    relative &&
      n === rows &&
      noisyDivisors(
        labels.length,
        new Set(parts.flatMap(({ series, at }) => at.map((row) => series * rows + row))).size,
      ),
    ...(options.assets === undefined ? mistakesOfPanel(mistakes) : ofPortfolios(mistakes)),
  ];
  return {
    rows,
    periods,
    place: (row) => `period ${periods[row]}`,
    models: parts[0].batch.map(({ name }, k) => ({ name, values: reduced[k] })),
    benchmark: reduced[reduced.length - 1],
    target: undefined,
    riskFree: undefined,
    series: labels,
    parts,
    ...(quantiles && { quantiles: [...new Set(quantiles)].sort((a, b) => a - b) }),
    ...(divisors && { divisors }),
    notices: distinct(warned(found).notices).slice(0, 10),
  };
}
