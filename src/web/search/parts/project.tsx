import type { ProjectRow } from '../../../api/search/projects.ts';
import type { Headline } from '../../../api/search/state.ts';
import type { Role } from '../../../api/teams.ts';
import type { OpenSearch, ReadSearch } from '../../../service/search/project.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { caveatLabel, probability } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import type { Html } from '../../parts/layout.tsx';
import { Masthead, type Section } from '../../parts/project.tsx';
import { projectOf, type Visit } from '../../visit.tsx';
import { otherViews } from '../words.ts';

/** The project of a page that the site has found to be a search's, for a page that needs more than a reader. */
export async function searchOf(c: Visit, needed: Role): Promise<ReadSearch> {
  return (await projectOf(c, needed)) as ReadSearch;
}

export function ProjectHeader({ project, current }: { project: OpenSearch; current?: string }): Html {
  const { state, role } = project;
  const sections: Section[] = [
    ['', 'Result', true],
    ['/models', 'Models', true],
    ['/teams', 'Teams', true],
    ['/log', 'Audit trail', true],
    ['/take-part', 'Take part', true],
    ['/contribute', 'Contribute', !state.closed && (role === 'contributor' || role === 'owner')],
  ];
  return <Masthead project={project} sections={sections} current={current} />;
}

export function MeasureSwitch({
  project,
  path,
  query,
  current,
}: {
  project: OpenSearch;
  path: string;
  query?: object;
  current: Measure;
}): Html {
  const { measures } = project.definition;
  if (measures.length < 2) return <span />;
  return (
    <nav aria-label="Measure">
      <span class="muted">Measured by</span>
      {measures.map((measure) => (
        <a
          href={projectHref(project.slug, path, { ...query, measure })}
          aria-current={measure === current ? 'true' : undefined}
        >
          {MEASURES[measure].label}
        </a>
      ))}
    </nav>
  );
}

export function PValue({ of }: { of: Headline }): Html {
  return (
    <>
      {probability(of.pValue)}
      {otherViews(of).map((view) => (
        <small>
          {view.label} {probability(view.pValue)}
        </small>
      ))}
    </>
  );
}

/** For a row of the project list. */
export function BriefVerdict({ row: { verdict, headline } }: { row: ProjectRow }): Html {
  const isHeld = verdict.basis === 'holdout';
  return (
    <span title={verdict.text}>
      {isHeld || verdict.headline ? probability(verdict.pValue) : <PValue of={headline} />}
      <small>
        by {headline.measure}
        {isHeld && ', in the holdout'}
        {verdict.headline && ', with SPA'}
      </small>
      {verdict.caveats.map((caveat) => (
        <small>{caveatLabel(caveat)}</small>
      ))}
    </span>
  );
}
