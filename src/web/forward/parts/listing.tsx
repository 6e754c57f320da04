import type { Child } from 'hono/jsx';
import type { ForwardProjectRow } from '../../../api/forward/projects.ts';
import type { OpenProject } from '../../../service/auth/open-project.ts';
import { listProjects } from '../../../service/use-cases/read-projects.ts';
import { caveatLabel, count, probability } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { Notices } from '../../parts/blocks.tsx';
import type { Visit } from '../../visit.tsx';

export const newPath = '/new/forward';

export function listCells({ rounds, entrants, pValue, verdict }: ForwardProjectRow): Child[] {
  return [
    count(rounds.scored),
    count(entrants),
    <span title={verdict.text}>
      {probability(pValue)}
      {verdict.caveats.map((caveat) => (
        <small>{caveatLabel(caveat)}</small>
      ))}
    </span>,
  ];
}

/** The forward tests that follow a search. Anyone who can read a search may start one, so each names its owner. */
export async function sequels(c: Visit, { slug, definition }: OpenProject): Promise<Child> {
  const { ledger, caller } = c.var;
  const at = { offset: 0, limit: 10 };
  const tests = await listProjects(ledger, caller, { ...at, kind: 'forward', from: slug });
  // Performance and losses cannot be known in advance.
  const mayFollow =
    caller.team !== null &&
    !['performance', 'loss'].includes(String((definition as { input?: string }).input));
  if (tests.total === 0 && !mayFollow) return null;
  return (
    <>
      <h2>Forward tests</h2>
      {(tests.items as ForwardProjectRow[]).map((test) => (
        <>
          <p class="prose">
            <a href={projectHref(test.slug)}>{test.title}</a>, begun by {test.owner}, follows this search.{' '}
            {test.verdict.text}
          </p>
          <Notices texts={test.verdict.caveats} />
        </>
      ))}
      {tests.next !== null && (
        <p>
          <a href={`/?from=${slug}`}>All {count(tests.total)} that follow it</a>
        </p>
      )}
      {mayFollow && (
        <p>
          <a href={`${newPath}?from=${slug}`}>Start a forward test</a>, to try this search's best on data that
          does not exist yet.
        </p>
      )}
    </>
  );
}
