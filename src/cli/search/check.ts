import type { Command } from 'commander';
import { z } from 'zod';
import { guessBootstrap } from '../../analysis/search/reality-check/guess.ts';
import { realityCheck, realityCheckWith } from '../../analysis/search/reality-check/index.ts';
import { bySchema } from '../../api/tests.ts';
import { readOptionsFor } from '../../requests/test-request.ts';
import { drawResamples } from '../../stats/resampling/stationary.ts';
import { drawAhead } from '../../workers/search/threads/draw-ahead.ts';
import { createThreadedScorer } from '../../workers/search/threads/threaded-scorer.ts';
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
    report === undefined ? {} : (await import('./report-file.ts')).reportTo(report, file);
  let draw = drawResamples;
  const test = realityCheckWith({ scorer: createThreadedScorer, draw: (settings) => draw(settings), watch });
  await runHere(test, file, flags, {
    onRows(rows) {
      const guess = guessBootstrap(rows, parseFlags(test.options, flags));
      if (guess) draw = drawAhead(guess);
    },
    allocate: (bytes) => new SharedArrayBuffer(bytes),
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
