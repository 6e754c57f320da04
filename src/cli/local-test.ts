import { type GroupedResult, groupNotices, groupTable, isGrouped, runOnTables } from '../analysis/groups.ts';
import type { AnyResult } from '../analysis/registry.ts';
import { figureRows, runRows } from '../analysis/run-rows.ts';
import { bySchema } from '../api/tests.ts';
import { InputError } from '../errors.ts';
import { noticesOf } from '../notices.ts';
import { readOptionsFor, withPriceAsTarget } from '../requests/test-request.ts';
import { tablesFor } from '../requests/test-tables.ts';
import type { Declaration } from '../stats/testing/declaration.ts';
import { MAX_BYTES } from '../tables/limits.ts';
import type { ReadOptions, TableOptions } from '../tables/options.ts';
import type { Reading } from '../tables/reading.ts';
import { withInput } from './files.ts';
import { type Flags, givenFlags, parseFlags } from './flags.ts';
import { aligned, caveatLines, print, readingLines, warningLines } from './output.ts';

export function resultLines(test: Declaration, result: AnyResult, reading?: Reading): string[] {
  return [
    ...readingLines(reading),
    ...warningLines(noticesOf(result)),
    ...(result.warnings.length > 0 ? [''] : []),
    result.conclusion,
    ...caveatLines(result.verdict),
    '',
    ...aligned([...figureRows(test, result), ...runRows(result)]),
  ];
}

export function replyLines(test: Declaration, reply: AnyResult | GroupedResult, reading?: Reading): string[] {
  return isGrouped(reply)
    ? [...warningLines(groupNotices(reply)), '', ...aligned(groupTable(reply))]
    : resultLines(test, reply, reading);
}

interface LocalRun extends Pick<TableOptions, 'onRows' | 'allocate'> {
  limit?: number;
  /** Whatever else is done with the result, before it is printed. */
  beside?(result: AnyResult | GroupedResult, reading?: Reading): Promise<void>;
}

/** Runs a test on a file, with no server, and prints the result. */
export async function runHere(
  test: Declaration,
  file: string | undefined,
  flags: Flags,
  { limit, beside, ...hints }: LocalRun = {},
): Promise<void> {
  if (file === undefined) throw new InputError('the test needs a file');
  const read: ReadOptions = parseFlags(readOptionsFor(test), flags);
  const options = parseFlags(test.options, {
    ...flags,
    target: withPriceAsTarget(test, givenFlags(test.options, flags), read.price).target,
  });
  const { by } = parseFlags(bySchema, flags);
  const runs = await withInput(file, (bytes) => {
    const source = { bytes, fileName: file, ...hints };
    return tablesFor(test, options, { options, stored: {}, read, by, source }, MAX_BYTES);
  });
  const reading = by === undefined ? runs.tables[0].rows.reading : undefined;
  const result = runOnTables(test, runs, { options, by, limit });
  await beside?.(result, reading);
  print(flags, { ...result, reading }, () => replyLines(test, result, reading));
}
