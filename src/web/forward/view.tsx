import type { Child } from 'hono/jsx';
import type { ForwardState } from '../../api/forward/state.ts';
import { sizeQuerySchema } from '../../api/log.ts';
import type { OpenForward, ReadForward } from '../../service/forward/project.ts';
import { readState } from '../../service/forward/state.ts';
import { projectHref } from '../links.ts';
import { VerdictBlock } from '../parts/blocks.tsx';
import type { Html } from '../parts/layout.tsx';
import { liveAttributes, Masthead, PastState, type Section } from '../parts/project.tsx';
import { page, queryOf, type Visit } from '../visit.tsx';

/** A forward test as a reader has asked to see it: now, or as of a past size, which every link then keeps. */
export interface View {
  project: ReadForward;
  state: ForwardState;
  /** Undefined for the present. */
  size?: number;
  href(path?: string, query?: object): string;
}

export async function viewOf(
  c: Visit,
  project: ReadForward,
  size = queryOf(c, sizeQuerySchema).size,
): Promise<View> {
  const href = (path = '', query = {}) =>
    path === '' && size !== undefined
      ? projectHref(project.slug, `/states/${size}`, query)
      : projectHref(project.slug, path, { size, ...query });
  return { project, state: await readState(project, { size }), size, href };
}

export function entrantPath(name: string): string {
  return `/entrants/${encodeURIComponent(name)}`;
}

/** What the reader's role lets them write, while the test is open. */
export function powersOf({ role, state }: OpenForward): { predicts: boolean; owns: boolean } {
  const owns = !state.closed && role === 'owner';
  return { predicts: owns || (!state.closed && role === 'contributor'), owns };
}

export function ProjectHeader({
  project,
  current,
  view,
}: {
  project: OpenForward;
  current?: string;
  view?: View;
}): Html {
  const { predicts, owns } = powersOf(project);
  const isPresent = view?.size === undefined;
  const sections: Section[] = [
    ['', 'Result', true],
    ['/rounds', 'Rounds', true],
    ['/log', 'Audit trail', true],
    ['/enter', 'Enter', isPresent && predicts],
    ['/predict', 'Predict', isPresent && predicts],
    ['/schedule', 'Schedule', isPresent && owns],
    ['/outcomes', 'Outcomes', isPresent && owns],
  ];
  const { size, closed } = view?.state ?? { size: project.size, closed: project.state.closed };
  const shown = {
    ...project,
    size,
    state: { ...project.state, closed },
    role: isPresent ? project.role : null,
  };
  return (
    <Masthead
      project={shown}
      sections={sections}
      current={current}
      isPast={view?.size !== undefined}
      href={view?.href}
    />
  );
}

/** A page of results. Each begins with the verdict, so that no figure on it is read without that. */
export function resultPage(
  c: Visit,
  view: View,
  { title, path, present = path }: { title: string; path: string; present?: string },
  content: Child,
): Response {
  const { project, state, size } = view;
  return page(
    c,
    title,
    <div {...(size === undefined ? liveAttributes(project) : {})}>
      <ProjectHeader project={project} current={path} view={view} />
      <PastState project={project} size={state.size} present={projectHref(project.slug, present)} />
      <VerdictBlock verdict={state.verdict} />
      {content}
    </div>,
  );
}

export function entryLink({ href }: View, index: number): Html {
  return <a href={href(`/log/${index}`)}>entry {index}</a>;
}
