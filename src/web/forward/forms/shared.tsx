import type { Child } from 'hono/jsx';
import type { PassedOver } from '../../../api/forward/writes.ts';
import type { Role } from '../../../api/teams.ts';
import { RuleError } from '../../../errors.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { count } from '../../../wording.ts';
import type { Upload } from '../../../workers/forward/upload-tasks.ts';
import { projectHref } from '../../links.ts';
import type { Html } from '../../parts/layout.tsx';
import { asRawRequest, type Uploaded } from '../../posts.ts';
import { projectOf, type Visit } from '../../visit.tsx';
import { MOST_TYPED } from './typed.tsx';

/** The forward test of a form that needs a role. Once it is closed, a post is still tried, since it may repeat one that was taken. */
export async function forwardOf(c: Visit, needed: Role): Promise<ReadForward> {
  const project = (await projectOf(c, needed)) as ReadForward;
  if (project.state.closed && c.req.method !== 'POST')
    throw new RuleError('the forward test is closed, and takes nothing more.');
  return project;
}

/** A form for values has two pages: one to type them in, and one for a file. */
export function takesFile(c: Visit, { definition }: ReadForward): boolean {
  return c.req.path.endsWith('/file') || definition.series.length > MOST_TYPED;
}

export function WaySwitch({
  project,
  path,
  byFile,
  children,
}: {
  project: ReadForward;
  path: string;
  byFile: boolean;
  children?: Child;
}): Html {
  const way = (isFile: boolean, label: string) => (
    <a
      href={projectHref(project.slug, isFile ? `${path}/file` : path)}
      aria-current={isFile === byFile ? 'true' : undefined}
    >
      {label}
    </a>
  );
  return (
    <nav aria-label="Way of sending" data-ways>
      {project.definition.series.length <= MOST_TYPED && way(false, 'Type the values')}
      {way(true, 'Send a file')}
      {children}
    </nav>
  );
}

export function asFileUpload(sent: Uploaded): Upload {
  return { ...asRawRequest(sent), mediaType: 'application/octet-stream' };
}

export function passedOverText(passedOver: PassedOver | undefined): string {
  if (!passedOver) return '';
  const { repeated, notRounds, late, pending } = passedOver;
  const causes = [
    repeated && `${count(repeated)} that the log has already`,
    notRounds && `${count(notRounds)} for periods that are not rounds`,
    late && `${count(late)} past the deadline`,
    pending && `${count(pending)} with no outcome or value yet`,
  ].filter(Boolean);
  return causes.length > 0 ? `Passed over: ${causes.join('; ')}.` : '';
}

const AT_EACH_END = 4;

/** The first and last few of a long list, and the words that say so. */
export function endsOf<Item>(items: readonly Item[]): { shown: readonly Item[]; words: string } {
  if (items.length <= 2 * AT_EACH_END) return { shown: items, words: '' };
  return {
    shown: [...items.slice(0, AT_EACH_END), ...items.slice(-AT_EACH_END)],
    words: `These are the first ${AT_EACH_END} and the last ${AT_EACH_END}.`,
  };
}
