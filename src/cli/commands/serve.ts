import { resolve } from 'node:path';
import type { Command } from 'commander';
import { count } from '../../wording.ts';
import { wholeNumber } from '../flags.ts';

async function serve(flags: { port: number; host: string; data: string }): Promise<void> {
  // Loaded here, so that the other commands start quickly.
  const { serveUntilStopped } = await import('../../server/process.ts');
  await serveUntilStopped({ port: flags.port, host: flags.host, dataFolder: resolve(flags.data) });
}

export function addServerCommands(program: Command): void {
  program
    .command('serve')
    .description('Migrate the database and serve the ledger')
    .option('--port <number>', 'Port; 0 picks a free one', wholeNumber, 8787)
    .option('--host <address>', 'Address to listen on', '127.0.0.1')
    .option(
      '--data <folder>',
      'Folder for the secrets and, without DATABASE_URL, the database',
      'ledger-data',
    )
    .action(serve);

  program
    .command('move-to-postgres')
    .description('Copy the embedded database, with the server stopped, into the empty one at DATABASE_URL')
    .option('--data <folder>', 'The data folder', 'ledger-data')
    .action(async ({ data }: { data: string }) => {
      const { moveToPostgres } = await import('../../server/move-to-postgres.ts');
      const { projects, entries } = await moveToPostgres(resolve(data), process.env.DATABASE_URL);
      process.stdout.write(
        `Copied ${count(projects, 'project')} with ${count(entries, 'entry')}. Now serve with DATABASE_URL and the same data folder.\n`,
      );
    });

  program
    .command('keygen [name]')
    .description(
      'Print a new value for LEDGER_SIGNING_KEY; the name, such as your host name, begins each log’s origin',
    )
    .action(async (name?: string) => {
      const { generateSigningKey } = await import('../../service/write/signing-key.ts');
      process.stdout.write(`${generateSigningKey(name)}\n`);
    });
}
