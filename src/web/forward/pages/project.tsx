import type { Child } from 'hono/jsx';
import { pageIn, pageQuery } from '../../../api/common.ts';
import type { EntrantStanding } from '../../../api/forward/state.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { readCheckpoint } from '../../../service/log/proofs.ts';
import { count } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { Pager } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { Citation, PastCheckpoint } from '../../parts/project.tsx';
import { witnessedSection } from '../../parts/witnessed.tsx';
import { queryOf, siteOrigin, type Visit } from '../../visit.tsx';
import { courseFigures } from '../parts/course.tsx';
import { nextRound } from '../parts/next-round.tsx';
import { Settings } from '../parts/settings.tsx';
import { KeyFigures, ranked, Standings } from '../parts/standings.tsx';
import { entrantPath, resultPage, type View, viewOf } from '../view.tsx';

const pagingSchema = pageQuery();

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
  const at = { offset, limit: 50 };
  const shown = pageIn(entrants, at);
  return (
    <>
      <Standings
        definition={definition}
        entrants={shown.items}
        href={(name) => view.href(entrantPath(name))}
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
      <KeyFigures definition={definition} state={view.state} />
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
        measure={definition.measure}
        what={`forward test after entry ${size - 1}`}
        address={siteOrigin(c) + projectHref(slug, `/states/${size}`)}
        checkpoint={checkpoint}
        verdict={cited}
      />
      {view.size !== undefined && <PastCheckpoint project={project} size={size} checkpoint={checkpoint} />}
    </>,
  );
}
