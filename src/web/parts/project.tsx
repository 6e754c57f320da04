import { count, MEASURE_LABELS } from '../../analysis/wording.ts';
import type { Verdict } from '../../api/search/state.ts';
import type { OpenProject } from '../../service/auth/open-project.ts';
import type { Measure } from '../../stats/snooping/study/inputs.ts';
import { moment, projectHref } from '../format.ts';
import type { Html } from './layout.tsx';

export function ProjectHeader({ project, current }: { project: OpenProject; current?: string }): Html {
  const { slug, definition, projectEntry, state, role, visibility } = project;
  const sections = [
    ['', 'Result', true],
    ['/models', 'Models', true],
    ['/teams', 'Teams', true],
    ['/log', 'Audit trail', true],
    ['/take-part', 'Take part', true],
    ['/contribute', 'Contribute', !state.closed && (role === 'contributor' || role === 'owner')],
    ['/members', 'Members', role === 'owner'],
  ] as const;
  return (
    <>
      <h1>{definition.title}</h1>
      <p class="small muted">
        {visibility === 'private' ? 'Private' : 'Public'} and {state.closed ? 'closed' : 'open'}, with{' '}
        {count(project.size, 'entry')}. Begun by {projectEntry.team}, {moment(projectEntry.time)}.
      </p>
      <nav class="sections" aria-label="Project">
        {sections.map(
          ([path, label, shown]) =>
            shown && (
              <a href={projectHref(slug, path)} aria-current={path === current ? 'page' : undefined}>
                {label}
              </a>
            ),
        )}
      </nav>
    </>
  );
}

export function MeasureSwitch({
  project,
  path,
  query,
  current,
}: {
  project: OpenProject;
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
          {MEASURE_LABELS[measure]}
        </a>
      ))}
    </nav>
  );
}

/** Attributes of the element that the page's script redraws when the log grows. */
export function liveAttributes({ slug, size }: OpenProject): Record<string, string> {
  return { id: 'live', 'data-size': String(size), 'data-events': projectHref(slug, '/events') };
}

export function Citation({
  project,
  what,
  address,
  checkpoint,
  verdict,
}: {
  project: OpenProject;
  what: string;
  address: string;
  checkpoint: string;
  verdict: Verdict;
}): Html {
  const [origin, size, root] = checkpoint.split('\n');
  const { definition, projectEntry } = project;
  return (
    <>
      <h2>Citation</h2>
      <p class="small">
        {definition.initiators ?? projectEntry.team} ({projectEntry.time.slice(0, 4)}).{' '}
        <i>{definition.title}</i>, {what}. {[verdict.text, ...verdict.caveats].join(' ')} Log{' '}
        <code>{origin}</code> at size {size}, root <code>{root}</code>. <a href={address}>{address}</a>
      </p>
    </>
  );
}
