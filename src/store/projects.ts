import { and, asc, count, desc, eq, ilike, isNotNull, or, sql } from 'drizzle-orm';
import { type Page, type PageRequest, pageOf } from '../api/common.ts';
import type { Role } from '../api/teams.ts';
import type { Sql } from './connect/index.ts';
import { heads, members, projects } from './schema.ts';

/** A project as one caller finds it. */
export interface ProjectRecord {
  slug: string;
  visibility: 'public' | 'private';
  contact: string | null;
  role: Role | null;
  size: number;
  /** The last entry's state, as JSON. */
  state: string;
}

const membershipOf = (team: string | null) =>
  and(eq(members.project, projects.slug), team === null ? sql`false` : eq(members.team, team));

function records(db: Sql, team: string | null) {
  const { slug, visibility, contact } = projects;
  return db
    .select({ slug, visibility, contact, role: members.role, size: heads.size, state: heads.state })
    .from(projects)
    .innerJoin(heads, eq(heads.project, projects.slug))
    .leftJoin(members, membershipOf(team));
}

export async function findProject(
  db: Sql,
  slug: string,
  team: string | null,
): Promise<ProjectRecord | undefined> {
  const [row] = await records(db, team).where(eq(projects.slug, slug));
  return row;
}

/** Public projects and the team's own, newest first. */
export async function selectProjects(
  db: Sql,
  team: string | null,
  query: PageRequest & { search?: string },
): Promise<Page<ProjectRecord>> {
  const pattern = query.search && `%${query.search.replace(/[\\%_]/g, '\\$&')}%`;
  const visible = and(
    or(eq(projects.visibility, 'public'), isNotNull(members.role)),
    pattern ? or(ilike(projects.slug, pattern), ilike(projects.title, pattern)) : undefined,
  );
  const items = await records(db, team)
    .where(visible)
    .orderBy(desc(projects.created), asc(projects.slug))
    .limit(query.limit)
    .offset(query.offset);
  const [{ total }] = await db
    .select({ total: count() })
    .from(projects)
    .leftJoin(members, membershipOf(team))
    .where(visible);
  return pageOf(items, total, query);
}

/** False when the slug is taken. */
export async function insertProject(db: Sql, project: typeof projects.$inferInsert): Promise<boolean> {
  return (await db.insert(projects).values(project).onConflictDoNothing().returning()).length > 0;
}
