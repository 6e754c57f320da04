import type { SearchDetails } from '../../../analysis/search/details.ts';
import { unitsIn } from '../../../analysis/search/magnitude.ts';
import { teamResults } from '../../../analysis/search/models/team-results.ts';
import { headlineOf } from '../../../analysis/search/state.ts';
import { briefAmount, unitLabel } from '../../../analysis/search/units.ts';
import { rivalIn } from '../../../analysis/search/verdict/background.ts';
import type { TeamResult } from '../../../api/search/team-results.ts';
import type { Unit } from '../../../api/verdict.ts';
import {
  type ContributionHistory,
  statusOf,
  updateHistories,
} from '../../../ledger/search/contribution-history.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import type { Entry, EntryOf } from '../../../ledger/search/entries.ts';
import { loadProjectData } from '../../../ledger/search/project-data.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { count, probability } from '../../../wording.ts';
import { Facts, Table, VerdictBlock, Warnings } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { BestModels } from '../../search/parts/best-models.tsx';
import { Finalists } from '../../search/parts/finalists.tsx';
import { HowMuch, KeyFigures, Settings } from '../../search/parts/result.tsx';
import { drawingsFor, SearchFigures } from '../../search/parts/search-figures.tsx';
import { LOG_FIELDS, logRow, modelsTable } from '../../search/tables.ts';
import { describeRecordedTest } from '../../search/words.ts';
import { type Account, type ReportedLog, rowsOf } from '../model.ts';
import { methodsOf, paperTable } from './paper.ts';

/** Of the withdrawals, and of the recorded tests. The table of the log has them all. */
const MOST_LISTED = 50;

function Teams({ teams, unit }: { teams: TeamResult[]; unit: Unit }): Html {
  const tally = (head: string, field: 'tried' | 'sealed' | 'withdrawn') => ({
    head,
    class: 'numeric',
    cell: (row: TeamResult) => count(row[field]),
  });
  return (
    <>
      <h2>Who tried what</h2>
      <Table
        label="Teams"
        items={teams}
        columns={[
          { head: 'Team', class: 'wordy', cell: (row) => row.team },
          tally('Tried', 'tried'),
          tally('Sealed', 'sealed'),
          tally('Withdrawn', 'withdrawn'),
          { head: 'Its best', class: 'wordy', cell: ({ best }) => (best ? (best.name ?? 'Sealed') : '–') },
          {
            head: `Advantage, ${unitLabel(unit)}`,
            class: 'numeric',
            cell: ({ best }) => (best ? briefAmount(best.advantage, unit) : '–'),
          },
          { head: 'StepM p', class: 'numeric', cell: ({ best }) => probability(best?.adjustedPValue) },
        ]}
      />
    </>
  );
}

function Result({
  detail: { state, rows, path },
  teams,
  n,
}: {
  detail: SearchDetails[number];
  teams: TeamResult[];
  n: number;
}): Html {
  const { best, holdout } = state;
  const units = unitsIn(state.magnitude);
  return (
    <>
      <VerdictBlock verdict={state.verdict} />
      {(best || state.includingWithdrawn) && <KeyFigures state={state} />}
      <HowMuch state={state} />
      <Warnings of={state.notices ?? []} />
      {holdout?.open && holdout.finalists.length > 0 && (
        <Finalists finalists={holdout.finalists} units={units} />
      )}
      {best && (
        <SearchFigures
          state={state}
          drawings={drawingsFor({ path, sealed: state.models - rows.length }, state, n)}
        />
      )}
      {teams.length > 0 && <Teams teams={teams} unit={units.search} />}
      {rows.length > 0 && <BestModels rows={rows} unit={units.search} />}
    </>
  );
}

function Listed({ title, total, rows }: { title: string; total: number; rows: [string, string][] }): Html {
  if (total === 0) return <span />;
  return (
    <>
      <h2>
        {title}
        {total > rows.length && `: the first ${rows.length} of ${count(total)}`}
      </h2>
      <Facts rows={rows} />
    </>
  );
}

export async function accountOfSearch(
  { first, entries, blob }: ReportedLog<Entry, EntryOf<'project'>>,
  details: SearchDetails,
): Promise<Account> {
  const { definition } = first;
  const histories = new Map<number, ContributionHistory>();
  const tests = { total: 0, rows: [] as [string, string][] };
  let last: Entry = first;
  for await (const entry of entries()) {
    updateHistories(histories, entry);
    if (entry.type === 'test' && ++tests.total <= MOST_LISTED)
      tests.rows.push([`Entry ${entry.index}, by ${entry.team}`, await describeRecordedTest(entry, blob)]);
    last = entry;
  }
  const withdrawn = new Map<string, number>();
  const withdrawals: [string, string][] = [];
  for (const {
    contribution: { index, team, models },
    withdrawal,
  } of histories.values()) {
    if (!withdrawal) continue;
    withdrawn.set(team, (withdrawn.get(team) ?? 0) + models);
    withdrawals.push([`Entry ${index}, by ${team}`, `${count(models, 'model')}: ${withdrawal.reason}`]);
  }

  const { study, periods } = await loadProjectData(definition, blob);
  const { n } = searchPart(definition);
  const states = details.map(({ state }) => state);
  const teams = details.map((detail) => teamResults({ ...detail, withdrawn }, n));
  const searched = { definition, states, periods, teams: teams[0].length };
  const rowOfLog = (entry: Entry) => {
    const history = histories.get(entry.index);
    return logRow(entry, {
      status: history && statusOf(history),
      after: headlineOf(definition, entry.state),
    });
  };
  return {
    last,
    findings: states.map(({ measure, verdict }) => ({
      measure,
      verdict,
      what: `state by ${measure} after entry ${last.index}`,
    })),
    body: (
      <>
        {details.map((detail, k) => (
          <>
            {details.length > 1 && <h2>By {MEASURES[detail.state.measure].words}</h2>}
            <Result detail={detail} teams={teams[k]} n={n} />
          </>
        ))}
        <Listed title="Withdrawals" total={withdrawals.length} rows={withdrawals.slice(0, MOST_LISTED)} />
        <Listed title="Recorded tests" {...tests} />
        <h2>Fixed settings</h2>
        {definition.description && <p class="prose">{definition.description}</p>}
        <Settings definition={definition} periods={periods} rival={rivalIn(study, states[0].measure)} />
      </>
    ),
    methods: methodsOf(searched),
    table: paperTable(searched),
    limits:
      'The verdict allows only for the models in this log, and cannot know whether others were tried, or whether a series is true or used future data.',
    copies: {
      'log.csv': {
        about: "Each entry, and the Reality Check's p-value after it",
        table: () => ({ fields: LOG_FIELDS, batches: rowsOf(entries(), rowOfLog) }),
      },
      ...Object.fromEntries(
        details.map(({ state: { measure }, rows }) => [
          details.length > 1 ? `models-${measure}.csv` : 'models.csv',
          { about: `Each disclosed model that counts, by ${measure}`, table: () => modelsTable(rows) },
        ]),
      ),
    },
  };
}
