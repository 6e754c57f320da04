import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addAuditCommands } from './commands/audit.ts';
import { addCheckCommand } from './commands/check.ts';
import { addContributionCommands } from './commands/contribute.ts';
import { addLogCommands } from './commands/log.ts';
import { addModelCommands } from './commands/model.ts';
import { addProjectCommands } from './commands/projects.ts';
import { addResultCommands } from './commands/results.ts';
import { addServerCommands } from './commands/serve.ts';
import { addShareCommands } from './commands/shares.ts';
import { addTeamResultCommands } from './commands/team-results.ts';
import { addTeamCommands } from './commands/teams.ts';
import { addTestCommands } from './commands/tests.ts';
import { say } from './output.ts';

const { version, description } = createRequire(import.meta.url)('reality-ledger/package.json');

const COMMANDS = [
  addServerCommands,
  addCheckCommand,
  addTestCommands,
  addContributionCommands,
  addResultCommands,
  addModelCommands,
  addTeamResultCommands,
  addAuditCommands,
  addShareCommands,
  addProjectCommands,
  addTeamCommands,
  addLogCommands,
];

/** Runs one command, and gives its exit status. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const program = new Command('reality-ledger').description(description).version(version).exitOverride();
  for (const add of COMMANDS) add(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    say(`error: ${error instanceof Error ? error.message : error}`);
    return 1;
  }
}
