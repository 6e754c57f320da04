import type { Child } from 'hono/jsx';
import { Refusal } from '../../../errors.ts';
import type { Entry } from '../../../ledger/forward/entries.ts';
import { parseEntry } from '../../../ledger/stored.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { readReceipt } from '../../../service/log/proofs.ts';
import { count } from '../../../wording.ts';
import { entryQuerySchema } from '../../downloads.ts';
import { moment, projectHref } from '../../links.ts';
import { Facts } from '../../parts/blocks.tsx';
import { Citation, PastState, Proof } from '../../parts/project.tsx';
import { EntryNeighbours } from '../../parts/trail.tsx';
import { page, queryOf, siteOrigin, type Visit } from '../../visit.tsx';
import { entrantPath, entryLink, ProjectHeader, type View, viewOf } from '../view.tsx';
import { describeEntry, remarkOf, resultText } from '../words.ts';

const LINKS_SHOWN = 20;

function links(all: [href: string, text: string][]): Child {
  const more = all.length - LINKS_SHOWN;
  const shown = all.slice(0, LINKS_SHOWN).map(([href, text], k) => (
    <>
      {k > 0 && ', '}
      <a href={href}>{text}</a>
    </>
  ));
  return all.length === 0 ? undefined : (
    <>
      {shown}
      {more > 0 && ` and ${count(more)} more`}
    </>
  );
}

/** The rounds and entrants that an entry is about. A prediction's round may have been dropped since, so it is shown as it was `then`. */
function subjectsOf(entry: Entry, view: View, then: View): [label: string, value: Child][] {
  const predictions = entry.type === 'prediction' ? entry.predictions : [];
  const names =
    entry.type === 'entrant' ? [entry.name] : [...new Set(predictions.flatMap(({ entrants }) => entrants))];
  const entered = new Set(view.state.entrants.map(({ name }) => name));
  return [
    [
      'Entrants',
      links(names.filter((name) => entered.has(name)).map((name) => [view.href(entrantPath(name)), name])),
    ],
    [
      'Rounds',
      'rounds' in entry
        ? links(entry.rounds.map((round) => [view.href(`/rounds/${round}`), `round ${round}`]))
        : links(predictions.map(({ round, period }) => [then.href(`/rounds/${round}`), period])),
    ],
  ];
}

export async function entryPage(c: Visit, project: ReadForward): Promise<Response> {
  const { slug, definition } = project;
  const { index } = queryOf(c, entryQuerySchema);
  const view = await viewOf(c, project);
  const { size } = view.state;
  if (index >= size)
    throw new Refusal('not-found', `there is no entry ${index} in a log of ${count(size, 'entry')}`);
  // Proved against the checkpoint of its own day, so that the proof on this page never changes.
  const receipt = await readReceipt(project, index, index + 1);
  const entry = parseEntry<Entry>(receipt.entry);
  const then = await viewOf(c, project, index + 1);
  const { verdict } = then.state;
  const here = projectHref(slug, `/log/${index}`);
  return page(
    c,
    `Entry ${index} of ${definition.title}`,
    <>
      <ProjectHeader project={project} view={view} />
      <PastState project={project} size={size} present={here} />
      <h2 class="prose">
        Entry {index}: {describeEntry(entry)}
      </h2>
      <Facts
        rows={[
          ['Team', entry.team],
          ['Time, by the server', moment(entry.time)],
          ...subjectsOf(entry, view, then),
          [entry.type === 'entrant' ? 'Note' : 'Reason', remarkOf(entry)],
          ['Verdict after it', [verdict.text, ...verdict.caveats].join('\n')],
          [
            'After it',
            <>
              {resultText(then.state)} (<a href={then.href()}>that state</a>)
            </>,
          ],
        ]}
      />
      <EntryNeighbours
        project={{ ...project, size }}
        index={index}
        link={(other) => entryLink(view, other)}
      />
      <Proof receipt={receipt} href={here} />
      <Citation
        project={project}
        measure={project.definition.measure}
        what={`entry ${index}`}
        address={siteOrigin(c) + here}
        checkpoint={receipt.checkpoint}
        verdict={verdict}
      />
    </>,
  );
}
