import { closingRequestSchema } from '../../api/log.ts';
import { closeProject, previewClosing } from '../../service/use-cases/close-project.ts';
import { KINDS } from '../kinds.ts';
import { projectHref } from '../links.ts';
import { Refused, Warnings } from '../parts/blocks.tsx';
import { attemptOf, orRefusal, smallForm } from '../posts.ts';
import { page, projectOf, type Visit } from '../visit.tsx';

export async function closingPage(
  c: Visit,
  refusal?: { detail: string; status: number; reason?: string },
): Promise<Response> {
  const project = await projectOf(c, 'owner');
  const { ProjectHeader, ClosingEffect } = KINDS[project.kind];
  const preview = await previewClosing(project);
  return page(
    c,
    `Close ${project.definition.title}`,
    <>
      <ProjectHeader project={project} />
      <h2>Close the project?</h2>
      {refusal && <Refused detail={refusal.detail} />}
      <ClosingEffect preview={preview} />
      <Warnings of={preview.notices} />
      <form method="post" action={projectHref(project.slug, '/closing')}>
        <input type="hidden" name="size" value={preview.size} />
        <p>
          <label>
            <input type="checkbox" required /> I have read what closing will do, and that it cannot be undone.
          </label>
        </p>
        <div class="inline">
          <input
            type="text"
            name="reason"
            value={refusal?.reason}
            aria-label="Reason for closing"
            placeholder="Reason (published)"
          />
          <button type="submit">Close for good</button>
        </div>
      </form>
      <p>
        <a href={projectHref(project.slug)}>Leave it open</a>
      </p>
    </>,
    refusal?.status,
  );
}

export async function closingPost(c: Visit): Promise<Response> {
  const project = await projectOf(c, 'owner');
  const request = await smallForm(c, closingRequestSchema);
  return orRefusal(
    async () => {
      await closeProject(project, request, attemptOf(c, request));
      return c.redirect(projectHref(project.slug), 303);
    },
    (detail, status) => closingPage(c, { detail, status, reason: request.reason }),
  );
}
