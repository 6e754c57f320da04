import type { LedgerClient } from '../../../sdk/client.ts';
import type { Scoring } from '../../../sdk/search/batches.ts';
import type { Audit } from '../../../sdk/verify/export.ts';
import type { SearchDetails } from '../../analysis/search/details.ts';
import { NOT_FOR_PREDICTIONS } from '../../analysis/search/future-periods.ts';
import { briefVerdict } from '../../analysis/search/verdict/index.ts';
import type { ProjectRow } from '../../api/search/projects.ts';
import type { EntryRow } from '../../api/search/state.ts';
import { InputError } from '../../errors.ts';
import type { EntryOf } from '../../ledger/search/entries.ts';
import { count } from '../../wording.ts';
import { createThreadedScorer } from '../../workers/search/threads/threaded-scorer.ts';
import { everyItem } from '../every-item.ts';
import type { Columns } from '../output.ts';
import { headlineText, stateLines } from './state-text.ts';

export { addProjectCommands, closingLines, projectLines } from './project.ts';
export { appendedLines, stateLines } from './state-text.ts';

export async function verifyOptions(): Promise<Scoring> {
  return { scorer: createThreadedScorer };
}

export const PROJECT_COLUMNS: Columns<ProjectRow> = {
  Models: (row) => row.headline.models,
  Measure: (row) => row.headline.measure,
  'Search p-value': (row) => headlineText(row.headline),
  Verdict: (row) => row.verdict && briefVerdict(row.verdict),
};

export const ENTRY_COLUMNS: Columns<EntryRow> = {
  Status: (row) => row.status,
  Time: (row) => row.time,
  Models: (row) => row.after.models,
  'p-value after': (row) => headlineText(row.after),
};

export function checkedLines(audit: Audit, keyLine: string): string[] {
  const trusted = audit.onTrust.map(
    ({ entry, team, models, status }) =>
      `  entry ${entry}: ${count(models, 'model')} from ${team} (${status})`,
  );
  return [
    `Checked the signature, the tree and every digest; redrew the resamples, rescored ${audit.rescored} series and refolded every state.`,
    ...(audit.shut
      ? [
          `The last ${count(audit.shut, 'period')} are shut: the log commits to their values, which can be checked only after the closing.`,
        ]
      : []),
    keyLine,
    ...(trusted.length
      ? [
          "These summaries were not recomputed, since the log lacks their series. They rest on their team's word:",
          ...trusted,
        ]
      : ['Every summary was recomputed from the series in the log.']),
    "This checks the arithmetic. It cannot show that the series or the project's data are true, that a series used no future data, or that the teams sent all that they tried.",
    ...(audit.futurePeriods
      ? [
          `Warning: ${count(audit.futurePeriods, 'period')} still lay in the future when the project was created, by the log's own time. ${NOT_FOR_PREDICTIONS}`,
        ]
      : []),
    ...audit.tests.map(
      ({ entry, test, conclusion }) => `Reran ${test} of entry ${entry}, and it agrees: ${conclusion}`,
    ),
    ...(audit.irregularities ?? []).map(({ entry, message }) => `Warning: entry ${entry}: ${message}`),
  ];
}

export function auditLines({ states }: Audit, checked: string[]): string[] {
  return [
    ...checked,
    ...states.flatMap((state) => ['', `Recomputed for ${state.measure}:`, ...stateLines(state)]),
  ];
}

export async function fetchDetails(
  client: LedgerClient,
  { slug, size }: { slug: string; size: number },
): Promise<SearchDetails> {
  const { definition } = (await client.getEntry(slug, 0)) as EntryOf<'project'>;
  const details: SearchDetails = [];
  for (const measure of definition.measures) {
    const at = { measure, size };
    const state = await client.getState(slug, at);
    if (!state.verdict)
      throw new InputError(
        'this server is too old to give a report. Export to a folder, and run verify --report on that',
      );
    details.push({
      state,
      rows: await everyItem((page) => client.listModels(slug, { ...at, ...page, sort: 'number' })),
      path: await everyItem((page) => client.getPath(slug, { ...at, ...page })),
    });
  }
  return details;
}
