import { pageOf, pageQuery } from '../../../api/common.ts';
import type { Entry } from '../../../ledger/forward/entries.ts';
import { parseEntry } from '../../../ledger/stored.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { readCheckpoint } from '../../../service/log/proofs.ts';
import { listEntries } from '../../../service/use-cases/read-log.ts';
import { furthestCosignatures } from '../../../service/use-cases/read-witnesses.ts';
import { count, probability } from '../../../wording.ts';
import { badgeOf } from '../../badge.tsx';
import { projectHref } from '../../links.ts';
import { Pager, Table } from '../../parts/blocks.tsx';
import { BadgeOffer, entryColumns, Verify } from '../../parts/trail.tsx';
import { queryOf, siteOrigin, type Visit } from '../../visit.tsx';
import { resultPage, viewOf } from '../view.tsx';
import { describeEntry, resultText } from '../words.ts';

const BADGE_LABEL = 'Forward test';
const pagingSchema = pageQuery();

export async function badge(c: Visit, project: ReadForward): Promise<Response> {
  const { state } = await viewOf(c, project);
  const { rounds, entrants, verdict } = state;
  const facts = [
    resultText(state),
    count(entrants.length, 'entrant'),
    count(rounds.scored, 'round'),
    ...(verdict.caveats.length > 0 ? [count(verdict.caveats.length, 'caveat')] : []),
  ];
  return badgeOf(c, project, {
    label: BADGE_LABEL,
    text: facts.join(', '),
    description: [verdict.text, ...verdict.caveats].join(' '),
  });
}

export async function trailPage(c: Visit, project: ReadForward): Promise<Response> {
  const { slug, definition } = project;
  const view = await viewOf(c, project);
  const { href, state } = view;
  const at = { ...queryOf(c, pagingSchema), limit: 50 };
  const { items } = await listEntries({ ...project, size: state.size }, at);
  const entries = pageOf(
    items.map(({ entry }) => parseEntry<Entry>(entry)),
    state.size,
    at,
  );
  const pValueAfter = ({ index, state: { pValue, asFirstPosted } }: Entry) => (
    <a href={projectHref(slug, `/states/${index + 1}`)}>
      {probability(pValue)}
      {asFirstPosted && <small>as first posted {probability(asFirstPosted.pValue)}</small>}
    </a>
  );
  return resultPage(
    c,
    view,
    { title: `Audit trail of ${definition.title}`, path: '/log' },
    <>
      <Table
        label="Entries"
        items={entries.items}
        columns={[
          ...entryColumns((entry: Entry) => <a href={href(`/log/${entry.index}`)}>{describeEntry(entry)}</a>),
          { head: 'Rounds scored', class: 'numeric minor', cell: (entry) => count(entry.state.scored) },
          { head: 'p after', class: 'numeric', cell: pValueAfter },
        ]}
      />
      <Pager page={entries} at={at} href={(offset) => href('/log', { offset })} />
      <Verify
        project={project}
        checkpoint={await readCheckpoint(project, state.size)}
        cosigned={await furthestCosignatures(project)}
        signed={{ ...state, words: resultText(state) }}
      >
        To score every round again, and check that each prediction came before its deadline, download the
        archive and run this, with a key that you have from elsewhere. It can also compare the outcomes with
        your own data.
      </Verify>
      <h2>Downloads</h2>
      <ul>
        <li>
          <a href={projectHref(slug, '/export.zip')}>The archive</a>: a report, tables to read, and the whole
          log as it stands now, with the predictions and outcomes of every scored round
        </li>
        <li>
          <a href={href('/entries.jsonl')}>The entries</a>, one to a line
        </li>
      </ul>
      <BadgeOffer
        project={project}
        origin={siteOrigin(c)}
        label={BADGE_LABEL}
        alt="The p-value, and the numbers of entrants and rounds"
        image={href('/badge.svg')}
        target={href()}
      />
    </>,
  );
}
