import type { Command } from 'commander';
import { z } from 'zod';
import { realityCheck, realityCheckWith } from '../../analysis/reality-check/index.ts';
import { bySchema } from '../../api/tests.ts';
import { readOptionsFor } from '../../requests/test-request.ts';
import { createThreadedScorer } from '../../workers/threaded-scorer.ts';
import { command } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { runHere } from '../local-test.ts';

const reportSchema = z.object({
  report: z
    .string()
    .optional()
    .describe('Also write the verdict and figures to this self-contained .html file'),
});

async function check(file: string, flags: Flags): Promise<void> {
  const { report } = parseFlags(reportSchema, flags);
  const { watch, write } =
    report === undefined ? {} : (await import('../report-file.ts')).reportTo(report, file);
  await runHere(realityCheckWith({ scorer: createThreadedScorer, watch }), file, flags, {
    limit: Infinity,
    beside: write,
  });
}

export function addCheckCommand(program: Command): void {
  command(
    program,
    'check <file>',
    "Run the Reality Check on a file's columns, with no server",
    realityCheck.options,
    readOptionsFor(realityCheck),
    bySchema,
    reportSchema,
  ).action(check);
}
