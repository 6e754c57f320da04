import { and, asc, count, desc, eq, ilike, isNotNull, or, type Placeholder, sql } from 'drizzle-orm';
import type { Page } from '../api/common.ts';
import { pageOf } from '../api/common.ts';
import type { ProjectsQuery } from '../api/projects.ts';
import type { Role } from '../api/teams.ts';
import type { Sql } from './connect/index.ts';
import { preparedOnce } from './prepared.ts';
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

type Who = string | null | Placeholder;

// In SQL nothing equals null, so a caller with no team is no member.
const membershipOf = (team: Who) => and(eq(members.project, projects.slug), sql`${members.team} = ${team}`);

function records(db: Sql, team: Who) {
  const { slug, visibility, contact } = projects;
  return db
    .select({ slug, visibility, contact, role: members.role, size: heads.size, state: heads.state })
    .from(projects)
    .innerJoin(heads, eq(heads.project, projects.slug))
    .leftJoin(members, membershipOf(team));
}

const bySlug = preparedOnce((db) =>
  records(db, sql.placeholder('team'))
    .where(eq(projects.slug, sql.placeholder('slug')))
    .prepare('project'),
);

export async function findProject(
  db: Sql,
  slug: string,
  team: string | null,
): Promise<ProjectRecord | undefined> {
  const [row] = await bySlug(db).execute({ slug, team });
  return row;
}

/** Public projects and the team's own, newest first. With `only`, no other private project is among them. */
export async function selectProjects(
  db: Sql,
  { team, only }: { team: string | null; only?: string | null },
  query: ProjectsQuery,
): Promise<Page<ProjectRecord>> {
  const { kind = 'search', from } = query;
  const pattern = query.search && `%${query.search.replace(/[\\%_]/g, '\\$&')}%`;
  const visible = and(
    or(
      eq(projects.visibility, 'public'),
      and(isNotNull(members.role), only ? eq(projects.slug, only) : undefined),
    ),
    pattern ? or(ilike(projects.slug, pattern), ilike(projects.title, pattern)) : undefined,
    kind === 'all' ? undefined : eq(projects.kind, kind),
    from ? eq(projects.follows, from) : undefined,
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
