import type { Role } from '../../api/teams.ts';
import { Refusal } from '../../errors.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import type { EntryOf, LedgerState } from '../../ledger/search/entries.ts';
import { parseEntry, parseState } from '../../ledger/stored.ts';
import { slugSchema } from '../../ledger/text.ts';
import { getEntry } from '../../store/log.ts';
import { findProject, type ProjectRecord } from '../../store/projects.ts';
import { sharedRead } from '../../store/shared-reads.ts';
import type { Ledger } from '../ledger.ts';
import { type Principal, requireTeam } from './access.ts';
import { requireRole, roleWithin } from './scope.ts';

/** A project that this caller may see, as it stood when the request arrived. Its `role` is within the token's limits. */
export interface OpenProject extends Omit<ProjectRecord, 'state'> {
  ledger: Ledger;
  caller: Principal;
  /** Entry 0. */
  projectEntry: EntryOf<'project'>;
  definition: Definition;
  state: LedgerState;
}

export async function openRecord(
  ledger: Ledger,
  caller: Principal,
  record: ProjectRecord,
): Promise<OpenProject> {
  const projectEntry = await ledger.caches.projectEntries.get(record.slug, async () =>
    parseEntry<'project'>((await getEntry(ledger.db, record.slug, 0)).body),
  );
  return {
    ...record,
    role: roleWithin(caller, record.slug, record.role),
    ledger,
    caller,
    projectEntry,
    definition: projectEntry.definition,
    state: parseState(record.state),
  };
}

/** The one door to a project. To outsiders a private project looks just like one that does not exist. */
export async function openProject(
  ledger: Ledger,
  caller: Principal,
  slug: string,
  needed: Role,
): Promise<OpenProject> {
  const record = slugSchema.safeParse(slug).success
    ? await sharedRead(ledger.db, ['project', slug, caller.team], () =>
        findProject(ledger.db, slug, caller.team),
      )
    : undefined;
  if (!record || (record.visibility === 'private' && roleWithin(caller, slug, record.role) === null)) {
    throw new Refusal('not-found', `there is no project ${JSON.stringify(slug.slice(0, 100))}`);
  }
  if (needed !== 'reader') {
    requireTeam(caller);
    requireRole(caller, slug, record.role, needed);
  }
  return openRecord(ledger, caller, record);
}
