/** Filling gaps, which is done only when asked, and always counted. */
import { type Remedy, remedy } from '../notices.ts';
import { INPUT_TRAITS, type Input } from '../stats/snooping/study/inputs.ts';
import { FILL_BENCHMARK, FILL_FLAT, type Gaps } from '../stats/testing/dataset.ts';
import type { Tally } from './reading.ts';
import { tableError } from './remedies.ts';
import type { Table } from './table.ts';

/** The ways to fill a gap that suit an input. */
export function gapRemedies(input: Input): Remedy[] {
  return INPUT_TRAITS[input].earnsReturns ? [FILL_FLAT] : [FILL_BENCHMARK];
}

/** Refuses a way of filling that has no meaning for an input. A loss of 0, for one, would be a perfect score. */
export function checkGaps({ gaps, levels }: { gaps?: Gaps; levels?: boolean }, input: Input): void {
  const { earnsReturns, noun } = INPUT_TRAITS[input];
  if (gaps === 'flat' && !earnsReturns)
    throw tableError('flat-not-applicable', `gaps: ${noun} cannot be out of the market.`, FILL_BENCHMARK);
  if (gaps === 'benchmark' && levels)
    throw tableError(
      'benchmark-not-applicable',
      "gaps: a curve cannot take the benchmark's level.",
      FILL_FLAT,
    );
}

export function isGap(value: unknown): boolean {
  return value === null || value === undefined || Number.isNaN(value);
}

/** What fills a row's gap, given the series. It may give a gap again. */
export type Filler = (values: ArrayLike<unknown>) => (row: number) => unknown;

export const ZERO: Filler = () => () => 0;

/** A curve stays at its last level, so that its next return spans the gap and none is lost. It starts at its first. */
export const LAST_LEVEL: Filler = (values) => {
  const levels = Array.from(values);
  let last = levels.find((level) => !isGap(level));
  for (const [row, level] of levels.entries()) levels[row] = last = isGap(level) ? last : level;
  return (row) => levels[row];
};

/** A series with its gaps filled, and how many were. One that has none is not copied. */
export function fillSeries(
  values: ArrayLike<unknown>,
  filler: Filler,
): { values: ArrayLike<unknown>; cells: number } {
  let first = 0;
  while (first < values.length && !isGap(values[first])) first++;
  if (first === values.length) return { values, cells: 0 };
  const fill = filler(values);
  let cells = 0;
  const filled = Array.from(values, (value, row) => {
    if (!isGap(value) || isGap(fill(row))) return value;
    cells++;
    return fill(row);
  });
  return { values: filled, cells };
}

/** Fills each column for which there is a filler, and notes the counts in the reading. */
export function fillColumns(table: Table, gaps: Gaps, fillerOf: (name: string) => Filler | undefined): Table {
  const tallies: Tally[] = [];
  const columns = table.columns.map((column) => {
    const filler = fillerOf(column.name);
    const { values, cells } = filler ? fillSeries(column.values, filler) : { ...column, cells: 0 };
    if (cells === 0) return column;
    tallies.push({ name: column.name, cells });
    return { ...column, values: Float64Array.from(values as ArrayLike<number>) };
  });
  if (tallies.length === 0) return table;
  return { ...table, columns, reading: { ...table.reading, filled: { gaps, columns: tallies } } };
}

export interface GapOptions {
  gaps?: Gaps;
  input?: Input;
  levels?: boolean;
  benchmark?: string;
  target?: string;
  riskFree?: string | number;
  /** Whether a missing return of the target is the risk-free rate, and not 0. */
  idlesAtRate?: boolean;
}

/** Fills the gaps in a table of models. `flat` also fills the benchmark, the target and the rate, which are all returns or positions. */
export function fillGaps(table: Table, options: GapOptions): Table {
  const { gaps, input, levels, benchmark, target, riskFree } = options;
  if (!gaps) return table;
  if (input) checkGaps(options, input);
  const isData = (name: string) => name === target || name === riskFree;
  if (gaps === 'flat') {
    const rates = table.columns.find(({ name }) => name === riskFree)?.values;
    const atRate: Filler = () => (row) => (typeof riskFree === 'number' ? riskFree : rates?.[row] || 0);
    return fillColumns(table, gaps, (name) => {
      if (name === target && options.idlesAtRate) return atRate;
      return levels && !isData(name) ? LAST_LEVEL : ZERO;
    });
  }
  if (benchmark === undefined)
    throw tableError(
      'no-benchmark',
      "gaps: the benchmark's values cannot fill them, since it has no column.",
      remedy('benchmark', 'names its column'),
    );
  const rival = table.columns.find(({ name }) => name === benchmark)?.values;
  return fillColumns(table, gaps, (name) => (isData(name) ? undefined : () => (row) => rival?.[row]));
}
