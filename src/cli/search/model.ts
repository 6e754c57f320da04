import type { Command } from 'commander';
import Papa from 'papaparse';
import { SERIES_FIELDS, seriesRows } from '../../analysis/search/models/series-rows.ts';
import { NOT_A_FINALIST, pValuesOf, searchRows, stretchRows } from '../../analysis/search/models/words.ts';
import { stateQuerySchema } from '../../api/common.ts';
import type { ModelReport } from '../../api/search/model-report.ts';
import { noticesOf } from '../../notices.ts';
import { MEASURES } from '../../stats/snooping/study/measures.ts';
import { count, probability } from '../../wording.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags, wholeNumber } from '../flags.ts';
import { aligned, print, warningLines } from '../output.ts';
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

export function addModelCommands(program: Command): void {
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
