import type { Command } from 'commander';
import { z } from 'zod';
import type { Progress } from '../../../sdk/submit.ts';
import { uploadQuerySchema } from '../../api/contributions.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print, say } from '../output.ts';
import { clientFor, remote } from '../remote.ts';
import { appendedLines, readingLines, warningLines } from '../state-text.ts';

const submitSchema = z.object({
  note: uploadQuerySchema.shape.note,
  batchSize: z.int().min(1).optional().describe('The most models in one contribution'),
  idempotencyKey: z
    .string()
    .optional()
    .describe('A new one adds the same models again; by default a repeat adds nothing'),
});

function onProgress({ models, total, latest }: Progress): void {
  say(`Entry ${latest.index}: ${models} of ${total} models`);
}

export function addContributionCommands(program: Command): void {
  remote(
    program,
    'submit <slug> <file>',
    'Add every column of a file to a project, for good',
    submitSchema,
    readOptionsSchema,
  ).action(async (slug: string, file: string, flags: Flags) => {
    const options = {
      ...parseFlags(submitSchema, flags),
      read: parseFlags(readOptionsSchema, flags),
      fileName: file,
    };
    const reply = await clientFor(flags).submitFile(slug, await readInput(file), { ...options, onProgress });
    print(flags, reply, () => appendedLines(`${reply.models} models`, reply));
  });

  remote(
    program,
    'validate <slug> <file>',
    'Check a file against a project without scoring or recording it',
    readOptionsSchema,
  ).action(async (slug: string, file: string, flags: Flags) => {
    const options = { read: parseFlags(readOptionsSchema, flags), fileName: file };
    print(flags, await clientFor(flags).validateFile(slug, await readInput(file), options), (reply) => [
      ...readingLines(reply.reading),
      `${reply.models} models of ${reply.rows} rows, matched by ${reply.matchedBy}, would be accepted.`,
      ...warningLines(reply.warnings),
    ]);
  });
}
