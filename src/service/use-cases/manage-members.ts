import type { Page, PageRequest } from '../../api/common.ts';
import type { Member } from '../../api/teams.ts';
import { Refusal } from '../../errors.ts';
import type { Sql } from '../../store/connect/index.ts';
import {
  countOwners,
  deleteMember,
  findRole,
  selectMembers,
  teamExists,
  upsertMember,
} from '../../store/teams.ts';
import { confirmRole } from '../auth/confirm.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { underLock } from '../write/commit.ts';
import { type Attempt, idempotently } from '../write/idempotency.ts';
import { noSuchTeam } from './manage-teams.ts';

/** Under the head lock, so that two owners cannot each remove the other. */
function changeMembers(
  project: OpenProject,
  attempt: Attempt | undefined,
  change: (tx: Sql) => Promise<Member>,
): Promise<Member> {
  return idempotently<Member>(project.ledger, attempt, (remember) =>
    underLock(project, async (tx) => {
      await confirmRole(tx, project.caller, project.slug, 'owner');
      const member = await change(tx);
      if ((await countOwners(tx, project.slug)) === 0) {
        throw new Refusal('conflict', 'a project needs an owner: make another team owner first');
      }
      return remember(tx, member);
    }),
  );
}

export function setMember(project: OpenProject, member: Member, attempt?: Attempt): Promise<Member> {
  return changeMembers(project, attempt, async (tx) => {
    if (!(await teamExists(tx, member.team))) throw noSuchTeam(member.team);
    await upsertMember(tx, project.slug, member);
    return member;
  });
}

/** Replies with the role that the team had. */
export function removeMember(project: OpenProject, team: string, attempt?: Attempt): Promise<Member> {
  return changeMembers(project, attempt, async (tx) => {
    const role = await findRole(tx, project.slug, team);
    if (!role) throw new Refusal('not-found', `team ${JSON.stringify(team)} is not a member`);
    await deleteMember(tx, project.slug, team);
    return { team, role };
  });
}

export function listMembers(project: OpenProject, page: PageRequest): Promise<Page<Member>> {
  return selectMembers(project.ledger.db, project.slug, page);
}
