import type { z } from 'zod';
import { resolveHoldout } from '../../analysis/search/holdout/settings.ts';
import { realityCheck } from '../../analysis/search/reality-check/index.ts';
import {
  type ReducedPanel,
  type ReductionOptions,
  reducePanel,
} from '../../analysis/search/reality-check/panel.ts';
import { namedColumns, targetFor } from '../../analysis/study-columns.ts';
import type { PanelFileOptions } from '../../api/search/contributions.ts';
import type { ProjectRequest, projectFileSchema } from '../../api/search/projects.ts';
import { InputError } from '../../errors.ts';
import { bytesOf, digestOf } from '../../ledger/blob.ts';
import { requireFeature, type Versioned } from '../../ledger/formats.ts';
import { canonicalBytes, conform } from '../../ledger/json.ts';
import {
  checkReduction,
  checkSameOptions,
  heldBenchmarkDigest,
  MOST_LISTED,
  neededColumns,
  otherReduction,
  type Panel,
  panelRecordSchema,
  type Reduction,
  reducedInput,
} from '../../ledger/search/panel.ts';
import type { Model } from '../../ledger/search/series/batch.ts';
import { isLine } from '../../ledger/text.ts';
import type { Notice } from '../../notices.ts';
import { INPUT_TRAITS } from '../../stats/snooping/study/inputs.ts';
import { MEASURES, type Measure } from '../../stats/snooping/study/measures.ts';
import { type PanelOptions, panelColumns, seriesColumns } from '../../stats/testing/panel.ts';
import { type Adjustments, leadRows } from '../../tables/adjustments.ts';
import { datasetOf } from '../../tables/dataset.ts';
import { areClockTimes } from '../../tables/dates/zone.ts';
import { matchPeriods } from '../../tables/periods.ts';
import type { FileOptions } from '../../tables/read.ts';
import type { Reading } from '../../tables/reading.ts';
import type { Table } from '../../tables/table.ts';
import { count, quote, quoteSome } from '../../wording.ts';
import { tablesFor } from '../test-tables.ts';

// A project's panel and each submitted one are read and reduced here, just as `check` does it.

async function readPanel(bytes: Uint8Array, read: FileOptions, options: ReductionOptions): Promise<Table> {
  const request = { options: {}, read, stored: {}, source: { bytes } };
  return (await tablesFor(realityCheck, { ...options }, request, read.maxBytes)).tables[0].rows;
}

/** Refuses, by name, a panel's option in a format that cannot record it. */
export function requirePanels(project: Versioned, options: PanelOptions): void {
  for (const name of ['averageOver', 'assets', 'relative'] as const)
    if (options[name]) requireFeature(project, 'panel', name);
  if (typeof options.quantile === 'string') requireFeature(project, 'panel', 'quantile as a column');
}

/** The options in the one form in which they are recorded and compared. */
function recordedOptions(
  options: PanelOptions & Pick<ReductionOptions, 'input' | 'measure' | 'cost'>,
): Omit<Panel, 'data' | 'columns' | 'series'> {
  const { input, measure, assets, relative, quantile, cost } = options;
  const averageOver = seriesColumns({ ...options, assets: undefined });
  return {
    input,
    measure: input === 'forecast' ? measure : undefined,
    averageOver: averageOver.length > 0 ? averageOver : undefined,
    assets,
    relative: relative || undefined,
    quantile,
    cost: cost || undefined,
  };
}

/** What the panel holds in its first n periods, which are all that may be told. */
function contentsOf(
  table: Table,
  reduced: ReducedPanel,
  options: PanelOptions,
  n: number,
): Pick<Panel, 'data' | 'series'> {
  const parts = reduced.parts
    .map(({ label, study, at }) => ({
      label,
      study,
      at: at.filter((row) => row < n),
    }))
    .filter(({ at }) => at.length > 0);
  const valuesOf = (column: 'target' | 'riskFree' | 'benchmark') =>
    parts.flatMap(({ study, at }) => Array.from(study[column]?.subarray(0, at.length) ?? []));
  const digest = (...lists: number[][]) =>
    digestOf(bytesOf(Float64Array.from(lists.flat(), (value) => value + 0)));
  const searched = new Set(reduced.periods.slice(0, n));
  const series = panelColumns(options).map((column) => {
    const { values = [], labels } = table.columns.find(({ name }) => name === column) ?? {};
    const used = new Set(Array.from(values).filter((_, row) => searched.has(table.periods?.[row] ?? '')));
    const texts = Array.from(used, (value) => labels?.[value] ?? String(value)).sort();
    return {
      column,
      count: texts.length,
      ...(texts.length <= MOST_LISTED && texts.every(isLine) && { values: texts }),
    };
  });
  const data = {
    rows: digestOf(canonicalBytes(parts.map(({ label, at }) => [label, at]))),
    outcomes: digest(valuesOf('target'), valuesOf('riskFree')),
    benchmark: digest(valuesOf('benchmark'), Array.from(reduced.benchmark?.subarray(0, n) ?? [])),
  };
  return { data, series };
}

/** The reduction gives performance, and a project of losses keeps them as losses. */
function asStored(
  panel: Pick<Panel, 'input' | 'measure'>,
  values: Float64Array = new Float64Array(),
): Float64Array {
  return reducedInput(panel) === 'loss' ? values.map((value) => 0 - value) : values;
}

/** Returns are reduced alike for every measure, except that a Sharpe ratio's default benchmark is cash. */
function measureOfReturns(measures: readonly Measure[] = []): Measure | undefined {
  return measures.find((measure) => MEASURES[measure].kind === 'ratio');
}

/** The fields of a new project that its panel decides. */
export async function readProjectPanel(
  bytes: Uint8Array,
  read: FileOptions,
  given: z.output<typeof projectFileSchema>,
): Promise<{ fields: Partial<ProjectRequest>; rows: number; reading: Reading; notices: Notice[] }> {
  const { input, measures, benchmark, target, riskFree } = given;
  const traits = INPUT_TRAITS[input];
  if (!traits.earnsReturns && measures && measures.length > 1)
    throw new InputError('measures: a panel is reduced to one loss, so its project has one measure');
  const measure = traits.earnsReturns ? measureOfReturns(measures) : (measures ?? traits.measures)[0];
  const options = { ...given, measure };
  const table = await readPanel(bytes, read, options);
  const own = [...namedColumns(options), ...panelColumns(options)];
  const reduced = reducePanel(
    datasetOf({ ...table, columns: table.columns.filter(({ name }) => own.includes(name)) }),
    options,
  );
  const { rows, periods, notices } = reduced;
  const n = rows - (resolveHoldout(given, { n: rows, periods }).holdout ?? 0);
  // Only clusters cannot be read without being told which column holds the periods.
  const period = panelColumns(options).find((name) => name === given.periodColumn);
  const record = {
    ...recordedOptions(options),
    columns: { benchmark, target, riskFree, period },
    ...contentsOf(table, reduced, options, n),
  };
  const panel = conform(panelRecordSchema, record, 'the panel');
  const fields = {
    panel,
    input: reducedInput(panel),
    measures: traits.earnsReturns ? measures : undefined,
    benchmark: Array.from(asStored(panel, reduced.benchmark)),
    periods,
    // The reduction has used these up.
    cost: undefined,
    quantile: undefined,
  };
  return { fields, rows, reading: table.reading, notices };
}

export interface PanelProject extends Versioned {
  panel: Panel;
  n: number;
  holdout?: number;
  measures?: readonly Measure[];
  periods?: readonly string[];
}

/** Labels that are no dates may come in any order, and the project's decides which of them are held. */
function inProjectOrder(table: Table, { periods: wanted, n }: PanelProject, adjustments: Adjustments): Table {
  const { periods = [] } = table;
  const distinct = [...new Set(periods)];
  const given = distinct.slice(Math.min(leadRows(adjustments), Math.max(0, distinct.length - n)));
  const order = wanted ? matchPeriods(wanted, given) : [];
  if (order.every((row, t) => row === t)) return table;
  if (leadRows(adjustments) > 0 || adjustments.warmUp)
    throw new InputError("levels, shift and warmUp need the rows in the project's order");
  const rank = new Map(Array.from(order, (row, t) => [given[row], t]));
  const rows = [...periods.keys()].sort((a, b) => (rank.get(periods[a]) ?? 0) - (rank.get(periods[b]) ?? 0));
  return {
    ...table,
    columns: table.columns.map((column) => ({
      ...column,
      values: Float64Array.from(rows, (row) => column.values[row]),
    })),
    periods: rows.map((row) => periods[row]),
    place: (row) => table.place(rows[row]),
  };
}

/** Names the series that differ, where both panels list theirs. The digests would only say that some do. */
function checkSameSeries(ours: Panel['series'], theirs: Panel['series']): void {
  for (const [k, { column, values }] of ours.entries()) {
    const sent = theirs[k].values;
    if (!values || !sent) continue;
    const [missing, extra] = [
      values.filter((value) => !sent.includes(value)),
      sent.filter((value) => !values.includes(value)),
    ];
    const faults = [
      missing.length > 0 && `lacks ${quoteSome(missing, 5)}`,
      extra.length > 0 && `also has ${quoteSome(extra, 5)}`,
    ].filter(Boolean);
    if (faults.length > 0)
      throw otherReduction(
        `The submission is over other series than the project's: its column ${quote(column)} ${faults.join(', and ')}.`,
      );
  }
}

/** The sender named no column, so one that is missing needs explaining. */
async function sayingWhatIsNeeded<Result>(panel: Panel, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError && error.message.startsWith('There is no column'))) throw error;
    const needed = quoteSome(neededColumns(panel), 30);
    throw otherReduction(
      `The project was made from a panel, so a file needs ${needed} beside its models. ${error.message}`,
    );
  }
}

/** A panel file's models, reduced as the project's benchmark was. Any option that is given must be the project's. */
export async function readSubmittedPanel(
  bytes: Uint8Array,
  given: FileOptions & Adjustments & PanelFileOptions,
  project: PanelProject,
): Promise<{
  models: Model[];
  periods: string[];
  reduction: Reduction;
  reading: Reading;
  notices: Notice[];
}> {
  const { panel, holdout = 0 } = project;
  const { data: _data, series: _series, columns, ...fixed } = panel;
  const asked = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  checkSameOptions(panel, recordedOptions({ ...fixed, ...asked }), 'the submission');
  const options = {
    ...given,
    ...fixed,
    measure: panel.measure ?? measureOfReturns(project.measures),
    benchmark: given.benchmark ?? columns.benchmark,
    target: targetFor({ ...given, input: panel.input }, given.price) ?? columns.target,
    riskFree: given.riskFree ?? columns.riskFree,
    holdout,
  };
  const read = {
    ...given,
    periodColumn: columns.period ?? given.periodColumn,
    localClock: areClockTimes(project.periods),
  };
  const { table, reduced } = await sayingWhatIsNeeded(panel, async () => {
    const ordered = inProjectOrder(await readPanel(bytes, read, options), project, given);
    return { table: ordered, reduced: reducePanel(datasetOf(ordered), options) };
  });
  if (reduced.rows !== project.n)
    throw new InputError(
      `The panel is reduced to ${count(reduced.rows, 'period')}, but the project has n = ${project.n}.`,
    );
  const n = project.n - holdout;
  const { data, series } = contentsOf(table, reduced, options, n);
  checkSameSeries(panel.series, series);
  const heldBenchmark = holdout
    ? heldBenchmarkDigest(asStored(panel, reduced.benchmark).subarray(n))
    : undefined;
  const reduction = { ...fixed, data, heldBenchmark };
  checkReduction(project, reduction);
  const params = new Map(table.columns.map((column) => [column.name, column.params]));
  return {
    models: reduced.models.map(({ name, values }) => ({
      name,
      values: asStored(panel, values),
      params: params.get(name),
    })),
    periods: reduced.periods,
    reduction,
    reading: table.reading,
    // How the series are weighed was settled as the project was made.
    notices: reduced.notices.filter(({ code }) => code !== 'deciding-series'),
  };
}
