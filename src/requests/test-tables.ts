import { InputError } from '../errors.ts';
import { LIMITS } from '../ledger/limits.ts';
import type { Declaration } from '../stats/testing/declaration.ts';
import { isPanel, type PanelOptions, panelColumns } from '../stats/testing/panel.ts';
import { type Adjustments, leadRows } from '../tables/adjustments.ts';
import { groupsFromColumns } from '../tables/from-columns.ts';
import type { ReadOptions, TableOptions } from '../tables/options.ts';
import { type Group, stackSeries } from '../tables/panel.ts';
import { readGroups } from '../tables/read.ts';
import type { Table } from '../tables/table.ts';
import { fieldsOf } from './fields.ts';
import type { TestRequest } from './test-request.ts';

/** Only the columns that the test uses are read, so the others may hold text or gaps. */
function withColumns(test: Declaration, options: Record<string, unknown>, read: ReadOptions): ReadOptions {
  const named = fieldsOf(test.options)
    .flatMap((field) => (field.namesColumns ? [options[field.name] ?? []].flat() : []))
    .filter((name) => typeof name === 'string');
  const everything = read.columns === undefined && (test.readsEveryColumn?.(options) || named.length === 0);
  return everything ? read : { ...read, columns: [...new Set([...(read.columns ?? []), ...named])] };
}

const MISSING = 'data: is missing; send a table as `data`, or a file';

type Options = Record<string, unknown> & Adjustments & PanelOptions;

/** How to read for a test, and the columns by which its rows fall into groups: `by`'s first. */
function planOf(
  test: Declaration,
  options: Options,
  { read, by }: TestRequest,
): { read: TableOptions; groups: string[] } {
  return {
    read: { ...withColumns(test, options, read), leadRows: leadRows(options) },
    groups: [...(by === undefined ? [] : [by]), ...panelColumns(options)],
  };
}

/** One table for each run. The series that a run averages over are stacked. */
function tablesOf(
  groups: readonly Group<Table>[],
  options: Options,
  { by }: TestRequest,
): Group<Table>[] {
  if (!isPanel(options)) return [...groups];
  const runs = new Map<string, Group<Table>[]>();
  for (const { keys, rows } of groups) {
    const [key, ...own] = by === undefined ? ['', ...keys] : keys;
    if (!runs.has(key)) runs.set(key, []);
    runs.get(key)?.push({ keys: own, rows });
  }
  return Array.from(runs, ([key, series]) => ({ keys: [key], rows: stackSeries(series, options) }));
}

export function inlineTables(test: Declaration, options: Options, request: TestRequest): Group<Table>[] {
  const { source } = request;
  if (!source || !('data' in source)) throw new InputError(MISSING);
  const { read, groups } = planOf(test, options, request);
  return tablesOf(groupsFromColumns(source, read, groups), options, request);
}

export async function tablesFor(
  test: Declaration,
  options: Options,
  request: TestRequest,
  maxBytes: number = LIMITS.bodyBytes,
): Promise<Group<Table>[]> {
  if (!request.source || 'data' in request.source) return inlineTables(test, options, request);
  const { bytes, ...hints } = request.source;
  const { read, groups } = planOf(test, options, request);
  return tablesOf(await readGroups(bytes, { ...read, ...hints, maxBytes }, groups), options, request);
}
