import { z } from 'zod';
import { entrantRequestSchema } from '../../../api/forward/writes.ts';
import { InputError, Refusal } from '../../../errors.ts';
import { checkEntrant } from '../../../ledger/forward/rules.ts';
import { conform } from '../../../ledger/json.ts';
import type { Params } from '../../../ledger/params.ts';
import { requireTeam } from '../../../service/auth/access.ts';
import { openProject } from '../../../service/auth/open-project.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { snapshotAt } from '../../../service/forward/state.ts';
import { enter } from '../../../service/forward/use-cases/enter.ts';
import { readStateOf } from '../../../service/use-cases/read-log.ts';
import { count, quote } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { formPage } from '../../pages/form-page.tsx';
import { Confirm, Fields, SentForm } from '../../parts/fields.tsx';
import { ticketFor } from '../../posts.ts';
import { plainNumber, typedFields } from '../../typed-text.ts';
import type { Visit } from '../../visit.tsx';
import { entrantPath, ProjectHeader } from '../view.tsx';
import { forwardOf } from './shared.tsx';

const formSchema = entrantRequestSchema.extend({
  params: z.string().optional().describe("The model's parameters, such as fast = 5, slow = 20"),
});

function paramsIn(text: string): Params {
  const pairs = text.split(',').map((pair) => {
    const [, name, value] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/.exec(pair) ?? [];
    if (!name)
      throw new InputError(`params: ${quote(pair.trim())} must be a name and a value, such as fast = 5`);
    const number = plainNumber(value);
    return [name, number === undefined ? value : Number(number)];
  });
  return Object.fromEntries(pairs);
}

/** The names of the team's finalists in the search that the test follows, if it can still read that. */
async function finalistsOf({ ledger, caller, definition: { from } }: ReadForward): Promise<string[]> {
  if (!from) return [];
  try {
    const state = await readStateOf(await openProject(ledger, caller, from.slug, 'reader'), {});
    const finalists = 'holdout' in state && state.holdout?.open ? state.holdout.finalists : [];
    return [...new Set(finalists.filter(({ team }) => team === caller.team).map(({ name }) => name))];
  } catch (error) {
    if (error instanceof Refusal && error.kind === 'not-found') return [];
    throw error;
  }
}

export async function enterPage(c: Visit): Promise<Response> {
  const project = await forwardOf(c, 'contributor');
  const { slug, definition } = project;
  const snapshot = await snapshotAt(project);
  const team = requireTeam(project.caller);
  const free = definition.seats - snapshot.book.entrants.length;
  const offered = (await finalistsOf(project)).filter((name) => snapshot.book.seatOf(name) === undefined);
  const note = `A finalist of the search ${definition.from?.slug}.`;
  const chosen = offered.find((name) => name === c.req.query('finalist'));
  return formPage(c, {
    title: `Enter ${definition.title}`,
    fields: [formSchema],
    initial: chosen ? { name: [chosen], note: [note] } : {},
    render: ({ texts, outcome }) => (
      <>
        <ProjectHeader project={project} current="/enter" />
        <h2>Enter a model</h2>
        <p>
          Free seats: {count(free)} of {count(definition.seats)}.
          {definition.teamSeats < definition.seats && ` A team may take ${count(definition.teamSeats)}.`}
        </p>
        {offered.length > 0 && (
          <nav aria-label="Finalists">
            <span class="muted">Your finalists in {definition.from?.slug}</span>
            {offered.map((name) => (
              <a
                href={projectHref(slug, '/enter', { finalist: name })}
                aria-current={name === chosen ? 'true' : undefined}
              >
                {name}
              </a>
            ))}
          </nav>
        )}
        <SentForm action={c.req.path} submit="Preview" outcome={outcome}>
          <Fields schema={formSchema} texts={texts} />
        </SentForm>
      </>
    ),
    async act(sent) {
      const { confirmed, action } = ticketFor(c, sent);
      const { params, ...typed } = typedFields(formSchema, sent.texts);
      const entrant = conform(entrantRequestSchema, {
        ...typed,
        ...(params && { params: paramsIn(params) }),
      });
      if (confirmed) {
        await enter(project, entrant, confirmed);
        return c.redirect(projectHref(slug, entrantPath(entrant.name)), 303);
      }
      checkEntrant(snapshot, { ...entrant, type: 'entrant', team });
      const outcome = (
        <Confirm action={action} submit="Take a seat for good" hasFile={false}>
          {quote(entrant.name)} will be an entrant of {team}. It can never be renamed or removed, however it
          does.
        </Confirm>
      );
      return { outcome };
    },
  });
}
