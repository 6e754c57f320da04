import type { Page, PageRequest } from '../api/common.ts';
import { headlineOf } from '../api/describe-state.ts';
import type { Appended } from '../api/log.ts';
import type { CreatedProject, Project, ProjectRow } from '../api/projects.ts';
import { type Definition, loadProjectData } from '../ledger/definition.ts';
import { insertProject, selectProjects } from '../store/projects.ts';
import { upsertMember } from '../store/teams.ts';
import {
  blobSource,
  type OpenProject,
  openProject,
  openRecord,
  type Principal,
  requireTeam,
} from './access.ts';
import { append, replyAgain } from './append.ts';
import type { Outcome } from './commits.ts';
import { claimedDraft, EntryWriter, type Notes } from './entry-writer.ts';
import type { Ledger } from './ledger.ts';
import { type Attempt, once } from './once.ts';
import { readKey } from './proofs.ts';
import { Refusal } from './refusal.ts';
import { setupOf } from './setups.ts';
import type { ProjectInput } from './workers/tasks.ts';

/** From a JSON request, a table file, or from a share file, whose results then become the first contribution. */
export async function createProject(
  { ledger, caller, attempt }: { ledger: Ledger; caller: Principal; attempt?: Attempt },
  input: ProjectInput,
): Promise<CreatedProject> {
  const team = requireTeam(caller);
  const { slug, index, ...notes } = await once<Outcome & { slug: string }>(
    ledger,
    attempt,
    async (remember) => {
      const { definition, pieces, listing, blocks, notes, evidence } = await ledger.workers.run(
        'prepareProject',
        input,
        [input.bytes],
      );
      const { slug, title } = definition;
      const handle = { ledger, slug, definition };
      const origin = ledger.identity.signerFor(slug).key.name;
      const first = evidence && (await claimedDraft(definition, team, evidence));
      const { writer, outcome } = await ledger.db.transaction(async (tx) => {
        if (!(await insertProject(tx, { slug, title, ...listing }))) {
          throw new Refusal('conflict', `slug: "${slug}" is taken`);
        }
        await upsertMember(tx, slug, { team, role: 'owner' });
        const writer = await EntryWriter.from(tx, handle, null);
        await writer.add({ action: { type: 'project', team, origin, definition }, pieces });
        if (first) await writer.add(first);
        await writer.store();
        return { writer, outcome: await remember(tx, { slug, index: first ? 1 : 0, ...notes }) };
      });
      await writer.publish();
      await setupOf(handle, blocks);
      return outcome;
    },
  );
  const project = await openProject(ledger, caller, slug, 'reader');
  const reply = await replyAgain(project, { index, ...notes });
  const atBirth: OpenProject = {
    ...project,
    role: 'owner',
    size: index + 1,
    state: JSON.parse(reply.receipt.entry).state,
  };
  return { ...(await readProject(atBirth)), ...reply };
}

/** What createProject would fix, with nothing stored. */
export async function previewProject(
  ledger: Ledger,
  input: ProjectInput,
): Promise<Notes & { definition: Definition }> {
  const { definition, notes } = await ledger.workers.run('prepareProject', input, [input.bytes]);
  return { definition, ...notes };
}

export function closeProject(
  project: OpenProject,
  { reason }: { reason?: string },
  attempt?: Attempt,
): Promise<Appended> {
  return append(project, { needed: 'owner', attempt }, async () => ({
    action: { type: 'closing', team: requireTeam(project.caller), reason },
  }));
}

export function rowOf({ definition, charter, visibility, size, state, role }: OpenProject): ProjectRow {
  const { slug, title, input, n } = definition;
  const headline = headlineOf(definition, state);
  return {
    slug,
    title,
    input,
    n,
    visibility,
    created: charter.time,
    size,
    closed: state.closed,
    role,
    headline,
  };
}

export async function readProject(project: OpenProject): Promise<Project> {
  const { study, periods } = await loadProjectData(project.definition, blobSource(project));
  return {
    ...project.definition,
    ...rowOf(project),
    origin: project.charter.origin,
    key: readKey(project),
    contact: project.contact ?? undefined,
    benchmark: Array.from(study.benchmark),
    target: study.target && Array.from(study.target),
    logLong: study.logLong && Array.from(study.logLong),
    logShort: study.logShort && Array.from(study.logShort),
    periods,
  };
}

export async function listProjects(
  ledger: Ledger,
  caller: Principal,
  query: PageRequest & { search?: string },
): Promise<Page<ProjectRow>> {
  const page = await selectProjects(ledger.db, caller.team, query);
  const items: ProjectRow[] = [];
  for (const record of page.items) items.push(rowOf(await openRecord(ledger, caller, record)));
  return { ...page, items };
}
