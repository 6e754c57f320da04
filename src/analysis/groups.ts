import type { Grouped } from '../api/tests.ts';
import { InputError } from '../errors.ts';
import { type Notice, notice, noticesOf, warned } from '../notices.ts';
import type { Declaration } from '../stats/testing/declaration.ts';
import { checkCost, runDeclared } from '../stats/testing/run.ts';
import { datasetOf } from '../tables/dataset.ts';
import type { Group } from '../tables/panel.ts';
import { readingNotices } from '../tables/reading-notices.ts';
import type { Table } from '../tables/table.ts';
import { count, probability, quantity, quoted, quoteSome } from '../wording.ts';
import type { AnyResult } from './registry.ts';

export type GroupedResult = Grouped<AnyResult>;

export function isGrouped(result: AnyResult | GroupedResult): result is GroupedResult {
  return 'groups' in result;
}

/** A table for each run of a test, and why any other group could not be read. Without `by` there is one table. */
export interface Runs {
  tables: Group<Table>[];
  refused: Group<InputError>[];
}

/** A result that also warns of what was done to its table. */
export function withReadingNotices(result: AnyResult, { reading }: Table): AnyResult {
  const notices = readingNotices(reading);
  return notices.length > 0 ? { ...result, ...warned([...notices, ...result.notices]) } : result;
}

/** Beyond this many, the groups that have no result are only named. */
const MOST_EXPLAINED = 10;

/** Runs a test on each table, with one limit on the cost of them all. A group that fails does not stop the others. */
export function runOnTables(
  test: Declaration,
  { tables, refused }: Runs,
  { options, by, limit }: { options: Record<string, unknown>; by?: string; limit?: number },
): AnyResult | GroupedResult {
  if (by === undefined)
    return withReadingNotices(
      runDeclared(test, datasetOf(tables[0].rows), options, limit) as AnyResult,
      tables[0].rows,
    );
  const datasets = tables.map(({ rows }) => datasetOf(rows));
  checkCost(
    test.name,
    datasets.reduce((sum, data) => sum + test.cost(data, options), 0),
    limit,
  );
  const failures = [...refused];
  const groups = tables.flatMap(({ keys }, k) => {
    try {
      const result = runDeclared(test, datasets[k], options, limit) as AnyResult;
      return [{ group: keys[0], ...withReadingNotices(result, tables[k].rows) }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push({ keys, rows: error });
      return [];
    }
  });
  const where = ({ keys }: Group<unknown>) => `${by} is ${JSON.stringify(keys[0])}`;
  if (groups.length === 0) {
    const [first] = failures;
    first.rows.message = `Where ${where(first)}: ${first.rows.message}`;
    throw first.rows;
  }
  const untested = failures.slice(0, MOST_EXPLAINED).map((failure) => {
    const { message, remedies } = failure.rows.notice;
    return notice('untested-group', `There is no result where ${where(failure)}. ${message}`, ...remedies);
  });
  const others = failures.slice(MOST_EXPLAINED).map(({ keys }) => keys[0]);
  if (others.length > 0) untested.push(notice('untested-group', `Nor is there one for ${quoted(others)}.`));
  const caution = `These p-values are not adjusted for the number of groups (${groups.length}): by chance alone, 1 in 20 falls below 0.05.`;
  return { by, groups, ...warned([...untested, notice('many-groups', caution)]) };
}

/** The grouped results as one table, with its headings first. */
export function groupTable({ by, groups }: GroupedResult): string[][] {
  const hasTest = groups.some(({ pValue }) => pValue !== undefined);
  return [
    [by, 'n', ...(hasTest ? ['Statistic', 'p-value'] : []), 'Conclusion'],
    ...groups.map(({ group, sample, statistic, pValue, verdict, conclusion }) => [
      group,
      count(sample.n),
      ...(hasTest ? [quantity(Number(statistic)), probability(verdict ? verdict.pValue : pValue)] : []),
      conclusion,
    ]),
  ];
}

/** Each distinct warning or caveat once, with the groups that have it. */
export function groupNotices(result: GroupedResult): Notice[] {
  const { groups } = result;
  const owners = new Map<string, { said: Notice; names: string[] }>();
  for (const each of groups) {
    for (const said of [
      ...noticesOf(each),
      ...(each.verdict?.caveats ?? []).map((text) => notice('caveat', text)),
    ])
      owners.set(said.message, { said, names: [...(owners.get(said.message)?.names ?? []), each.group] });
  }
  return [
    ...noticesOf(result),
    ...Array.from(owners.values(), ({ said, names }) =>
      names.length === groups.length
        ? said
        : { ...said, message: `For ${quoteSome(names)}: ${said.message}` },
    ),
  ];
}
