import { z } from 'zod';
import { InputError } from '../stats/errors.ts';
import { columnOf, columnSchema, type Dataset } from '../stats/testing/dataset.ts';
import type { Column } from '../tables/table.ts';

type Columns = Pick<Dataset, 'columns' | 'place'>;

/** The columns of a table that are not models. */
export const studyColumnsSchema = z.object({
  benchmark: columnSchema.optional().describe("The benchmark's column"),
  target: columnSchema
    .optional()
    .describe('The column that is forecast, or the simple returns that positions earn'),
});
export type StudyColumns = z.infer<typeof studyColumnsSchema>;

export function namedColumns({ benchmark, target }: StudyColumns): string[] {
  return [benchmark, target].filter((name) => name !== undefined);
}

function wholeColumn(table: Columns, name: string | undefined): Float64Array | undefined {
  if (name === undefined) return undefined;
  const values = columnOf(table, name);
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) throw new InputError(`column ${JSON.stringify(name)} has no value at ${table.place(gap)}`);
  return values;
}

export function splitStudy(
  table: Columns,
  names: StudyColumns,
): { benchmark?: Float64Array; target?: Float64Array; models: Column[] } {
  const taken = namedColumns(names);
  return {
    benchmark: wholeColumn(table, names.benchmark),
    target: wholeColumn(table, names.target),
    models: table.columns.filter((column) => !taken.includes(column.name)),
  };
}
