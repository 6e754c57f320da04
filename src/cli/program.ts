import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import type { NoticeError } from '../errors.ts';
import { render } from '../notices.ts';
import { addCommandsFor } from './command-index.ts';
import { commandAudience, setRunning } from './flags.ts';
import { say } from './output.ts';

const { version, description } = createRequire(import.meta.url)('reality-ledger/package.json');

/** Runs one command, and gives its exit status. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const program = new Command('reality-ledger').description(description).version(version).exitOverride();
  program.hook('preAction', (_, command) => setRunning(command));
  await addCommandsFor(program, args);
  try {
    await program.parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    // `check` has its own copy of the error classes, so an error is known by its fields.
    const { notice } = Object(error) as Partial<NoticeError>;
    // The SDK goes on to name the method to use instead, which is no help on a command line.
    if (notice?.code === 'wrong-kind') say(`error: ${notice.message.replace(/ Use .*$/, '')}`);
    else if (notice) say(`error: ${render(notice, commandAudience())}`);
    else say(`error: ${error instanceof Error ? error.message : error}`);
    return 1;
  }
}
