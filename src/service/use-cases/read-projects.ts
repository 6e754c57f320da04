import { headlineOf } from '../../analysis/search/state.ts';
import type { Page, PageRequest } from '../../api/common.ts';
import type { Project, ProjectRow } from '../../api/search/projects.ts';
import { formatOf } from '../../ledger/formats.ts';
import { loadHeldColumns } from '../../ledger/search/holdout/held.ts';
import { loadProjectData } from '../../ledger/search/project-data.ts';
import type { HeldColumns } from '../../stats/snooping/study/define.ts';
import { selectProjects } from '../../store/projects.ts';
import type { Principal } from '../auth/access.ts';
import { type OpenProject, openRecord } from '../auth/open-project.ts';
import type { Ledger } from '../ledger.ts';
import { blobSource, heldBlobSource } from '../log/entries.ts';
import { verdictAt } from '../search/models/states.ts';
import { readKey } from './read-proofs.ts';

async function rowOf(project: OpenProject): Promise<ProjectRow> {
  const { definition, projectEntry, visibility, size, state, role } = project;
  const { slug, title, input, n } = definition;
  const headline = headlineOf(definition, state);
  return {
    slug,
    title,
    input,
    n,
    visibility,
    created: projectEntry.time,
    size,
    closed: state.closed,
    role,
    headline,
    verdict: await verdictAt(project),
  };
}

export async function readProject(project: OpenProject): Promise<Project> {
  const { study, periods } = await loadProjectData(project.definition, blobSource(project));
  const held = project.state.holdout && (await loadHeldColumns(project.definition, heldBlobSource(project)));
  const column = (name: keyof HeldColumns) => study[name] && [...study[name], ...(held?.[name] ?? [])];
  return {
    ...project.definition,
    ...(await rowOf(project)),
    ledgerFormat: formatOf(project.definition),
    calibrated: project.definition.calibrated ?? false,
    origin: project.projectEntry.origin,
    key: readKey(project),
    contact: project.contact ?? undefined,
    benchmark: column('benchmark') ?? [],
    target: column('target'),
    riskFree: column('riskFree'),
    logLong: study.logLong && Array.from(study.logLong),
    logShort: study.logShort && Array.from(study.logShort),
    periods: periods && [...periods],
  };
}

export async function listProjects(
  ledger: Ledger,
  caller: Principal,
  query: PageRequest & { search?: string },
): Promise<Page<ProjectRow>> {
  const page = await selectProjects(
    ledger.db,
    { team: caller.team, only: caller.namedToken?.project },
    query,
  );
  const items: ProjectRow[] = [];
  for (const record of page.items) items.push(await rowOf(await openRecord(ledger, caller, record)));
  return { ...page, items };
}
