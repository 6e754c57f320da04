import { z } from 'zod';
import { InputError } from '../stats/errors.ts';
import type { ReadOptions } from '../tables/options.ts';
import { type Column, getColumn, type Table } from '../tables/table.ts';

/** The columns of a table that are not models. */
export const studyColumnsSchema = z.object({
  benchmark: z.string().optional().describe("The benchmark's column"),
  target: z
    .string()
    .optional()
    .describe('The column that is forecast, or the simple returns that positions earn'),
});
export type StudyColumns = z.infer<typeof studyColumnsSchema>;

export function namedColumns({ benchmark, target }: StudyColumns): string[] {
  return [benchmark, target].filter((name) => name !== undefined);
}

/** Choosing some models does not leave out the columns that they are judged against. */
export function keepingColumns(options: ReadOptions, named: string[]): ReadOptions {
  return options.columns ? { ...options, columns: [...new Set([...options.columns, ...named])] } : options;
}

function wholeColumn(table: Table, name: string | undefined): Float64Array | undefined {
  if (name === undefined) return undefined;
  const { values } = getColumn(table, name);
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) throw new InputError(`column ${JSON.stringify(name)} has no value at ${table.place(gap)}`);
  return values;
}

export function splitStudy(
  table: Table,
  names: StudyColumns,
): { benchmark?: Float64Array; target?: Float64Array; models: Column[] } {
  const taken = namedColumns(names);
  return {
    benchmark: wholeColumn(table, names.benchmark),
    target: wholeColumn(table, names.target),
    models: table.columns.filter((column) => !taken.includes(column.name)),
  };
}
