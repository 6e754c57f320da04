import type { Command } from 'commander';
import type { z } from 'zod';
import { addFlags, setRunning } from './flags.ts';

/** Declares a command that prints a result. `usage` is its name and arguments. */
export function command(
  parent: Command,
  usage: string,
  description: string,
  ...schemas: z.ZodObject[]
): Command {
  return addFlags(parent.command(usage).description(description), ...schemas)
    .option('--json', 'Print the reply as JSON')
    .hook('preAction', setRunning);
}

/** Declares a command that calls a server. */
export function remote(
  parent: Command,
  usage: string,
  description: string,
  ...schemas: z.ZodObject[]
): Command {
  return command(parent, usage, description, ...schemas)
    .option('--url <address>', 'The ledger (default: LEDGER_URL, or http://127.0.0.1:8787)')
    .option('--token <token>', 'Whom to act as (default: LEDGER_TOKEN)');
}
