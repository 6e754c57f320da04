import type { Command } from 'commander';
import type { z } from 'zod';
import type { ForwardUnchanged, ForwardWritten } from '../../../sdk/forward/send.ts';
import { correctionFileSchema, outcomeFileSchema, predictionFileSchema } from '../../api/forward/files.ts';
import type { PassedOver } from '../../api/forward/writes.ts';
import { InputError } from '../../errors.ts';
import { notice } from '../../notices.ts';
import { count } from '../../wording.ts';
import { remote } from '../command.ts';
import { readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print, readingLines, say, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';
import { nextText, recordedLine, stateLines } from './state-text.ts';

type Reply = ForwardWritten | ForwardUnchanged;

const CAUSES: Record<keyof PassedOver, string> = {
  repeated: 'already in the log',
  notRounds: 'not in the schedule',
  late: 'past the deadline',
  pending: 'without an outcome so far',
};

function passedOverLines({ passedOver }: Reply): string[] {
  const counts = Object.entries(passedOver ?? {}).flatMap(([cause, n]) =>
    n ? `${count(n)} ${CAUSES[cause as keyof PassedOver]}` : [],
  );
  return counts.length > 0 ? [`Passed over: ${counts.join(', ')}.`] : [];
}

function periodsText(periods: readonly string[]): string {
  if (periods.length <= 2) return periods.join(' and ');
  return `${count(periods.length, 'round')}, ${periods[0]} to ${periods.at(-1)},`;
}

/** A file that the log has already is a success. One that the log neither has nor takes is the wrong file, and a job must notice. */
function requireEffect(reply: Reply): void {
  if (reply.index !== undefined || reply.passedOver?.repeated) return;
  const noRound = reply.notices.find(({ code }) => code === 'no-round-in-file');
  const others = reply.notices.filter((said) => said !== noRound);
  say([...readingLines(reply.reading), ...warningLines(others)].join('\n').trimEnd());
  const message = ['Nothing was written.', ...passedOverLines(reply)].join(' ');
  throw new InputError(noRound ?? notice('nothing-written', message));
}

function report(flags: Flags, what: string, reply: Reply, lines: string[]): void {
  requireEffect(reply);
  print(flags, reply, () => [
    reply.index === undefined
      ? 'Nothing changed: the file holds nothing new.'
      : recordedLine(`${what} for ${periodsText(reply.periods)}`, reply),
    ...lines,
    '',
    ...readingLines(reply.reading).slice(0, -1),
    ...passedOverLines(reply),
    ...warningLines(reply.notices),
  ]);
}

async function upload<Schema extends z.ZodObject>(schema: Schema, path: string, flags: Flags) {
  return { ...parseFlags(schema, flags), file: await readInput(path), fileName: path };
}

export function addSendingCommands(forward: Command): void {
  remote(forward, 'predict <slug> <file>', "Log your entrants' predictions", predictionFileSchema).action(
    async (slug: string, path: string, flags: Flags) => {
      const reply = await clientFor(flags)
        .forward(slug)
        .predict(await upload(predictionFileSchema, path, flags));
      report(flags, 'Predictions', reply, [`Next round: ${nextText(reply.state)}.`]);
    },
  );
  remote(
    forward,
    'observe <slug> <file>',
    'Post outcomes, which scores their rounds (owner)',
    outcomeFileSchema,
  ).action(async (slug: string, path: string, flags: Flags) => {
    const reply = await clientFor(flags)
      .forward(slug)
      .observe(await upload(outcomeFileSchema, path, flags));
    report(flags, 'Outcomes', reply, stateLines(reply.state));
  });
  remote(
    forward,
    'correct <slug> <file>',
    'Replace posted outcomes, and score again (owner)',
    correctionFileSchema,
  ).action(async (slug: string, path: string, flags: Flags) => {
    const reply = await clientFor(flags)
      .forward(slug)
      .correct(await upload(correctionFileSchema, path, flags));
    report(flags, 'Corrections', reply, stateLines(reply.state));
  });
}
