import type { Command } from 'commander';
import type { z } from 'zod';
import { LedgerClient } from '../../sdk/client.ts';
import type { ClientOptions } from '../../sdk/session.ts';
import { command } from './command.ts';
import type { Flags } from './flags.ts';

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

export function clientFor(flags: Flags, trust?: ClientOptions['trust']): LedgerClient {
  return new LedgerClient({
    url: flags.url as string | undefined,
    token: flags.token as string | undefined,
    trust,
  });
}
