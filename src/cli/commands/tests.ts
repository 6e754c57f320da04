import type { Command } from 'commander';
import { z } from 'zod';
import {
  type GroupedResult,
  groupTable,
  groupWarnings,
  isGrouped,
  runOnTables,
} from '../../analysis/groups.ts';
import { guessBootstrap } from '../../analysis/reality-check/guess.ts';
import { realityCheck, realityCheckWith } from '../../analysis/reality-check/index.ts';
import { type AnyResult, TESTS } from '../../analysis/registry.ts';
import { runRows } from '../../analysis/run-rows.ts';
import { bySchema } from '../../api/tests.ts';
import { InputError } from '../../errors.ts';
import { slugSchema } from '../../ledger/text.ts';
import {
  readOptionsFor,
  requestOptionsFor,
  storedFieldsFor,
  withPriceAsTarget,
} from '../../requests/test-request.ts';
import { tablesFor } from '../../requests/test-tables.ts';
import { drawResamples } from '../../stats/resampling/stationary.ts';
import type { Declaration } from '../../stats/testing/declaration.ts';
import { MAX_BYTES } from '../../tables/limits.ts';
import type { ReadOptions } from '../../tables/options.ts';
import type { Reading } from '../../tables/reading.ts';
import { drawAhead } from '../../workers/draw-ahead.ts';
import { createThreadedScorer } from '../../workers/threaded-scorer.ts';
import { readInput, withInput } from '../files.ts';
import { type Flags, givenFlags, parseFlags } from '../flags.ts';
import { aligned, print } from '../output.ts';
import { clientFor, command, remote } from '../remote.ts';
import { caveatLines, readingLines, warningLines } from '../state-text.ts';

const recordSchema = z.object({
  record: slugSchema
    .optional()
    .describe("Run on the server, and publish the data and result in this project's log"),
});

const reportSchema = z.object({
  report: z
    .string()
    .optional()
    .describe('Also write the verdict and figures to this self-contained .html file'),
});

function resultLines(test: Declaration, result: AnyResult, reading?: Reading): string[] {
  return [
    ...readingLines(reading),
    ...warningLines(result.warnings),
    ...(result.warnings.length > 0 ? [''] : []),
    result.conclusion,
    ...caveatLines(result.verdict),
    '',
    ...aligned([...test.lines(result), ...runRows(result)]),
  ];
}

function replyLines(test: Declaration, reply: AnyResult | GroupedResult, reading?: Reading): string[] {
  return isGrouped(reply)
    ? [...warningLines(groupWarnings(reply)), '', ...aligned(groupTable(reply))]
    : resultLines(test, reply, reading);
}

async function runHere(
  test: Declaration,
  file: string | undefined,
  flags: Flags,
  {
    limit,
    beside,
    onRows,
  }: {
    limit?: number;
    onRows?(rows: number): void;
    beside?(result: AnyResult | GroupedResult, reading?: Reading): Promise<void>;
  } = {},
): Promise<void> {
  if (file === undefined) throw new InputError('the test needs a file');
  const read: ReadOptions = parseFlags(readOptionsFor(test), flags);
  const options = parseFlags(test.options, {
    ...flags,
    target: withPriceAsTarget(test, givenFlags(test.options, flags), read.price).target,
  });
  const { by } = parseFlags(bySchema, flags);
  const tables = await withInput(file, (bytes) =>
    tablesFor(
      test,
      options,
      {
        options,
        stored: {},
        read,
        by,
        source: { bytes, fileName: file, onRows, allocate: (size) => new SharedArrayBuffer(size) },
      },
      MAX_BYTES,
    ),
  );
  const reading = by === undefined ? tables[0].rows.reading : undefined;
  const result = runOnTables(test, tables, { options, by, limit });
  await beside?.(result, reading);
  print(flags, { ...result, reading }, () => replyLines(test, result, reading));
}

async function run(test: Declaration, file: string | undefined, flags: Flags): Promise<void> {
  const { record } = parseFlags(recordSchema, flags);
  const stored = givenFlags(storedFieldsFor(test), flags);
  if (!record && Object.keys(stored).length === 0) return runHere(test, file, flags);
  const upload = file && {
    ...givenFlags(readOptionsFor(test), flags),
    ...givenFlags(bySchema, flags),
    file: await readInput(file),
    fileName: file,
  };
  const request = { ...givenFlags(test.options, flags), ...stored, ...upload } as never;
  const [client, name] = [clientFor(flags), test.name as 'block-length'];
  if (record) {
    const reply = await client.recordTest(record, name, request);
    print(flags, reply, () => [
      ...resultLines(test, reply.result, reply.reading),
      `Recorded at entry ${reply.index}; receipt checked.`,
    ]);
  } else {
    const reply: (AnyResult | GroupedResult) & { reading?: Reading } = await client.test(name, request);
    print(flags, reply, () => replyLines(test, reply, reply.reading));
  }
}

async function check(file: string, flags: Flags): Promise<void> {
  const { report } = parseFlags(reportSchema, flags);
  const { watch, write } =
    report === undefined ? {} : (await import('../report-file.ts')).reportTo(report, file);
  let draw = drawResamples;
  function onRows(rows: number): void {
    const guess = guessBootstrap(rows, parseFlags(realityCheck.options, flags));
    if (guess) draw = drawAhead(guess);
  }
  await runHere(
    realityCheckWith({ scorer: createThreadedScorer, draw: (settings) => draw(settings), watch }),
    file,
    flags,
    {
      onRows,
      limit: Infinity,
      beside: write,
    },
  );
}

export function addTestCommands(program: Command): void {
  command(
    program,
    'check <file>',
    "Run the Reality Check on a file's columns, with no server",
    realityCheck.options,
    readOptionsFor(realityCheck),
    bySchema,
    reportSchema,
  ).action(check);
  const parent = program.command('test').description('Run a statistical test on a file, with no server');
  for (const test of TESTS) {
    const schemas = [
      requestOptionsFor(test),
      readOptionsFor(test),
      bySchema,
      recordSchema,
      storedFieldsFor(test),
    ];
    remote(parent, `${test.name} [file]`, test.question, ...schemas).action(
      (file: string | undefined, flags: Flags) => run(test, file, flags),
    );
  }
}
