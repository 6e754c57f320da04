#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addCheckCommand } from './commands/check.ts';
import { addContributionCommands } from './commands/contribute.ts';
import { addLogCommands } from './commands/log.ts';
import { addProjectCommands } from './commands/projects.ts';
import { addResultCommands } from './commands/results.ts';
import { addServerCommands } from './commands/serve.ts';
import { addTeamCommands } from './commands/teams.ts';
import { say } from './output.ts';

const { version, description } = createRequire(import.meta.url)('reality-ledger/package.json');
const program = new Command('reality-ledger').description(description).version(version);

addServerCommands(program);
addCheckCommand(program);
addContributionCommands(program);
addResultCommands(program);
addProjectCommands(program);
addTeamCommands(program);
addLogCommands(program);

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  say(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
