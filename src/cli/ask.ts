import { NoticeError } from '../errors.ts';
import { notice } from '../notices.ts';
import type { Flags } from './flags.ts';
import { say } from './output.ts';

export const YES = ['--yes', 'Do not ask first'] as const;

async function answerTo(question: string): Promise<string> {
  const { createInterface } = await import('node:readline');
  process.stderr.write(`${question} [y/N] `);
  // The terminal itself echoes and edits the line, so Ctrl-C ends the command as it does at any other time.
  const lines = createInterface({ input: process.stdin, terminal: false });
  const { value = '' } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return value.trim();
}

const isTerminal = () => Boolean(process.stdin.isTTY && process.stderr.isTTY);

/** Makes an offer. A script has nobody to ask, and so declines. */
export async function agrees(question: string): Promise<boolean> {
  return isTerminal() && /^y(es)?$/i.test(await answerTo(question));
}

/**
 * Asks before a step that cannot be undone, and throws unless the answer is yes. It tells whether it asked.
 * A script has nobody to ask, and goes on.
 */
export async function askFirst(flags: Flags, question: string): Promise<boolean> {
  if (flags.yes) return false;
  if (!isTerminal()) {
    say(
      'Warning: This is not a terminal, so the command goes on without asking. --yes says that you mean it to.',
    );
    return false;
  }
  if (await agrees(question)) return true;
  throw new NoticeError(notice('declined', 'the answer was not yes, so nothing was changed'));
}
