import { z } from 'zod';
import { indexSchema, pageQuery } from '../../../api/common.ts';
import type { PredictionRow, RoundRow } from '../../../api/forward/details.ts';
import { BENCHMARK } from '../../../ledger/forward/entries.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { listRounds, readRound } from '../../../service/forward/use-cases/read-rounds.ts';
import { count } from '../../../wording.ts';
import { Facts, Pager, Table } from '../../parts/blocks.tsx';
import { queryOf, type Visit } from '../../visit.tsx';
import { waitingText } from '../parts/next-round.tsx';
import { partColumns, roundColumn, roundsPaging, SeriesTable } from '../parts/rounds.tsx';
import { entrantPath, entryLink, powersOf, resultPage, type View, viewOf } from '../view.tsx';
import { briefValues, deadlineText, statusText, valueText } from '../words.ts';

export async function roundsPage(c: Visit, project: ReadForward): Promise<Response> {
  const view = await viewOf(c, project);
  const at = roundsPaging(c, view);
  const rounds = await listRounds(project, { ...at, size: view.size });
  const outcomeOf = ({ outcome, asFirstPosted }: RoundRow) =>
    outcome && (
      <>
        {briefValues(outcome.values)}
        {asFirstPosted && <small>corrected</small>}
      </>
    );
  return resultPage(
    c,
    view,
    { title: `Rounds of ${project.definition.title}`, path: '/rounds' },
    <>
      {rounds.total === 0 ? (
        <p class="empty">No round is scheduled.</p>
      ) : (
        <Table<RoundRow>
          label="Rounds"
          items={rounds.items}
          columns={[
            { head: 'No.', class: 'minor', cell: (row) => row.round },
            roundColumn(view),
            { head: 'Status', cell: (row) => statusText(row.status, view.state.closed) },
            { head: 'Predictions', class: 'numeric minor', cell: (row) => count(row.sent) },
            { head: 'Outcome', class: 'numeric', cell: outcomeOf },
          ]}
        />
      )}
      <Pager page={rounds} at={at} href={(offset) => view.href('/rounds', { offset })} />
    </>,
  );
}

const roundQuerySchema = pageQuery().extend({ round: indexSchema, entrant: z.string().optional() });

/** One entrant's row in a round. A sent benchmark comes before the entrants. */
async function partOf(
  { project, state, size }: View,
  round: number,
  name?: string,
): Promise<PredictionRow | undefined> {
  const names = [
    ...(project.definition.benchmark === 'sent' ? [BENCHMARK] : []),
    ...state.entrants.map((each) => each.name),
  ];
  const offset = name === undefined ? -1 : names.indexOf(name);
  return offset < 0
    ? undefined
    : (await readRound(project, round, { size, offset, limit: 1 })).predictions.items[0];
}

export async function roundPage(c: Visit, project: ReadForward): Promise<Response> {
  const { definition } = project;
  const view = await viewOf(c, project);
  const { href, state, size } = view;
  const { round: number, entrant, offset } = queryOf(c, roundQuerySchema);
  const at = { offset, limit: 50 };
  const round = await readRound(project, number, { ...at, size });
  const { period, status, outcome, asFirstPosted, predictions } = round;
  const chosen = await partOf(view, number, entrant);
  const path = `/rounds/${number}`;
  const nameOf = ({ name, team, entry }: PredictionRow) => (
    <>
      {name === BENCHMARK ? 'The benchmark' : <a href={href(entrantPath(name))}>{name}</a>}
      <small>
        {team}
        {entry !== null && <>, {entryLink(view, entry)}</>}
      </small>
    </>
  );
  return resultPage(
    c,
    view,
    // A round that was open then may have been dropped since.
    {
      title: `${period} in ${definition.title}`,
      path,
      present: number < project.state.scheduled ? path : '/rounds',
    },
    <>
      <h2 class="prose">
        Round {number}: {period}
      </h2>
      <Facts
        rows={[
          ['Deadline', deadlineText(round.deadline)],
          [
            'Status',
            `${statusText(status, state.closed)}. ${status === 'open' && !state.closed ? waitingText(view, round.waiting) : ''}`,
          ],
          ['Outcome posted in', outcome ? entryLink(view, (asFirstPosted ?? outcome).entry) : undefined],
          ['Corrected in', outcome && asFirstPosted ? entryLink(view, outcome.entry) : undefined],
          ['Risk-free rate', outcome?.riskFree === undefined ? undefined : valueText(outcome.riskFree)],
        ]}
      />
      <nav aria-label="Rounds">
        {number > 0 && <a href={href(`/rounds/${number - 1}`)}>Previous round</a>}
        {number + 1 < state.rounds.scheduled && <a href={href(`/rounds/${number + 1}`)}>Next round</a>}
        {outcome && size === undefined && powersOf(project).owns && (
          <a href={href('/correct', { round: number })}>Correct its outcome</a>
        )}
      </nav>
      {predictions.total > 0 && (
        <Table<PredictionRow>
          label="Predictions"
          items={predictions.items}
          columns={[
            { head: 'Entrant', class: 'wordy', cell: nameOf },
            ...partColumns<PredictionRow>(
              view,
              ({ name }) => `${href(path, { entrant: name, offset: offset || undefined })}#values`,
            ),
          ]}
        />
      )}
      <Pager page={predictions} at={at} href={(offset) => href(path, { offset })} />
      <div id="values">
        <SeriesTable
          definition={definition}
          columns={[
            [`Sent by ${chosen?.name}`, chosen?.values],
            ['Outcome', outcome?.values],
            ['As first posted', asFirstPosted?.values],
          ]}
        />
      </div>
    </>,
  );
}
