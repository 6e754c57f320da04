import type { Role } from '../../api/teams.ts';
import { Refusal } from '../../errors.ts';
import type { LogDefinition, LogState, ProjectEntry } from '../../ledger/entry.ts';
import { KIND_NOUNS, type KindName, kindOf } from '../../ledger/kinds.ts';
import { parseEntry, parseRecord } from '../../ledger/stored.ts';
import { slugSchema } from '../../ledger/text.ts';
import { getEntry } from '../../store/log.ts';
import { findProject, type ProjectRecord } from '../../store/projects.ts';
import { sharedRead } from '../../store/shared-reads.ts';
import { Shelf } from '../cache.ts';
import type { Ledger } from '../ledger.ts';
import { type Principal, requireTeam } from './access.ts';
import { requireRole, roleWithin } from './scope.ts';

const projectEntries = new Shelf<ProjectEntry>('log', (entry) => JSON.stringify(entry).length);

/** A project that this caller may see, as it stood when the request arrived. Its `role` is within the token's limits. */
export interface OpenProject<
  Definition extends LogDefinition = LogDefinition,
  State extends LogState = LogState,
> extends Omit<ProjectRecord, 'state'> {
  ledger: Ledger;
  caller: Principal;
  kind: KindName;
  projectEntry: ProjectEntry<Definition>;
  definition: Definition;
  state: State;
}

export type LogHandle = Pick<OpenProject, 'ledger' | 'slug'>;

export function requireKind({ slug, kind }: OpenProject, needed: KindName): void {
  if (kind !== needed)
    throw new Refusal(
      'conflict',
      `The project ${slug} is a ${KIND_NOUNS[kind]}, not a ${KIND_NOUNS[needed]}.`,
    );
}

export async function openRecord(
  ledger: Ledger,
  caller: Principal,
  record: ProjectRecord,
): Promise<OpenProject> {
  const projectEntry = await projectEntries.get(ledger, record.slug, async () =>
    parseEntry<ProjectEntry>((await getEntry(ledger.db, record.slug, 0)).body),
  );
  return {
    ...record,
    role: roleWithin(caller, record.slug, record.role),
    ledger,
    caller,
    kind: kindOf(projectEntry),
    projectEntry,
    definition: projectEntry.definition,
    state: parseRecord(record.state, 'the state'),
  };
}

/** Every request reaches a project through this. To outsiders a private project looks just like one that does not exist. */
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
