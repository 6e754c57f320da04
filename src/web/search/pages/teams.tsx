import { briefAmount, unitLabel } from '../../../analysis/search/units.ts';
import { indexSchema } from '../../../api/common.ts';
import {
  type TeamResult,
  type TeamResults,
  teamResultsQuerySchema,
} from '../../../api/search/team-results.ts';
import { readState } from '../../../service/search/models/states.ts';
import type { ReadSearch } from '../../../service/search/project.ts';
import { listTeamResults } from '../../../service/search/use-cases/list-models.ts';
import { count, probability } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { Pager, Table, VerdictBlock, Warnings } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { liveAttributes, PastState } from '../../parts/project.tsx';
import { page, queryOf, type Visit } from '../../visit.tsx';
import { Finalists } from '../parts/finalists.tsx';
import { MeasureSwitch, ProjectHeader } from '../parts/project.tsx';
import { finalistsOf } from '../project-finalists.ts';

const querySchema = teamResultsQuerySchema.extend({
  finalist: indexSchema.default(0).describe('Finalists to skip'),
});

type Href = (path: string, query?: object) => string;

function Team({ row, href }: { row: TeamResult; href: Href }): Html {
  const { team, tried, sealed, withdrawn } = row;
  return (
    <>
      {tried > sealed + withdrawn ? <a href={href('/models', { team })}>{team}</a> : team}
      {Object.entries({ tried, sealed, withdrawn }).map(
        ([kind, models]) => models > 0 && <small class="team-count">{`${count(models)} ${kind}`}</small>,
      )}
    </>
  );
}

function BestModel({ best, href }: Pick<TeamResult, 'best'> & { href: Href }): Html {
  if (!best) return <span class="muted">All withdrawn</span>;
  if (best.number !== null) return <a href={href(`/models/${best.number}`)}>{best.name}</a>;
  return (
    <span class="muted">
      Sealed, in <a href={href(`/log/${best.entry}`, { size: undefined })}>entry {best.entry}</a>
    </span>
  );
}

function TeamsTable({ teams: { items, unit }, href }: { teams: TeamResults; href: Href }): Html {
  return (
    <Table
      label="Teams"
      items={items}
      columns={[
        { head: 'Team', class: 'wordy', cell: (row) => <Team row={row} href={href} /> },
        { head: 'Tried', class: 'numeric minor', cell: (row) => count(row.tried) },
        { head: 'Sealed', class: 'numeric minor', cell: (row) => count(row.sealed) },
        { head: 'Withdrawn', class: 'numeric minor', cell: (row) => count(row.withdrawn) },
        { head: 'Best model', class: 'wordy', cell: ({ best }) => <BestModel best={best} href={href} /> },
        {
          head: 'Advantage',
          class: 'numeric',
          cell: ({ best }) => (best ? briefAmount(best.advantage, unit) : '–'),
        },
        { head: 'StepM p', class: 'numeric', cell: ({ best }) => probability(best?.adjustedPValue) },
      ]}
    />
  );
}

/** What each team tried, now or at the size asked, and how its finalists did once a holdout is open. */
export async function teamsPage(c: Visit, project: ReadSearch): Promise<Response> {
  const { slug, definition } = project;
  const query = { ...queryOf(c, querySchema), limit: 50 };
  const state = await readState(project, query);
  const { measure, size } = state;
  const teams = await listTeamResults(project, { ...query, size });
  const finalists = await finalistsOf(project, state, query.finalist);
  const href: Href = (path, more) => projectHref(slug, path, { measure, size: query.size, ...more });

  return page(
    c,
    `Teams of ${definition.title}`,
    <div {...(query.size === undefined ? liveAttributes(project) : {})}>
      <ProjectHeader project={project} current="/teams" />
      <PastState project={project} size={size} present={href('/teams', { size: undefined })} />
      <MeasureSwitch project={project} path="/teams" current={measure} query={{ size: query.size }} />
      <VerdictBlock verdict={state.verdict} />
      <h2 id="teams">Teams</h2>
      <Warnings of={teams.notices} />
      {teams.total === 0 ? (
        <p class="empty">No team has submitted a model.</p>
      ) : (
        <>
          <p class="small muted">
            Each team's best model{state.holdout && ' in the search'}, with its advantage (
            {unitLabel(teams.unit)}) and a p-value that allows for every team's models. The more a team tries,
            the better its best looks by luck. Sealed models, which include those from share files, count but
            cannot be listed; withdrawn ones do not count.
          </p>
          <TeamsTable teams={teams} href={href} />
          <Pager page={teams} at={query} href={(offset) => `${href('/teams', { offset })}#teams`} />
        </>
      )}
      {finalists && <Finalists {...finalists} />}
    </div>,
  );
}
