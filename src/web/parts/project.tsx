import type { Child } from 'hono/jsx';
import type { Receipt } from '../../api/log.ts';
import type { Verdict } from '../../api/verdict.ts';
import { toBase64, utf8 } from '../../log/bytes.ts';
import { leafHash } from '../../log/tree.ts';
import type { OpenProject } from '../../service/auth/open-project.ts';
import { readKey } from '../../service/log/proofs.ts';
import { count } from '../../wording.ts';
import { moment, projectHref } from '../links.ts';
import { Facts } from './blocks.tsx';
import { CitationText } from './citation.tsx';
import type { Html } from './layout.tsx';

export type Section = readonly [path: string, label: string, shown: boolean];

export function Masthead({
  project,
  sections: own,
  current,
  isPast = false,
  href = (path) => projectHref(project.slug, path),
}: {
  project: OpenProject;
  sections: Section[];
  current?: string;
  /** What witnesses saw is shown for the present only. */
  isPast?: boolean;
  href?(path: string): string;
}): Html {
  const { definition, projectEntry, state, role, visibility } = project;
  const sections = [
    ...own,
    ['/witnesses', 'Witnesses', !isPast] as const,
    ['/members', 'Members', role === 'owner'] as const,
  ];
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
              <a href={href(path)} aria-current={path === current ? 'page' : undefined}>
                {label}
              </a>
            ),
        )}
      </nav>
    </>
  );
}

/** Attributes of the element that the page's script redraws when the log grows. */
export function liveAttributes({ slug, size }: OpenProject): Record<string, string> {
  return { id: 'live', 'data-size': String(size), 'data-events': projectHref(slug, '/events') };
}

export function Citation({
  project,
  checkpoint,
  ...cited
}: {
  project: OpenProject;
  what: string;
  measure: string;
  address: string;
  checkpoint: string;
  verdict: Pick<Verdict, 'text' | 'caveats'>;
}): Html {
  const [, size, root] = checkpoint.split('\n');
  const log = { projectEntry: project.projectEntry, key: readKey(project), size: Number(size), root };
  return (
    <>
      <h2>Citation</h2>
      <CitationText log={log} {...cited} />
    </>
  );
}

/** An entry's place in the signed log. `href` is the entry's page. */
export function Proof({
  receipt,
  href,
  children,
}: {
  receipt: Receipt;
  href: string;
  children?: Child;
}): Html {
  return (
    <>
      <h2>Proof</h2>
      <p class="small muted">
        The entry's leaf hash and these hashes give the root in the checkpoint.{' '}
        <a href={`${href}/receipt.tlog-proof`}>Download the receipt</a> to check that offline.
      </p>
      <Facts
        rows={[
          ['Leaf hash', <code>{toBase64(leafHash(utf8(receipt.entry)))}</code>],
          [
            'Inclusion proof',
            receipt.proof.length ? (
              <code>{receipt.proof.join('\n')}</code>
            ) : (
              'Empty: the first leaf is the root'
            ),
          ],
        ]}
      />
      <pre>{receipt.checkpoint}</pre>
      <details>
        <summary>The entry, exactly as hashed</summary>
        {children}
        <pre>{receipt.entry}</pre>
      </details>
    </>
  );
}

/** Says that a page shows a past state, if it does. `present` leads to the same page now. */
export function PastState({
  project,
  size,
  present,
}: {
  project: OpenProject;
  size: number;
  present: string;
}): Html {
  if (size === project.size) return <span />;
  return (
    <p class="notice">
      This is as of <a href={projectHref(project.slug, `/log/${size - 1}`)}>entry {size - 1}</a>. The log has
      gone on since; see <a href={present}>the present</a>.
    </p>
  );
}

export function PastCheckpoint({
  project,
  size,
  checkpoint,
}: {
  project: OpenProject;
  size: number;
  checkpoint: string;
}): Html {
  return (
    <>
      <h2>Checkpoint</h2>
      <pre>{checkpoint}</pre>
      <p class="small">
        <a href={projectHref(project.slug, `/log/${size - 1}`)}>Entry {size - 1}</a> records this state; its
        page has the proof that it is in the log.
      </p>
    </>
  );
}
