import type { Child } from 'hono/jsx';
import { pageIn, pageQuery } from '../../../api/common.ts';
import type { EntrantStanding } from '../../../api/forward/state.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { readCheckpoint } from '../../../service/log/proofs.ts';
import { count, probability, quantity } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { keyFigure, Pager, Table } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { Citation, PastCheckpoint } from '../../parts/project.tsx';
import { witnessedSection } from '../../parts/witnessed.tsx';
import { queryOf, siteOrigin, type Visit } from '../../visit.tsx';
import { courseFigures } from '../parts/course.tsx';
import { nextRound } from '../parts/next-round.tsx';
import { Settings } from '../parts/settings.tsx';
import { entrantPath, resultPage, type View, viewOf } from '../view.tsx';
import { advantageText, firstPostedText, unitOf } from '../words.ts';

const pagingSchema = pageQuery();

/** The leader first. */
function ranked(entrants: readonly EntrantStanding[]): EntrantStanding[] {
  return [...entrants].sort((a, b) => (a.adjustedPValue ?? 2) - (b.adjustedPValue ?? 2) || b.total - a.total);
}

function KeyFigures({ view: { state, project } }: { view: View }): Html {
  const { pValue, evidence, rounds, entrants, seats } = state;
  const { length } = project.definition;
  return (
    <dl class="figures">
      {pValue !== null &&
        keyFigure(
          'p-value',
          probability(pValue),
          `That no entrant beats the benchmark${firstPostedText(state)}`,
          'headline',
        )}
      {evidence !== null && keyFigure('Evidence', quantity(evidence), 'It starts at 1, and 20 is p = 0.05')}
      {keyFigure(
        'Rounds scored',
        count(rounds.scored),
        length ? `Of ${count(length)} planned` : `Of ${count(rounds.scheduled)} scheduled`,
      )}
      {keyFigure('Entrants', count(entrants.length), `In ${count(seats, 'seat')}`)}
    </dl>
  );
}

function Entrants({
  view,
  entrants,
  offset,
}: {
  view: View;
  entrants: EntrantStanding[];
  offset: number;
}): Html {
  const { definition } = view.project;
  if (entrants.length === 0) return <p class="empty">Nobody has entered.</p>;
  const at = { offset, limit: 50 };
  const shown = pageIn(entrants, at);
  return (
    <>
      <p class="small muted">
        Advantages are over the benchmark, in {unitOf(definition).words}. Each p-value allows for every{' '}
        {definition.length ? 'entrant' : 'seat'}.
      </p>
      <Table
        label="Entrants"
        items={shown.items}
        columns={[
          {
            head: 'Entrant',
            class: 'wordy',
            cell: (row) => (
              <>
                <a href={view.href(entrantPath(row.name))}>{row.name}</a>
                <small>{row.team}</small>
              </>
            ),
          },
          { head: 'Total advantage', class: 'numeric', cell: (row) => advantageText(definition, row.total) },
          {
            head: 'A round',
            class: 'numeric minor',
            cell: (row) => advantageText(definition, row.advantage),
          },
          ...(definition.length
            ? []
            : [
                {
                  head: 'Evidence',
                  class: 'numeric minor',
                  cell: (row: EntrantStanding) => quantity(row.evidence),
                },
              ]),
          { head: 'Adjusted p', class: 'numeric', cell: (row) => probability(row.adjustedPValue) },
        ]}
      />
      <Pager page={shown} at={at} href={(offset) => `${view.href('', { offset })}#entrants`} />
    </>
  );
}

function followed({ definition: { from } }: ReadForward): Child {
  return (
    from && (
      <p>
        This test follows the search <a href={projectHref(from.slug)}>{from.slug}</a>, as that stood after{' '}
        <a href={projectHref(from.slug, `/states/${from.size}`)}>{count(from.size, 'entry')}</a>.
      </p>
    )
  );
}

/** The result now, or for good at the size that the path names. */
export async function projectPage(c: Visit, project: ReadForward): Promise<Response> {
  const { slug, definition } = project;
  const view = await viewOf(c, project);
  const { size, verdict } = view.state;
  const entrants = ranked(view.state.entrants);
  const checkpoint = await readCheckpoint(project, size);
  // The present verdict counts overdue rounds by the clock, and a citation must say what its address will always say.
  const cited = view.size === undefined ? (await viewOf(c, project, size)).state.verdict : verdict;
  return resultPage(
    c,
    view,
    { title: definition.title, path: '' },
    <>
      <KeyFigures view={view} />
      {definition.description && <p class="prose">{definition.description}</p>}
      {
        await courseFigures(
          view,
          entrants.map(({ name }) => name),
          true,
        )
      }
      {await nextRound(view)}
      <h2 id="entrants">Entrants</h2>
      <Entrants view={view} entrants={entrants} offset={queryOf(c, pagingSchema).offset} />
      {view.size === undefined && (await witnessedSection(project))}
      <h2>Fixed settings</h2>
      {followed(project)}
      <Settings definition={definition} contact={project.contact ?? undefined} />
      <Citation
        project={project}
        what={`forward test after entry ${size - 1}`}
        address={siteOrigin(c) + projectHref(slug, `/states/${size}`)}
        checkpoint={checkpoint}
        verdict={cited}
      />
      {view.size !== undefined && <PastCheckpoint project={project} size={size} checkpoint={checkpoint} />}
    </>,
  );
}
