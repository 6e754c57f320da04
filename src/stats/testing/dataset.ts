import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { notice, type Remedy, remedy } from '../../notices.ts';
import { quoted } from '../../wording.ts';

export const RANGE: Remedy[] = [
  remedy('from', 'leaves out earlier periods'),
  remedy('to', 'leaves out later periods'),
];

export const DROP_MISSING: Remedy = remedy('dropMissing', 'drops such rows, as for holidays', true);
export const FILL_FLAT: Remedy = remedy('gaps', 'takes a missing return or position for 0', 'flat');
export const FILL_BENCHMARK: Remedy = remedy(
  'gaps',
  "takes the benchmark's forecast or loss for a missing one",
  'benchmark',
);

/** A test that has this option is given its table with the gaps filled. */
export const gapsSchema = z
  .enum(['flat', 'benchmark'])
  .optional()
  .describe(
    "Fills gaps: flat takes a missing return or position for 0, and benchmark takes the benchmark's forecast or loss",
  );
export type Gaps = NonNullable<z.infer<typeof gapsSchema>>;

/** A dated table of numbers, oldest row first. */
export interface Dataset {
  rows: number;
  /** NaN marks a missing value. A column that numbers a panel's series has their labels, unless it was recorded. */
  columns: readonly { name: string; values: Float64Array; labels?: readonly string[] }[];
  periods?: readonly string[];
  /** Where a row, counted from 0, stands in the user's file. */
  place(row: number): string;
  /** The ways in which the sender could have a column's gaps filled. */
  gapRemedies?(column: string): Remedy[];
  /** The rows from `start` up to `end` that lie between two periods, both included and however spelled. */
  between(bounds: { from?: string; to?: string }): { start: number; end: number };
}

/** Marks an option that names a column, so that readers and forms know which columns a test uses. */
export const columnSchema = z.string().min(1).meta({ 'x-column': true });
export const periodSchema = z.union([z.string().min(1), z.int()], 'must be a period, such as 1965-01');

export const rangeShape = {
  from: periodSchema.optional().describe("The first period of the target's that is used"),
  to: periodSchema.optional().describe("The last period of the target's that is used"),
};
export type Range = { from?: string | number; to?: string | number };

export const sampleReportSchema = z.object({
  n: z.int().describe('Rows or pairs used'),
  first: z.string().describe("The first one's period, or its row"),
  last: z.string(),
  trimmed: z.object({ start: z.int(), end: z.int() }).describe('Incomplete ones left out at each end'),
});
export type SampleReport = z.infer<typeof sampleReportSchema>;

export function columnOf(data: Pick<Dataset, 'columns'>, name: string): Float64Array {
  const column = data.columns.find((each) => each.name === name);
  if (column) return column.values;
  throw new InputError(
    `There is no column ${quoted(name)}. The columns are ${quoted(data.columns.slice(0, 20).map((each) => each.name))}.`,
  );
}

/** A row's period, or its number when there are no periods. Recorded tests store this, so it cannot be reworded. */
export function labelOf(data: Pick<Dataset, 'periods'>, row: number): string {
  return data.periods?.[row] ?? `row ${row + 1}`;
}

/** A column, read `lag` rows before the row of the target. */
export interface Term {
  column: string;
  lag: number;
}

/** Rows `start` up to `end` of the target. */
export interface Span {
  start: number;
  end: number;
  report: SampleReport;
}

/** The target's rows in the range for which every term has a value. Incomplete rows at either end are trimmed; a gap inside is refused. */
export function completeSpan(
  data: Dataset,
  terms: readonly Term[],
  { from, to }: Range,
  fewest: number,
): Span {
  const read = terms.map((term) => ({ ...term, values: columnOf(data, term.column) }));
  const lacking = (row: number) => read.find(({ values, lag }) => Number.isNaN(values[row - lag]));
  const range = data.between({ from: from?.toString(), to: to?.toString() });
  const earliest = read.reduce((row, { lag }) => Math.max(row, lag), range.start);
  let [start, end] = [earliest, range.end];
  while (start < end && lacking(start)) start++;
  while (start < end && lacking(end - 1)) end--;
  const n = Math.max(0, end - start);
  if (n < fewest) {
    const names = quoted([...new Set(terms.map((term) => term.column))]);
    throw new InputError(
      `There are too few rows: ${n} are complete in ${names}, and the test needs ${fewest}.`,
    );
  }
  for (let row = start; row < end; row++) {
    for (const { column, values, lag } of read) {
      const value = values[row - lag];
      if (Math.abs(value) <= 1e50) continue;
      const place = data.place(row - lag);
      if (!Number.isNaN(value)) throw new InputError(`Column ${quoted(column)} is beyond ±1e50 at ${place}.`);
      const message = `Column ${quoted(column)} has a gap at ${place}. Fill it, or leave its row out.`;
      throw new InputError(
        notice('gap', message, ...RANGE, DROP_MISSING, ...(data.gapRemedies?.(column) ?? [])),
      );
    }
  }
  for (const { column, values, lag } of read) {
    const used = values.subarray(start - lag, end - lag);
    // Fourth powers of such numbers underflow, and would change a result without a sign.
    if (used.every((value) => Math.abs(value) < 1e-50) && used.some((value) => value !== 0)) {
      throw new InputError(`Column ${quoted(column)} is below 1e-50 throughout. Rescale it.`);
    }
  }
  const trimmed = { start: start - earliest, end: range.end - end };
  return { start, end, report: { n, first: labelOf(data, start), last: labelOf(data, end - 1), trimmed } };
}

/** The same rows of several columns, in the order named. */
export function completeColumns(
  data: Dataset,
  names: readonly string[],
  range: Range,
  fewest: number,
): Span & { columns: Float64Array[] } {
  const span = completeSpan(
    data,
    names.map((column) => ({ column, lag: 0 })),
    range,
    fewest,
  );
  return { ...span, columns: names.map((name) => columnOf(data, name).subarray(span.start, span.end)) };
}
