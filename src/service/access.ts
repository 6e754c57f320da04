import { timingSafeEqual } from 'node:crypto';
import { type Caller, ROLES, type Role } from '../api/teams.ts';
import type { BlobSource } from '../ledger/blob.ts';
import type { Definition } from '../ledger/definition.ts';
import { decodeEntry, type EntryOf, type LedgerState } from '../ledger/entries.ts';
import { slugSchema } from '../ledger/text.ts';
import { getBlob } from '../store/blobs.ts';
import type { Sql } from '../store/connect/index.ts';
import { getEntry } from '../store/log.ts';
import { findProject, type ProjectRecord } from '../store/projects.ts';
import { findTeamByToken } from '../store/teams.ts';
import type { Ledger } from './ledger.ts';
import { Refusal } from './refusal.ts';
import { hashToken } from './tokens.ts';

export interface Principal extends Caller {
  token: string | null;
}

export async function authenticate(ledger: Ledger, token?: string): Promise<Principal> {
  if (token === undefined) return { team: null, admin: false, token: null };
  const hash = hashToken(token);
  if (timingSafeEqual(Buffer.from(hash), Buffer.from(ledger.adminTokenHash)))
    return { team: null, admin: true, token };
  const team = await findTeamByToken(ledger.db, hash);
  if (team === undefined) throw new Refusal('unauthenticated', 'the token is unknown, revoked or replaced');
  return { team, admin: false, token };
}

/** Authenticates a request, and counts it against its team, or else its address. A bad token counts too. */
export async function admitCaller(
  ledger: Ledger,
  token: string | undefined,
  address: string,
): Promise<Principal> {
  const caller = await authenticate(ledger, token).catch((error) => {
    ledger.rates.anonymous.take(address);
    throw error;
  });
  if (caller.token === null) ledger.rates.anonymous.take(address);
  else ledger.rates.team.take(caller.team ?? '');
  return caller;
}

export function requireToken({ token }: Principal): string {
  if (token === null)
    throw new Refusal('unauthenticated', 'this needs a token: send "Authorization: Bearer TOKEN"');
  return token;
}

export function requireTestAccess(ledger: Ledger, caller: Principal): void {
  if (!ledger.settings.openTests) requireToken(caller);
}

export function requireAdmin(caller: Principal): void {
  requireToken(caller);
  if (!caller.admin) throw new Refusal('forbidden', 'this needs the admin token');
}

export function requireTeam(caller: Principal): string {
  requireToken(caller);
  if (caller.team === null)
    throw new Refusal('forbidden', "this needs a team's token; the admin token only manages teams");
  return caller.team;
}

export function requireRole(held: Role | null, needed: Role): void {
  if (held === null || ROLES.indexOf(held) < ROLES.indexOf(needed)) {
    throw new Refusal(
      'forbidden',
      `this needs the role ${needed} in the project; your team has ${held ?? 'none'}`,
    );
  }
}

/** A project that this caller may see, as it stood when the request arrived. */
export interface OpenProject extends Omit<ProjectRecord, 'state'> {
  ledger: Ledger;
  caller: Principal;
  /** Entry 0. */
  charter: EntryOf<'project'>;
  definition: Definition;
  state: LedgerState;
}

export async function openRecord(
  ledger: Ledger,
  caller: Principal,
  record: ProjectRecord,
): Promise<OpenProject> {
  const charter = await ledger.caches.charters.get(
    record.slug,
    async () => decodeEntry((await getEntry(ledger.db, record.slug, 0)).body) as EntryOf<'project'>,
  );
  return {
    ...record,
    ledger,
    caller,
    charter,
    definition: charter.definition,
    state: JSON.parse(record.state),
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
    ? await findProject(ledger.db, slug, caller.team)
    : undefined;
  if (!record || (record.visibility === 'private' && record.role === null)) {
    throw new Refusal('not-found', `there is no project ${JSON.stringify(slug.slice(0, 100))}`);
  }
  if (needed !== 'reader') {
    requireTeam(caller);
    requireRole(record.role, needed);
  }
  return openRecord(ledger, caller, record);
}

/** A project's small blobs, through the cache. Inside a transaction, pass it. */
export function blobSource(
  { ledger, slug }: Pick<OpenProject, 'ledger' | 'slug'>,
  db: Sql = ledger.db,
): BlobSource {
  // Loads are not shared: a transaction must never wait for a query that is itself waiting for the connection.
  return async (digest) => {
    const key = `${slug}/${digest}`;
    const bytes = ledger.caches.blobs.peek(key) ?? (await getBlob(db, slug, digest));
    ledger.caches.blobs.set(key, bytes);
    return bytes;
  };
}

/** The size that a read is about. */
export function sizeAsked(project: OpenProject, size: number = project.size): number {
  if (size > project.size) {
    throw new Refusal('not-found', `size: the log has ${project.size} entries, not ${size}`);
  }
  return size;
}

export function requireEntry(project: OpenProject, index: number): void {
  if (index >= project.size) {
    throw new Refusal('not-found', `there is no entry ${index}: the last is ${project.size - 1}`);
  }
}
