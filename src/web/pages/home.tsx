import type { OfAnyKind } from '../../api/kinds.ts';
import { projectsQuerySchema } from '../../api/projects.ts';
import { kindOf } from '../../ledger/kinds.ts';
import { toQueryString } from '../../requests/fields.ts';
import { listProjects } from '../../service/use-cases/read-projects.ts';
import { KINDS } from '../kinds.ts';
import { projectHref } from '../links.ts';
import { Pager, Table } from '../parts/blocks.tsx';
import { page, queryOf, type Visit } from '../visit.tsx';

const cellsOf = (row: OfAnyKind<'projectRow'>) => KINDS[kindOf(row)].listCells(row);

export async function homePage(c: Visit): Promise<Response> {
  const query = { ...queryOf(c, projectsQuerySchema), kind: 'all' as const, limit: 25 };
  const { search, from } = query;
  const projects = await listProjects(c.var.ledger, c.var.caller, query);
  return page(
    c,
    'Projects',
    <>
      <h1>One p-value for everything that was tried</h1>
      <p class="lead">
        When many teams try many models on one data set, the best one always looks good. This ledger keeps
        White's Reality Check over all of them, and writes every step to a signed log that anyone can verify.
        A forward test goes further: it logs predictions before their outcomes exist.
      </p>
      <h2>Projects{from && ` that follow ${from}`}</h2>
      <search>
        <form class="inline" action="/">
          <input
            type="search"
            name="search"
            value={search}
            aria-label="Search the projects"
            placeholder="Title or name"
          />
          <button type="submit">Search</button>
        </form>
      </search>
      {projects.total === 0 ? (
        <p class="empty">
          {search ? (
            `No project matches “${search}”.`
          ) : (
            <>
              There are no public projects yet. <a href="/new">Start one</a>.
            </>
          )}
        </p>
      ) : (
        <Table
          label="Projects"
          items={projects.items}
          columns={[
            {
              head: 'Project',
              class: 'wordy',
              cell: (row) => (
                <>
                  <a href={projectHref(row.slug)}>{row.title}</a>
                  <small>
                    {row.slug}, {KINDS[kindOf(row)].noun}
                    {row.visibility === 'private' && ', private'}
                    {row.closed && ', closed'}
                  </small>
                </>
              ),
            },
            { head: 'Periods', class: 'numeric minor', cell: (row) => cellsOf(row)[0] },
            { head: 'Models', class: 'numeric', cell: (row) => cellsOf(row)[1] },
            { head: 'Adjusted p', class: 'numeric', cell: (row) => cellsOf(row)[2] },
          ]}
        />
      )}
      <Pager page={projects} at={query} href={(offset) => `/${toQueryString({ search, from, offset })}`} />
    </>,
  );
}
