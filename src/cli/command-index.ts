import type { Command } from 'commander';

interface CommandModule {
  names: string[];
  /** The function that declares them, which may skip what the words after the command's name rule out. */
  load(): Promise<(program: Command, words: readonly string[]) => void>;
}

/** In the order of the help page. */
export const COMMAND_MODULES: readonly CommandModule[] = [
  {
    names: ['serve', 'move-to-postgres', 'keygen'],
    load: async () => (await import('./commands/serve.ts')).addServerCommands,
  },
  { names: ['check'], load: async () => (await import('./search/check.ts')).addCheckCommand },
  { names: ['test'], load: async () => (await import('./commands/tests.ts')).addTestCommands },
  {
    names: ['submit', 'validate', 'seal', 'submit-summaries', 'reveal', 'withdraw'],
    load: async () => (await import('./search/contribute.ts')).addContributionCommands,
  },
  {
    names: ['status', 'models', 'stepm', 'confidence-set', 'path'],
    load: async () => (await import('./search/results.ts')).addResultCommands,
  },
  { names: ['model', 'series'], load: async () => (await import('./search/model.ts')).addModelCommands },
  { names: ['teams'], load: async () => (await import('./search/team-results.ts')).addTeamResultCommands },
  { names: ['export', 'verify'], load: async () => (await import('./commands/audit.ts')).addAuditCommands },
  {
    names: ['share', 'import', 'merge'],
    load: async () => (await import('./search/shares.ts')).addShareCommands,
  },
  { names: ['project'], load: async () => (await import('./commands/projects.ts')).addProjectCommands },
  {
    names: ['team', 'token', 'whoami', 'member'],
    load: async () => (await import('./commands/teams.ts')).addTeamCommands,
  },
  { names: ['log'], load: async () => (await import('./commands/log.ts')).addLogCommands },
];

/** Loads only the command that is named. Help, and the suggestion for a misspelt name, need them all. */
export async function addCommandsFor(program: Command, [name, ...words]: readonly string[]): Promise<void> {
  const named = COMMAND_MODULES.find(({ names }) => names.includes(name));
  for (const { load } of named ? [named] : COMMAND_MODULES) (await load())(program, named ? words : []);
}
