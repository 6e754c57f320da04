import type { Role } from '../../api/teams.ts';
import type { Sql } from '../../store/connect/index.ts';
import { lockTokens, type TokenLock } from '../../store/named-tokens.ts';
import { findRole } from '../../store/teams.ts';
import { together } from '../../store/together.ts';
import { identify, type Principal, requireTeam, requireToken } from './access.ts';
import { requireRole } from './scope.ts';

// A caller is admitted when the headers arrive, which may be long before the body has. So every write asks again, in
// its own transaction and under a lock: once a revocation has been answered, nothing commits with that token.

async function confirm(tx: Sql, caller: Principal, team: string, purpose: TokenLock): Promise<void> {
  await lockTokens(tx, team, purpose);
  // The admin token cannot change while the process runs.
  if (!caller.admin) await identify(tx, requireToken(caller));
}

export function confirmCaller(tx: Sql, caller: Principal): Promise<void> {
  return confirm(tx, caller, requireTeam(caller), 'use');
}

/** For a write that changes a team's tokens, by that team or the admin. */
export function confirmTokenKeeper(tx: Sql, caller: Principal, team: string): Promise<void> {
  return confirm(tx, caller, team, 'change');
}

/** Call it with the project's head locked, which keeps the members as they are. */
export async function confirmRole(tx: Sql, caller: Principal, slug: string, needed: Role): Promise<void> {
  const team = requireTeam(caller);
  const [, role] = await together([confirmCaller(tx, caller), findRole(tx, slug, team)]);
  requireRole(caller, slug, role, needed);
}
