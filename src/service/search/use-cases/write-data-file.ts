import Papa from 'papaparse';
import { guardPeriod } from '../../../tables/formulas.ts';
import { readableColumns } from '../holdout.ts';
import type { OpenSearch } from '../project.ts';
import { projectDataOf } from '../project.ts';

export const CSV_TYPE = 'text/csv; charset=utf-8';

const ROWS_IN_CHUNK = 2048;

/** The shortest text that reads back as the same double. */
function exact(value: number | undefined): string {
  return Object.is(value, -0) ? '-0' : String(value ?? '');
}

/** One row a period, numbered from 1 if there are no labels. A column that stops short leaves empty cells. */
function* periodTable(
  n: number,
  periods: readonly string[] | undefined,
  columns: { name: string; values: ArrayLike<number> }[],
): Generator<string> {
  // Excel needs the mark to read anything beyond ASCII, but plainer readers take it for part of the header.
  const mark = periods?.some((label) => /[^ -~]/.test(label)) ? '\uFEFF' : '';
  yield `${mark}period,${columns.map(({ name }) => name).join()}\r\n`;
  const row = (t: number) => [
    periods ? guardPeriod(periods[t]) : t + 1,
    ...columns.map(({ values }) => exact(values[t])),
  ];
  for (let at = 0; at < n; at += ROWS_IN_CHUNK) {
    const rows = Array.from({ length: Math.min(ROWS_IN_CHUNK, n - at) }, (_, k) => row(at + k));
    yield `${Papa.unparse(rows)}\r\n`;
  }
}

/** The series that the project has. Held periods are empty until the closing. */
export async function readDataFile(project: OpenSearch): Promise<Generator<string>> {
  const columns = Object.entries(await readableColumns(project)).map(([name, values]) => ({ name, values }));
  return periodTable(project.definition.n, (await projectDataOf(project)).periods, columns);
}

/** The periods beside an empty column, so that a template sent back unfilled is refused. */
export async function readTemplate(project: OpenSearch): Promise<Generator<string>> {
  const { periods } = await projectDataOf(project);
  return periodTable(project.definition.n, periods, [{ name: 'my_model', values: [] }]);
}
