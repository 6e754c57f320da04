import type { Page, PageRequest } from '../../api/common.ts';
import type { CreatedToken, NamedToken, Role, TokenRequest } from '../../api/teams.ts';
import { InputError, Refusal } from '../../errors.ts';
import {
  countNamedTokens,
  deleteNamedToken,
  insertNamedToken,
  selectNamedTokens,
} from '../../store/named-tokens.ts';
import { findRole, teamExists } from '../../store/teams.ts';
import { type Principal, requireTeam, requireTokenKeeper } from '../auth/access.ts';
import { requireRole } from '../auth/scope.ts';
import type { Ledger } from '../ledger.ts';
import { changeTokens, issueToken, type TeamWrite } from '../write/token-writes.ts';
import { noSuchTeam } from './manage-teams.ts';

const MOST_TOKENS = 1000;

export async function createNamedToken(
  write: TeamWrite,
  team: string,
  { name, project, role, ...request }: TokenRequest & { role: Role },
): Promise<CreatedToken> {
  const { caller } = write;
  // Not the admin, who could otherwise act as a team without its noticing.
  requireTeam(caller);
  requireTokenKeeper(caller, team);
  const { token, stored } = await issueToken(write, team, async (tx, tokenHash) => {
    const created = new Date();
    const expires = request.expires === undefined ? null : new Date(request.expires);
    if (expires && expires <= created) throw new InputError('expires: must be in the future');
    if (project !== undefined) {
      const held = await findRole(tx, project, team);
      if (!held) throw new Refusal('not-found', `project: your team is in no project "${project}"`);
      requireRole(caller, project, held, role);
    }
    if ((await countNamedTokens(tx, team)) >= MOST_TOKENS)
      throw new Refusal('conflict', `a team may have ${MOST_TOKENS} named tokens: revoke one first`);
    const row = await insertNamedToken(tx, { team, name, tokenHash, project, role, created, expires });
    if (!row) throw new Refusal('conflict', `name: your team already has a token "${name}"`);
    return row;
  });
  return { ...stored, token };
}

export async function listNamedTokens(
  { ledger, caller }: { ledger: Ledger; caller: Principal },
  team: string,
  page: PageRequest,
): Promise<Page<NamedToken>> {
  requireTokenKeeper(caller, team);
  if (!(await teamExists(ledger.db, team))) throw noSuchTeam(team);
  return selectNamedTokens(ledger.db, team, page);
}

export function revokeNamedToken(write: TeamWrite, team: string, name: string): Promise<NamedToken> {
  const { caller } = write;
  const isItself = caller.team === team && caller.namedToken?.name === name;
  if (!isItself) requireTokenKeeper(caller, team);
  return changeTokens(write, team, async (tx) => {
    const revoked = await deleteNamedToken(tx, team, name);
    if (!revoked) throw new Refusal('not-found', `team ${JSON.stringify(team)} has no token "${name}"`);
    return revoked;
  });
}
