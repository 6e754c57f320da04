import type { Page } from '../../api/common.ts';
import type { OfAnyKind } from '../../api/kinds.ts';
import type { ProjectsQuery } from '../../api/projects.ts';
import { selectProjects } from '../../store/projects.ts';
import type { Principal } from '../auth/access.ts';
import { type OpenProject, openRecord } from '../auth/open-project.ts';
import { KINDS } from '../kinds.ts';
import type { Ledger } from '../ledger.ts';
import { readKey } from '../log/proofs.ts';

function rowOf(project: OpenProject): Promise<OfAnyKind<'projectRow'>> {
  const { slug, kind, definition, projectEntry, visibility, size, state, role } = project;
  const listing = {
    slug,
    title: definition.title,
    visibility,
    created: projectEntry.time,
    size,
    closed: state.closed,
    role,
  };
  return KINDS[kind].rowOf(project, listing);
}

export async function readProject(project: OpenProject): Promise<OfAnyKind<'project'>> {
  return {
    ...(await KINDS[project.kind].describe(project)),
    ...(await rowOf(project)),
    origin: project.projectEntry.origin,
    key: readKey(project),
    contact: project.contact ?? undefined,
  } as OfAnyKind<'project'>;
}

export async function listProjects(
  ledger: Ledger,
  caller: Principal,
  query: ProjectsQuery,
): Promise<Page<OfAnyKind<'projectRow'>>> {
  const page = await selectProjects(
    ledger.db,
    { team: caller.team, only: caller.namedToken?.project },
    query,
  );
  const items: OfAnyKind<'projectRow'>[] = [];
  for (const record of page.items) items.push(await rowOf(await openRecord(ledger, caller, record)));
  return { ...page, items };
}
