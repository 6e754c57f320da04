import { and, asc, count, eq, isNotNull, sql } from 'drizzle-orm';
import type { Page, PageRequest } from '../api/common.ts';
import { pageOf } from '../api/common.ts';
import type { Member, Role, Team } from '../api/teams.ts';
import type { Sql } from './connect/index.ts';
import { preparedOnce } from './prepared.ts';
import { members, teams } from './schema.ts';

/** False when the name is taken. */
export async function insertTeam(db: Sql, name: string, tokenHash: string): Promise<boolean> {
  const rows = await db.insert(teams).values({ name, tokenHash }).onConflictDoNothing().returning();
  return rows.length > 0;
}

/** False when there is no such team. */
export async function setTokenHash(db: Sql, name: string, tokenHash: string | null): Promise<boolean> {
  const rows = await db.update(teams).set({ tokenHash }).where(eq(teams.name, name)).returning();
  return rows.length > 0;
}

const byToken = preparedOnce((db) =>
  db
    .select({ name: teams.name })
    .from(teams)
    .where(eq(teams.tokenHash, sql.placeholder('tokenHash')))
    .prepare('team'),
);

export async function findTeamByToken(db: Sql, tokenHash: string): Promise<string | undefined> {
  const [row] = await byToken(db).execute({ tokenHash });
  return row?.name;
}

export async function teamExists(db: Sql, name: string): Promise<boolean> {
  return (await db.$count(teams, eq(teams.name, name))) > 0;
}

export async function selectTeams(db: Sql, page: PageRequest): Promise<Page<Team>> {
  const items = await db
    .select({ name: teams.name, active: sql<boolean>`${isNotNull(teams.tokenHash)}` })
    .from(teams)
    .orderBy(asc(teams.name))
    .limit(page.limit)
    .offset(page.offset);
  return pageOf(items, await db.$count(teams), page);
}

const membership = (project: string, team: string) =>
  and(eq(members.project, project), eq(members.team, team));

export async function findRole(db: Sql, project: string, team: string): Promise<Role | null> {
  const [row] = await db.select({ role: members.role }).from(members).where(membership(project, team));
  return row?.role ?? null;
}

export async function upsertMember(db: Sql, project: string, { team, role }: Member): Promise<void> {
  await db
    .insert(members)
    .values({ project, team, role })
    .onConflictDoUpdate({ target: [members.project, members.team], set: { role } });
}

export async function deleteMember(db: Sql, project: string, team: string): Promise<void> {
  await db.delete(members).where(membership(project, team));
}

export async function countOwners(db: Sql, project: string): Promise<number> {
  const [row] = await db
    .select({ owners: count() })
    .from(members)
    .where(and(eq(members.project, project), eq(members.role, 'owner')));
  return row.owners;
}

export async function selectMembers(db: Sql, project: string, page: PageRequest): Promise<Page<Member>> {
  const items = await db
    .select({ team: members.team, role: members.role })
    .from(members)
    .where(eq(members.project, project))
    .orderBy(asc(members.team))
    .limit(page.limit)
    .offset(page.offset);
  return pageOf(items, await db.$count(members, eq(members.project, project)), page);
}
