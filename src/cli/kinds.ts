import type { Command } from 'commander';
import type { z } from 'zod';
import type { LedgerClient } from '../../sdk/client.ts';
import type { Of, Wanted } from '../../sdk/kinds.ts';
import type { Audit, verifyExport } from '../../sdk/verify/export.ts';
import type { Details } from '../../sdk/verify/kinds.ts';
import { KIND_NAMES, type KindName, kindOf } from '../ledger/kinds.ts';
import type { Flags } from './flags.ts';
import type { Columns } from './output.ts';

export interface CommandModule {
  names: string[];
  /** The function that declares them, which may skip what the words after the command's name rule out. */
  load(): Promise<(program: Command, words: readonly string[]) => void>;
}

/** What the commands that all projects share ask of a kind. */
export interface CliKind<Kind extends Wanted = 'all'> {
  /** Adds its subcommands of `project`. */
  addProjectCommands?(project: Command): void;
  projectLines(project: Of<Kind, 'project'>): string[];
  stateLines(state: Of<Kind, 'state'>): string[];
  appendedLines(what: string, reply: Of<Kind, 'appended'> & { replayed: boolean }): string[];
  /** What a closing would do, before its warnings. */
  closingLines(preview: Of<Kind, 'closingPreview'>): string[];
  /** What `verify` recomputed, after the lines that every log gets. */
  auditLines(audit: Audit<Kind>, checked: string[]): string[];
  /** What `verify` checked and what it could not, which `auditLines` and a report are given. */
  checkedLines(audit: Audit<Kind>, keyLine: string): string[];
  /** For a report on the server's word. */
  fetchDetails(client: LedgerClient, at: { slug: string; size: number }): Promise<Details>;
  PROJECT_COLUMNS: Columns<Of<Kind, 'projectRow'>>;
  ENTRY_COLUMNS: Columns<Of<Kind, 'entryRow'>>;
  /** Its own flags of `verify`. */
  VERIFY_FLAGS?: z.ZodObject;
  verifyOptions(flags: Flags): Promise<Parameters<typeof verifyExport>[1]>;
}

/** Everything is loaded only when it is needed, so that each command starts quickly. */
export const KINDS: { [Kind in KindName]: { commands: CommandModule[]; load(): Promise<CliKind<Kind>> } } = {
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
  forward: {
    commands: [
      { names: ['forward'], load: async () => (await import('./forward/commands.ts')).addForwardCommands },
    ],
    load: () => import('./forward/kind.ts'),
  },
};

export function loadKinds(): Promise<CliKind[]> {
  return Promise.all(KIND_NAMES.map((kind) => kindFor({ kind })));
}

/** The kind that a reply is about. A search states none. */
export function kindFor(reply: object = {}): Promise<CliKind> {
  return KINDS[kindOf(reply)].load() as Promise<unknown> as Promise<CliKind>;
}
