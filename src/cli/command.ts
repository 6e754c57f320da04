import type { Command } from 'commander';
import type { z } from 'zod';
import { addFlags } from './flags.ts';

/** Declares a command that prints a result. `usage` is its name and arguments. */
export function command(
  parent: Command,
  usage: string,
  description: string,
  ...schemas: z.ZodObject[]
): Command {
  return addFlags(parent.command(usage).description(description), ...schemas).option(
    '--json',
    'Print the reply as JSON',
  );
}
