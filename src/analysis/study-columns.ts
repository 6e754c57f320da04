import type { StudyColumns } from '../api/study-columns.ts';
import { InputError } from '../errors.ts';
import { notice } from '../notices.ts';
import { flatValue, INPUT_TRAITS, INPUTS, type Input } from '../stats/snooping/study/inputs.ts';
import { columnOf, type Dataset, DROP_MISSING, FILL_FLAT } from '../stats/testing/dataset.ts';
import {
  type Adjustments,
  adjustSeries,
  checkAdjustments,
  flatUntilStart,
  leadingGaps,
  leadRows,
} from '../tables/adjustments.ts';
import type { Column } from '../tables/table.ts';

type Columns = Pick<Dataset, 'columns' | 'place'>;

export function namedColumns({ benchmark, target, riskFree }: StudyColumns): string[] {
  return [benchmark, target, riskFree].filter((name) => typeof name === 'string');
}

function wholeColumn(table: Columns, name: string | undefined, input?: Input): Float64Array | undefined {
  if (name === undefined) return undefined;
  const values = columnOf(table, name);
  const gap = values.findIndex(Number.isNaN);
  if (gap < 0) return values;
  // Nothing can stand in for an outcome, or for the benchmark's own forecast.
  const remedies = [...(input && INPUT_TRAITS[input].earnsReturns ? [FILL_FLAT] : []), DROP_MISSING];
  throw new InputError(
    notice(
      InputError.code,
      `column ${JSON.stringify(name)} has no value at ${table.place(gap)}.`,
      ...remedies,
    ),
  );
}

export function splitStudy(
  table: Columns,
  names: StudyColumns & { input?: Input },
): Record<'benchmark' | 'target', Float64Array | undefined> & {
  riskFree: Float64Array | number | undefined;
  models: Column[];
} {
  const taken = namedColumns(names);
  return {
    benchmark: wholeColumn(table, names.benchmark, names.input),
    target: wholeColumn(table, names.target, names.input),
    riskFree:
      typeof names.riskFree === 'number' ? names.riskFree : wholeColumn(table, names.riskFree, names.input),
    models: table.columns.filter((column) => !taken.includes(column.name)),
  };
}

/** A table's columns by their parts in a study. */
export interface StudyTable
  extends ReturnType<typeof splitStudy>,
    Pick<Dataset, 'rows' | 'periods' | 'place'> {}

/** Adjusts the models and the benchmark, and drops the rows at the start that then have no value. */
export function adjustStudy(
  table: Omit<Dataset, 'between'>,
  options: StudyColumns & Adjustments & { input: Input },
): StudyTable {
  const { input, target, riskFree, warmUp } = options;
  checkAdjustments(options, input);
  if (leadRows(options) === 0 && !warmUp) return { ...table, ...splitStudy(table, options) };
  const rates =
    typeof riskFree === 'string'
      ? columnOf(table, riskFree)
      : new Float64Array(table.rows).fill(riskFree ?? 0);
  const adjusted = table.columns.map((column) => {
    if (column.name === target || column.name === riskFree) return column;
    const values = adjustSeries(column.values, options, {
      label: `column ${JSON.stringify(column.name)}`,
      place: table.place,
    });
    const filled = warmUp === 'flat' ? flatUntilStart(values, flatValue({ input, riskFree: rates })) : values;
    return { ...column, values: Float64Array.from(filled as ArrayLike<number>) };
  });
  const gaps = adjusted.map(({ values }) => (warmUp === 'trim' ? leadingGaps(values) % values.length : 0));
  const start = gaps.reduce(
    (latest, count) => Math.max(latest, count),
    Math.min(leadRows(options), table.rows),
  );
  const rest = {
    rows: table.rows - start,
    periods: table.periods?.slice(start),
    place: (row: number) => table.place(row + start),
    columns: adjusted.map((column) => ({ ...column, values: column.values.subarray(start) })),
  };
  return { ...rest, ...splitStudy(rest, options) };
}

/** A column of prices is the target, where one is needed and no other is named. */
export function targetFor(
  { input, target, benchmark }: { input?: unknown; target?: string; benchmark?: unknown },
  price?: string,
): string | undefined {
  const isNeeded = !INPUTS.includes(input as Input) || INPUT_TRAITS[input as Input].target;
  return target ?? (isNeeded && price !== benchmark ? price : undefined);
}
