import type { Command } from 'commander';
import { stateQuerySchema } from '../../api/common.ts';
import { modelsQuerySchema, pathQuerySchema } from '../../api/models.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print, printPage } from '../output.ts';
import { clientFor, remote } from '../remote.ts';
import { stateLines } from '../state-text.ts';

export function addResultCommands(program: Command): void {
  remote(program, 'status <slug>', "Show a project's p-values", stateQuerySchema).action(
    async (slug: string, flags: Flags) =>
      print(flags, await clientFor(flags).getState(slug, parseFlags(stateQuerySchema, flags)), (state) => [
        `${slug}, at ${state.size} entries`,
        ...stateLines(state),
      ]),
  );
  remote(program, 'models <slug>', "List a project's models", modelsQuerySchema).action(
    async (slug: string, flags: Flags) =>
      printPage(flags, await clientFor(flags).listModels(slug, parseFlags(modelsQuerySchema, flags)), {
        Model: (row) => row.name,
        Team: (row) => row.team,
        Entry: (row) => row.entry,
        Advantage: (row) => row.advantage,
        t: (row) => row.t,
        'Naive p': (row) => row.naivePValue,
      }),
  );
  remote(program, 'path <slug>', 'Show the p-value after each model', pathQuerySchema).action(
    async (slug: string, flags: Flags) =>
      printPage(flags, await clientFor(flags).getPath(slug, parseFlags(pathQuerySchema, flags)), {
        Models: (row) => row.models,
        Latest: (row) => row.name ?? '(sealed)',
        Team: (row) => row.team,
        v: (row) => row.value,
        V: (row) => row.V,
        'p-value': (row) => row.pValue,
      }),
  );
}
