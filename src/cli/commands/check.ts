import type { Command } from 'commander';
import { checkOptionsSchema, checkTable } from '../../api/check.ts';
import { keepingColumns, namedColumns } from '../../api/study-columns.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { readTableFile } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print } from '../output.ts';
import { command } from '../remote.ts';
import { readingLines, stateLines } from '../state-text.ts';

export function addCheckCommand(program: Command): void {
  command(
    program,
    'check <file>',
    "Run the Reality Check on a file's columns, with no server",
    checkOptionsSchema,
    readOptionsSchema,
  ).action(async (file: string, flags: Flags) => {
    const options = parseFlags(checkOptionsSchema, flags);
    const table = await readTableFile(
      file,
      keepingColumns(parseFlags(readOptionsSchema, flags), namedColumns(options)),
    );
    print(flags, { ...checkTable(table, options), reading: table.reading }, (reply) => [
      ...readingLines(reply.reading),
      `n = ${table.rows}, q = ${options.q}, B = ${options.B}, ${options.rng}, seed ${options.seed}`,
      ...stateLines(reply),
    ]);
  });
}
