import type { Command } from 'commander';
import Papa from 'papaparse';
import { SERIES_FIELDS, seriesRows } from '../../analysis/search/models/series-rows.ts';
import { NOT_A_FINALIST, pValuesOf, searchRows, stretchRows } from '../../analysis/search/models/words.ts';
import { unitLabel } from '../../analysis/search/units.ts';
import { stateQuerySchema } from '../../api/common.ts';
import type { ModelReport } from '../../api/search/model-report.ts';
import { type ModelRow, modelsQuerySchema, pathQuerySchema } from '../../api/search/models.ts';
import { teamResultsQuerySchema } from '../../api/search/team-results.ts';
import { confidenceSetQuerySchema, stepMQuerySchema } from '../../api/search/winners.ts';
import { noticesOf } from '../../notices.ts';
import { MEASURES } from '../../stats/snooping/study/measures.ts';
import { count, probability, pText, quantity } from '../../wording.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags, wholeNumber } from '../flags.ts';
import { aligned, pageLines, print, printPage, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';

function reportLines(report: ModelReport): string[] {
  const { name, number, team, entry, measure, size, params = {}, holdout } = report;
  const section = (title: string, rows: string[][]) =>
    rows.length ? [title, ...aligned(rows).map((line) => `  ${line}`)] : [];
  return [
    `${name}: model ${number}, from ${team} in entry ${entry}, by ${MEASURES[measure].words}, at ${count(size, 'entry')}`,
    ...aligned(pValuesOf(report).map(({ label, p, note }) => [label, probability(p), note])),
    ...section(
      'Parameters',
      Object.entries(params).map((pair) => pair.map(String)),
    ),
    ...section('In the search', searchRows(report)),
    ...section('In the holdout', holdout ? stretchRows(holdout) : []),
    ...(holdout?.finalist === false ? [NOT_A_FINALIST] : []),
    ...warningLines(noticesOf(report)),
  ];
}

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

  remote(program, 'model <slug> <number>', "Show one model's figures", stateQuerySchema).action(
    async (slug: string, number: string, flags: Flags) =>
      print(
        flags,
        await clientFor(flags).getModel(slug, wholeNumber(number), parseFlags(stateQuerySchema, flags)),
        reportLines,
      ),
  );
  remote(program, 'series <slug> <number>', "Print one model's series as CSV", stateQuerySchema).action(
    async (slug: string, number: string, flags: Flags) =>
      print(
        flags,
        await clientFor(flags).getModelSeries(slug, wholeNumber(number), parseFlags(stateQuerySchema, flags)),
        (series) =>
          Papa.unparse(
            { fields: SERIES_FIELDS, data: [...seriesRows(series)].flat() },
            { newline: '\n', escapeFormulae: true },
          ),
      ),
  );
}
