import type { Command } from 'commander';
import { z } from 'zod';
import type { GroupedResult } from '../../analysis/groups.ts';
import { type AnyResult, TESTS } from '../../analysis/registry.ts';
import { bySchema } from '../../api/tests.ts';
import { slugSchema } from '../../ledger/text.ts';
import { noticesOf } from '../../notices.ts';
import { readOptionsFor, requestOptionsFor, storedFieldsFor } from '../../requests/test-request.ts';
import type { Declaration } from '../../stats/testing/declaration.ts';
import type { Reading } from '../../tables/reading.ts';
import { remote } from '../command.ts';
import { readInput } from '../files.ts';
import { type Flags, givenFlags, parseFlags } from '../flags.ts';
import { replyLines, resultLines, runHere } from '../local-test.ts';
import { print } from '../output.ts';

const recordSchema = z.object({
  record: slugSchema
    .optional()
    .describe("Run on the server, and publish the data and result in this project's log"),
});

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
  const { clientFor } = await import('../remote.ts');
  const [client, name] = [clientFor(flags), test.name as 'block-length'];
  if (record) {
    const reply = await client.recordTest(record, name, request);
    print(flags, reply, () => [
      ...resultLines(test, { ...reply.result, notices: noticesOf(reply) }, reply.reading),
      `Recorded at entry ${reply.index}; receipt checked.`,
    ]);
  } else {
    const reply: (AnyResult | GroupedResult) & { reading?: Reading } = await client.test(name, request);
    print(flags, reply, () => replyLines(test, reply, reply.reading));
  }
}

export function addTestCommands(program: Command, [name]: readonly string[]): void {
  const parent = program.command('test').description('Run a statistical test on a file, with no server');
  const named = TESTS.find((test) => test.name === name);
  for (const test of named ? [named] : TESTS) {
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
