import type { Command } from 'commander';
import { unitLabel } from '../../analysis/search/units.ts';
import { type ModelRow, modelsQuerySchema, pathQuerySchema } from '../../api/search/models.ts';
import { teamResultsQuerySchema } from '../../api/search/team-results.ts';
import { confidenceSetQuerySchema, stepMQuerySchema } from '../../api/search/winners.ts';
import { noticesOf } from '../../notices.ts';
import { count, probability, pText, quantity } from '../../wording.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { pageLines, print, printPage, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';

export function addResultCommands(program: Command): void {
  remote(program, 'models <slug>', "List a project's models", modelsQuerySchema).action(
    async (slug: string, flags: Flags) => {
      const models = await clientFor(flags).listModels(slug, parseFlags(modelsQuerySchema, flags));
      printPage(flags, models, {
        Model: (row) => row.name,
        Team: (row) => row.team,
        Entry: (row) => row.entry,
        'Advantage, a period': (row) => row.advantage,
        t: (row) => row.t,
        'Naive p': (row) => probability(row.naivePValue),
        'StepM p': (row) => probability(row.adjustedPValue),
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
          'Adjusted p': (row) => probability(row.adjustedPValue),
          Wins: (row) => row.wins,
        }),
        ...warningLines(noticesOf(reply)),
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
        `At level ${reply.alpha} the set holds ${reply.included} of ${reply.total} disclosed models, ${reply.benchmark.included ? 'and' : 'but not'} the benchmark (${pText(reply.benchmark.pValue)}).`,
        ...pageLines(reply, {
          Model: (row) => row.name,
          Team: (row) => row.team,
          v: (row) => row.value,
          'p-value': (row) => probability(row.pValue),
          'In the set': (row) => row.included,
        }),
        ...warningLines(noticesOf(reply)),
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
        'p-value': (row) => probability(row.pValue),
      }),
  );

  remote(program, 'teams <slug>', 'Show what each team tried, and its best', teamResultsQuerySchema).action(
    async (slug: string, flags: Flags) => {
      const reply = await clientFor(flags).listTeamResults(slug, parseFlags(teamResultsQuerySchema, flags));
      const { unit } = reply;
      printPage(flags, reply, {
        Team: (row) => row.team,
        Tried: (row) => count(row.tried),
        Sealed: (row) => count(row.sealed),
        Withdrawn: (row) => count(row.withdrawn),
        'Best in the search': ({ best }) => (best ? (best.name ?? '(sealed)') : '(all withdrawn)'),
        [`Advantage, ${unitLabel(unit)}`]: ({ best }) => quantity(best && best.advantage * unit.scale),
        'StepM p': ({ best }) => probability(best?.adjustedPValue),
      });
    },
  );
}
