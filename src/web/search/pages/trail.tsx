import { headlineOf } from '../../../analysis/search/state.ts';
import type { Page } from '../../../api/common.ts';
import { entriesQuerySchema } from '../../../api/log.ts';
import type { EntryRow, Headline } from '../../../api/search/state.ts';
import type { Entry } from '../../../ledger/search/entries.ts';
import { parseEntry } from '../../../ledger/stored.ts';
import { stateAt } from '../../../service/log/entries.ts';
import { readCheckpoint } from '../../../service/log/proofs.ts';
import { verdictAt } from '../../../service/search/models/states.ts';
import type { OpenSearch, ReadSearch } from '../../../service/search/project.ts';
import { listEntries } from '../../../service/use-cases/read-log.ts';
import { furthestCosignatures } from '../../../service/use-cases/read-witnesses.ts';
import { count, pText } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { Pager, Table, VerdictBlock } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { liveAttributes } from '../../parts/project.tsx';
import { BadgeOffer, entryColumns, Verify } from '../../parts/trail.tsx';
import { page, queryOf, siteOrigin, type Visit } from '../../visit.tsx';
import { BADGE_LABEL } from '../badge.tsx';
import { MeasureSwitch, ProjectHeader, PValue } from '../parts/project.tsx';
import { changeOfP, describeEntry, otherViewsText } from '../words.ts';

function Downloads({ project, now, origin }: { project: OpenSearch; now: Headline; origin: string }): Html {
  const { slug } = project;
  const { measure } = now;
  return (
    <>
      <h2>Downloads</h2>
      <ul>
        <li>
          <a href={projectHref(slug, '/export.zip')}>The archive</a>: the log and all the data that it names,
          with a report and tables to read
        </li>
        {now.models > 0 && (
          <li>
            <a href={projectHref(slug, '/share.txt')}>The share file</a>, to continue the search elsewhere
          </li>
        )}
        <li>
          CSV of <a href={projectHref(slug, '/log.csv', { measure })}>the entries</a>,{' '}
          <a href={projectHref(slug, '/models.csv', { measure })}>the models</a> and{' '}
          <a href={projectHref(slug, '/path.csv', { measure })}>the p-value after each</a>
        </li>
      </ul>
      <BadgeOffer
        project={project}
        origin={origin}
        label={BADGE_LABEL}
        alt="The adjusted p-value and the number of models"
        image={projectHref(slug, '/badge.svg', { measure })}
        target={projectHref(slug)}
      />
    </>
  );
}

export async function trailPage(c: Visit, project: ReadSearch): Promise<Response> {
  const { slug, definition } = project;
  const query = { ...queryOf(c, entriesQuerySchema), limit: 50 };
  const now = headlineOf(definition, project.state, query.measure);
  const { measure } = now;
  const entries = (await listEntries(project, query)) as Page<EntryRow>;
  const first = entries.items[0]?.index
    ? headlineOf(definition, await stateAt(project, query.offset), measure).pValue
    : null;
  const before = (row: EntryRow) =>
    row.index === query.offset ? first : entries.items[row.index - query.offset - 1].after.pValue;
  const whose = definition.holdout
    ? "the search's "
    : definition.headlineTest === 'spa'
      ? "the Reality Check's "
      : '';
  return page(
    c,
    `Audit trail of ${definition.title}`,
    <div {...liveAttributes(project)}>
      <ProjectHeader project={project} current="/log" />
      <MeasureSwitch project={project} path="/log" current={measure} />
      <VerdictBlock verdict={await verdictAt(project, { measure })} />
      <Table
        label="Entries"
        items={entries.items}
        columns={[
          ...entryColumns((row: EntryRow) => (
            <a href={projectHref(slug, `/log/${row.index}`, { measure })}>
              {describeEntry(parseEntry<Entry>(row.entry))}
            </a>
          )),
          { head: 'Status', cell: (row) => row.status },
          { head: 'Models', class: 'numeric minor', cell: (row) => count(row.after.models) },
          {
            head: definition.holdout
              ? 'Search p after'
              : definition.headlineTest === 'spa'
                ? 'Reality Check p after'
                : 'p after',
            class: 'numeric',
            cell: (row) => (
              <a href={projectHref(slug, `/states/${row.index + 1}`, { measure })}>
                <PValue of={row.after} />
              </a>
            ),
          },
          { head: 'Change', class: 'numeric minor', cell: (row) => changeOfP(before(row), row.after.pValue) },
        ]}
      />
      <Pager page={entries} at={query} href={(offset) => projectHref(slug, '/log', { measure, offset })} />
      <Verify
        project={project}
        checkpoint={await readCheckpoint(project)}
        cosigned={await furthestCosignatures(project)}
        signed={{ ...now, words: whose + pText(now.pValue) + otherViewsText(now) }}
      >
        To recompute the p-values from the log's series and summaries, download the archive and run this, with
        a key that you have from elsewhere. It checks the arithmetic, and cannot show that the series are
        true.
      </Verify>
      <Downloads project={project} now={now} origin={siteOrigin(c)} />
    </div>,
  );
}
