import type { Command } from 'commander';
import { type CommandModule, KINDS, loadKinds } from './kinds.ts';

/** In the order of the help page. */
export const COMMAND_MODULES: readonly CommandModule[] = [
  {
    names: ['serve', 'move-to-postgres', 'keygen'],
    load: async () => (await import('./commands/serve.ts')).addServerCommands,
  },
  ...Object.values(KINDS).flatMap((kind) => kind.commands),
  { names: ['test'], load: async () => (await import('./commands/tests.ts')).addTestCommands },
  {
    names: ['export', 'report'],
    load: async () => (await import('./commands/archive.ts')).addArchiveCommands,
  },
  {
    names: ['verify'],
    load: async () => (await import('./commands/audit.ts')).auditCommands(await loadKinds()),
  },
  {
    names: ['status', 'project'],
    load: async () => (await import('./commands/projects.ts')).projectCommands(await loadKinds()),
  },
  {
    names: ['team', 'token', 'whoami', 'member'],
    load: async () => (await import('./commands/teams.ts')).addTeamCommands,
  },
  { names: ['log'], load: async () => (await import('./commands/log.ts')).addLogCommands },
  { names: ['witness'], load: async () => (await import('./commands/witness.ts')).addWitnessCommands },
];

/** Loads only the command that is named. Help, and the suggestion for a misspelt name, need them all. */
export async function addCommandsFor(program: Command, [name, ...words]: readonly string[]): Promise<void> {
  const named = COMMAND_MODULES.find(({ names }) => names.includes(name));
  for (const { load } of named ? [named] : COMMAND_MODULES) (await load())(program, named ? words : []);
}
