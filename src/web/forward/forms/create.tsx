import { z } from 'zod';
import { InputError, Refusal } from '../../../errors.ts';
import { LIMITS } from '../../../ledger/limits.ts';
import { slugSchema } from '../../../ledger/text.ts';
import { utf8 } from '../../../log/bytes.ts';
import type { Search } from '../../../requests/forward/from-search.ts';
import { historyFileSchema } from '../../../requests/forward/history.ts';
import { settingsSchema } from '../../../requests/forward/settle.ts';
import { requireProjectCreator } from '../../../service/auth/access.ts';
import { openProject } from '../../../service/auth/open-project.ts';
import { createProject, requireFreeSlug } from '../../../service/use-cases/create-project.ts';
import { readProject } from '../../../service/use-cases/read-projects.ts';
import { count, quote } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { formPage } from '../../pages/form-page.tsx';
import { HowItWasRead, Warnings } from '../../parts/blocks.tsx';
import { Confirm, Fields, FileField, ReadingFields, SentForm, type Texts } from '../../parts/fields.tsx';
import { ticketFor } from '../../posts.ts';
import { typedFields } from '../../typed-text.ts';
import { kindSwitch, type Visit } from '../../visit.tsx';
import { newPath } from '../parts/listing.tsx';
import { Settings } from '../parts/settings.tsx';

const formSchema = z.object({
  slug: slugSchema.describe('Its name in addresses: lowercase letters, digits and hyphens'),
  ...settingsSchema.omit({ ledgerFormat: true }).shape,
});
const MAIN = ['slug', 'title', 'input', 'measure', 'benchmark', 'series', 'reach', 'seats', 'from'];
const SCORING = ['quantiles', 'scale', 'cost', 'horizon', 'teamSeats', 'length', 'B', 'rng', 'seed'];
const pricesSchema = historyFileSchema.pick({ levels: true, price: true });
const readingSchema = historyFileSchema.omit({ levels: true, price: true });

async function searchNamed({ var: { ledger, caller } }: Visit, slug: string): Promise<Search> {
  const project = await openProject(ledger, caller, slug, 'reader').catch((error) => {
    throw error instanceof Refusal && error.kind === 'not-found'
      ? new InputError(`from: ${error.message}`)
      : error;
  });
  const search = await readProject(project);
  if (!('measures' in search))
    throw new InputError(`from: ${quote(slug)} is a forward test, and not a search`);
  return search;
}

function settingFields(texts: Texts) {
  const fields = (only: (name: string) => boolean) => (
    <Fields schema={formSchema} texts={texts} only={({ name }) => only(name)} />
  );
  return (
    <>
      {fields((name) => MAIN.includes(name))}
      <FileField label="History">
        Past outcomes, if you have them: a row a period and a column a series. It gives the series' names and
        proposes the scale and reach, and is not stored
      </FileField>
      <Fields schema={pricesSchema} texts={texts} />
      <ReadingFields reading={readingSchema} texts={texts} />
      <details>
        <summary>Quantiles, costs, horizon and a planned length</summary>
        {fields((name) => SCORING.includes(name))}
      </details>
      <details>
        <summary>Visibility and description</summary>
        {fields((name) => !MAIN.includes(name) && !SCORING.includes(name))}
      </details>
    </>
  );
}

export function createPage(c: Visit): Promise<Response> {
  const { ledger, caller } = c.var;
  requireProjectCreator(caller);
  const from = c.req.query('from');
  return formPage(c, {
    title: 'New forward test',
    fields: [formSchema, historyFileSchema],
    initial: from ? { from: [from], slug: [`${from}-forward`] } : {},
    render: ({ texts, outcome }) => (
      <>
        <h1>New forward test</h1>
        {kindSwitch(c)}
        <p>
          Entrants log each prediction before its outcome exists, so it does not matter how they found their
          models. The preview says how many rounds a verdict would take.
          {from && ' Whatever you leave empty is copied from the search.'}
        </p>
        <SentForm action={newPath} submit="Preview" outcome={outcome}>
          {settingFields(texts)}
        </SentForm>
      </>
    ),
    async act(sent) {
      const { confirmed, action } = ticketFor(c, sent);
      const { slug, ...given } = typedFields(formSchema, sent.texts);
      const options = {
        ...typedFields(historyFileSchema, sent.texts),
        fileName: sent.file?.fileName,
        maxBytes: LIMITS.bodyBytes,
      };
      const { request, definition, needed, reasons, reading, notices } = await ledger.workers.run(
        'draftForward',
        {
          slug,
          given,
          search: given.from === undefined ? undefined : await searchNamed(c, given.from),
          history: sent.file && { bytes: sent.file.bytes, options },
        },
      );
      if (confirmed) {
        await createProject(
          { ledger, caller, attempt: confirmed },
          { bytes: utf8(JSON.stringify(request)), query: {} },
        );
        return c.redirect(projectHref(slug), 303);
      }
      await requireFreeSlug(ledger, slug);
      const outcome = (
        <>
          <h2>Preview</h2>
          <HowItWasRead reading={reading} />
          <Settings
            definition={{ ...definition, seed: request.seed ?? 'to be drawn' }}
            contact={request.contact}
          />
          {reasons.map((reason) => (
            <p>{reason}</p>
          ))}
          <h3>How long it will take</h3>
          <ul>
            {needed.text.slice(0, needed.estimates.length).map((line) => (
              <li>{line}</li>
            ))}
          </ul>
          <p class="small muted">{needed.text.slice(needed.estimates.length).join(' ')}</p>
          <Warnings of={notices} />
          <Confirm action={action} submit="Create the forward test" hasFile={Boolean(sent.file)}>
            {request.visibility === 'public' ? 'It is public: anyone' : 'It is private: only its members'} can
            read it, and each prediction once its deadline has passed. These settings are permanent, and so is
            the number of seats, {count(definition.seats)}.
          </Confirm>
        </>
      );
      return { outcome };
    },
  });
}
