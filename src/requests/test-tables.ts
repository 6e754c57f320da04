import type { Runs } from '../analysis/groups.ts';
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
import { partsOf, withGapRemedies, withGapsFilled } from './test-gaps.ts';
import type { TestRequest } from './test-request.ts';

/** Only the columns that the test uses are read, so the others may hold text or gaps. */
function withColumns(test: Declaration, options: Record<string, unknown>, read: ReadOptions): TableOptions {
  const named = fieldsOf(test.options)
    .flatMap((field) => (field.namesColumns ? [options[field.name] ?? []].flat() : []))
    .filter((name) => typeof name === 'string');
  const everything = read.columns === undefined && (test.readsEveryColumn?.(options) || named.length === 0);
  return everything
    ? { ...read, named }
    : { ...read, named, columns: [...new Set([...(read.columns ?? []), ...named])] };
}

const MISSING = 'data: is missing; send a table as `data`, or a file';

type Options = Record<string, unknown> & Adjustments & PanelOptions;

/** How to read for a test, the columns by which its rows fall into groups (`by`'s first), and what to make of those. */
function planOf(
  test: Declaration,
  options: Options,
  { read, by }: TestRequest,
): { read: TableOptions; groups: string[]; runsOf(groups: Group<Table>[]): Runs } {
  const refusals = new Map<string, InputError>();
  const onRefusal = ([key]: string[], error: InputError) => refusals.set(key, refusals.get(key) ?? error);
  const keys = panelColumns(options);
  return {
    read: {
      ...withColumns(test, options, read),
      leadRows: leadRows(options),
      parts: partsOf(test, options),
      levels: options.levels,
      gaps: options.gaps,
      sameModels: options.gaps !== undefined || isPanel(options),
      isPanel: isPanel(options),
      clusters: [options.averageOver].flat().find((name) => name === read.periodColumn),
      ...(by !== undefined && { onRefusal }),
    },
    groups: by === undefined ? keys : [by, ...keys],
    runsOf: (groups) => ({
      tables: tablesOf(
        groups
          .filter((group) => !refusals.has(group.keys[0]))
          .map(({ keys, rows }) => ({ keys, rows: withGapsFilled(test, rows, options) })),
        options,
        by,
      ).map(({ keys, rows }) => ({ keys, rows: withGapRemedies(test, rows, options) })),
      refused: Array.from(refusals, ([key, error]) => ({ keys: [key], rows: error })),
    }),
  };
}

/** One table for each run. The series that a run averages over are stacked. */
function tablesOf(groups: readonly Group<Table>[], options: Options, by?: string): Group<Table>[] {
  if (!isPanel(options)) return [...groups];
  const runs = new Map<string, Group<Table>[]>();
  for (const { keys, rows } of groups) {
    const [key, ...own] = by === undefined ? ['', ...keys] : keys;
    if (!runs.has(key)) runs.set(key, []);
    runs.get(key)?.push({ keys: own, rows });
  }
  return Array.from(runs, ([key, series]) => ({ keys: [key], rows: stackSeries(series, options) }));
}

export function inlineTables(test: Declaration, options: Options, request: TestRequest): Runs {
  const { source } = request;
  if (!source || !('data' in source)) throw new InputError(MISSING);
  const { read, groups, runsOf } = planOf(test, options, request);
  return runsOf(groupsFromColumns(source, read, groups));
}

/** If `averageOver` turns out to be one name with commas, which a flag or a query reads as a list, this puts that name in `options`. */
export async function tablesFor(
  test: Declaration,
  options: Options,
  request: TestRequest,
  maxBytes: number = LIMITS.bodyBytes,
): Promise<Runs> {
  if (!request.source || 'data' in request.source) return inlineTables(test, options, request);
  const { bytes, ...hints } = request.source;
  async function readWith(given: Options): Promise<Runs> {
    const { read, groups, runsOf } = planOf(test, given, request);
    return runsOf(await readGroups(bytes, { ...read, ...hints, maxBytes }, groups));
  }
  try {
    return await readWith(options);
  } catch (error) {
    if (!(error instanceof InputError && Array.isArray(options.averageOver))) throw error;
    const averageOver = options.averageOver.join();
    const runs = await readWith({ ...options, averageOver }).catch(() => Promise.reject(error));
    options.averageOver = averageOver;
    return runs;
  }
}
