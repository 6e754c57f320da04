import { timingSafeEqual } from 'node:crypto';
import type { Caller } from '../../api/teams.ts';
import { Refusal } from '../../errors.ts';
import type { Sql } from '../../store/connect/index.ts';
import { findNamedToken } from '../../store/named-tokens.ts';
import { sharedRead } from '../../store/shared-reads.ts';
import { findTeamByToken } from '../../store/teams.ts';
import type { Ledger } from '../ledger.ts';
import { hashToken } from './tokens.ts';

export interface Principal extends Caller {
  token: string | null;
}

/** The team behind a token that works at this moment. */
export async function identify(db: Sql, token: string): Promise<Principal> {
  const hash = hashToken(token);
  const team = await findTeamByToken(db, hash);
  if (team !== undefined) return { team, admin: false, token };
  const found = await findNamedToken(db, hash);
  if (!found) throw new Refusal('unauthenticated', 'the token is unknown, revoked or replaced');
  const { expires } = found.namedToken;
  if (expires !== null && Date.parse(expires) <= Date.now())
    throw new Refusal('unauthenticated', `the token expired at ${expires}`);
  return { ...found, admin: false, token };
}

export async function authenticate(ledger: Ledger, token?: string): Promise<Principal> {
  if (token === undefined) return { team: null, admin: false, token: null };
  if (timingSafeEqual(Buffer.from(hashToken(token)), Buffer.from(ledger.adminTokenHash)))
    return { team: null, admin: true, token };
  return sharedRead(ledger.db, ['caller', token], () => identify(ledger.db, token));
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

/** A named token manages no tokens, so none can widen or outlive itself. */
export function requireTokenKeeper(caller: Principal, team: string): void {
  if (caller.team !== team) requireAdmin(caller);
  if (caller.namedToken) throw new Refusal('forbidden', "this needs the team's own token, not a named one");
}

/** Whoever creates a project owns it, so the token must allow that. */
export function requireProjectCreator(caller: Principal): string {
  const { namedToken } = caller;
  if (namedToken && (namedToken.project !== null || namedToken.role !== 'owner'))
    throw new Refusal(
      'forbidden',
      'creating a project needs a token with the role owner and no limit to one project',
    );
  return requireTeam(caller);
}
