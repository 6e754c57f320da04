import type { Command } from 'commander';
import { stateQuerySchema } from '../../api/common.ts';
import { type ModelRow, modelsQuerySchema, pathQuerySchema } from '../../api/search/models.ts';
import { confidenceSetQuerySchema, stepMQuerySchema } from '../../api/search/winners.ts';
import { countOf } from '../../tables/wording.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { cellText, pageLines, print, printPage } from '../output.ts';
import { clientFor } from '../remote.ts';
import { stateLines, warningLines } from './state-text.ts';

export function addResultCommands(program: Command): void {
  remote(program, 'status <slug>', "Show a project's p-values", stateQuerySchema).action(
    async (slug: string, flags: Flags) =>
      print(flags, await clientFor(flags).getState(slug, parseFlags(stateQuerySchema, flags)), (state) => [
        `${slug}, at ${countOf(state.size, 'entry')}`,
        ...stateLines(state),
      ]),
  );
  remote(program, 'models <slug>', "List a project's models", modelsQuerySchema).action(
    async (slug: string, flags: Flags) => {
      const models = await clientFor(flags).listModels(slug, parseFlags(modelsQuerySchema, flags));
      printPage(flags, models, {
        Model: (row) => row.name,
        Team: (row) => row.team,
        Entry: (row) => row.entry,
        'Advantage, a period': (row) => row.advantage,
        t: (row) => row.t,
        'Naive p': (row) => row.naivePValue,
        'StepM p': (row) => row.adjustedPValue,
        ...(models.items.some((row) => row.params) && {
          Parameters: (row: ModelRow) =>
            Object.entries(row.params ?? {})
              .map(([name, value]) => `${name}=${value}`)
              .join(', '),
        }),
      });
    },
  );
  remote(program, 'stepm <slug>', 'Show which models beat the benchmark', stepMQuerySchema).action(
    async (slug: string, flags: Flags) =>
      print(flags, await clientFor(flags).getStepM(slug, parseFlags(stepMQuerySchema, flags)), (reply) => [
        `${reply.winners} of ${reply.total} disclosed models beat the benchmark, at a family-wise error rate of ${reply.alpha}.`,
        ...pageLines(reply, {
          Model: (row) => row.name,
          Team: (row) => row.team,
          t: (row) => row.t,
          'Adjusted p': (row) => row.adjustedPValue,
          Wins: (row) => row.wins,
        }),
        ...warningLines(reply.warnings),
      ]),
  );
  remote(
    program,
    'confidence-set <slug>',
    'Show which models might be the best',
    confidenceSetQuerySchema,
  ).action(async (slug: string, flags: Flags) =>
    print(
      flags,
      await clientFor(flags).getConfidenceSet(slug, parseFlags(confidenceSetQuerySchema, flags)),
      (reply) => [
        `At level ${reply.alpha} the set holds ${reply.included} of ${reply.total} disclosed models, ${reply.benchmark.included ? 'and' : 'but not'} the benchmark (p = ${cellText(reply.benchmark.pValue)}).`,
        ...pageLines(reply, {
          Model: (row) => row.name,
          Team: (row) => row.team,
          v: (row) => row.value,
          'p-value': (row) => row.pValue,
          'In the set': (row) => row.included,
        }),
        ...warningLines(reply.warnings),
      ],
    ),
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
