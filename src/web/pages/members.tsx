import { z } from 'zod';
import { pageQuery } from '../../api/common.ts';
import { ROLES } from '../../api/teams.ts';
import { teamNameSchema } from '../../ledger/text.ts';
import { listMembers, removeMember, setMember } from '../../service/use-cases/manage-members.ts';
import { KINDS } from '../kinds.ts';
import { projectHref } from '../links.ts';
import { Pager, Refused, Table } from '../parts/blocks.tsx';
import { orRefusal, smallForm } from '../posts.ts';
import { page, projectOf, queryOf, type Visit } from '../visit.tsx';

const pagingSchema = pageQuery();
const changeSchema = z.object({ team: teamNameSchema, role: z.enum([...ROLES, 'none']) });

export async function membersPage(c: Visit, refusal?: { detail: string; status: number }): Promise<Response> {
  const project = await projectOf(c, 'owner');
  const { ProjectHeader } = KINDS[project.kind];
  const at = queryOf(c, pagingSchema);
  const members = await listMembers(project, at);
  const action = projectHref(project.slug, '/members');
  const removal = (team: string) => (
    <form method="post" action={action}>
      <input type="hidden" name="team" value={team} />
      <button type="submit" class="plain" name="role" value="none" aria-label={`Remove ${team}`}>
        Remove
      </button>
    </form>
  );
  return page(
    c,
    `Members of ${project.definition.title}`,
    <>
      <ProjectHeader project={project} current="/members" />
      {refusal && <Refused detail={refusal.detail} />}
      <Table
        label="Members"
        items={members.items}
        columns={[
          { head: 'Team', class: 'wordy', cell: (row) => row.team },
          { head: 'Role', cell: (row) => row.role },
          { head: <span class="unseen">Action</span>, class: 'numeric', cell: (row) => removal(row.team) },
        ]}
      />
      <Pager page={members} at={at} href={(offset) => projectHref(project.slug, '/members', { offset })} />
      <h2>Add a team, or change its role</h2>
      <p class="small muted">
        A reader sees a private project, a contributor also submits, and an owner also withdraws, manages
        members and closes.
      </p>
      <form class="inline" method="post" action={action}>
        <input type="text" name="team" required aria-label="Team" placeholder="Team" />
        <select name="role" aria-label="Role">
          {ROLES.map((role) => (
            <option selected={role === 'contributor'}>{role}</option>
          ))}
        </select>
        <button type="submit">Save</button>
      </form>
      {!project.state.closed && (
        <>
          <h2>Close the project</h2>
          <p>
            Closing cannot be undone.{' '}
            <a href={projectHref(project.slug, '/closing')}>See what closing will do</a>, and confirm it
            there.
          </p>
        </>
      )}
    </>,
    refusal?.status,
  );
}

export async function membersPost(c: Visit): Promise<Response> {
  const project = await projectOf(c, 'owner');
  return orRefusal(
    async () => {
      const { team, role } = await smallForm(c, changeSchema);
      await (role === 'none' ? removeMember(project, team) : setMember(project, { team, role }));
      const steppedDown = team === project.caller.team && role !== 'owner';
      return c.redirect(steppedDown ? '/' : projectHref(project.slug, '/members'), 303);
    },
    (detail, status) => membersPage(c, { detail, status }),
  );
}
