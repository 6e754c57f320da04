import type { Command } from 'commander';
import { addCreateCommand } from './create.ts';
import { addEnterCommand } from './enter.ts';
import { addReadingCommands } from './read.ts';
import { addScheduleCommand } from './schedule.ts';
import { addSendingCommands } from './send.ts';

export function addForwardCommands(program: Command): void {
  const forward = program
    .command('forward')
    .description('Run a forward test, which logs predictions before their outcomes');
  addCreateCommand(forward);
  addScheduleCommand(forward);
  addEnterCommand(forward);
  addSendingCommands(forward);
  addReadingCommands(forward);
}
