import type { Command } from 'commander';
import type { Audit, verifyExport } from '../../sdk/verify/export.ts';
import type { OfAnyKind } from '../api/kinds.ts';
import { type KindName, kindOf } from '../ledger/kinds.ts';
import type { Columns } from './output.ts';

export interface CommandModule {
  names: string[];
  /** The function that declares them, which may skip what the words after the command's name rule out. */
  load(): Promise<(program: Command, words: readonly string[]) => void>;
}

/** What the commands that all projects share ask of a kind. */
export interface CliKind {
  /** Adds its subcommands of `project`. */
  addProjectCommands(project: Command): void;
  projectLines(project: OfAnyKind<'project'>): string[];
  stateLines(state: OfAnyKind<'state'>): string[];
  appendedLines(what: string, reply: OfAnyKind<'appended'> & { replayed: boolean }): string[];
  /** What a closing would do, before its warnings. */
  closingLines(preview: OfAnyKind<'closingPreview'>): string[];
  /** What `verify` recomputed, after the lines that every log gets. */
  auditLines(audit: Audit, keyLine: string): string[];
  PROJECT_COLUMNS: Columns<OfAnyKind<'projectRow'>>;
  ENTRY_COLUMNS: Columns<OfAnyKind<'entryRow'>>;
  VERIFY_OPTIONS: Parameters<typeof verifyExport>[1];
}

/** Everything is loaded only when it is needed, so that each command starts quickly. */
export const KINDS: Record<KindName, { commands: CommandModule[]; load(): Promise<CliKind> }> = {
  search: {
    commands: [
      { names: ['check'], load: async () => (await import('./search/check.ts')).addCheckCommand },
      {
        names: ['submit', 'validate', 'seal', 'submit-summaries', 'reveal', 'withdraw'],
        load: async () => (await import('./search/contribute.ts')).addContributionCommands,
      },
      {
        names: ['models', 'stepm', 'confidence-set', 'path', 'teams', 'model', 'series'],
        load: async () => (await import('./search/results.ts')).addResultCommands,
      },

      {
        names: ['share', 'import', 'merge'],
        load: async () => (await import('./search/shares.ts')).addShareCommands,
      },
    ],
    load: () => import('./search/kind.ts'),
  },
};

export function loadKinds(): Promise<CliKind[]> {
  return Promise.all(Object.values(KINDS).map(({ load }) => load()));
}

/** The kind that a reply is about. A search states none. */
export function kindFor(reply: object = {}): Promise<CliKind> {
  return KINDS[kindOf(reply)].load();
}
