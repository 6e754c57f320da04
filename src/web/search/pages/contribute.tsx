import { panelFileSchema, uploadQuerySchema } from '../../../api/search/contributions.ts';
import { parseFields } from '../../../http/call.ts';
import { neededColumns } from '../../../ledger/search/panel.ts';
import { requireOpen } from '../../../ledger/search/rules.ts';
import { contribute, validate } from '../../../service/search/use-cases/contribute.ts';
import { INPUT_TRAITS } from '../../../stats/snooping/study/inputs.ts';
import { adjustmentsSchema } from '../../../tables/adjustments.ts';
import { readOptionsSchema } from '../../../tables/options.ts';
import { count, quoteSome } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { uploadPage } from '../../pages/form-page.tsx';
import { HowItWasRead, Warnings } from '../../parts/blocks.tsx';
import { Confirm, Fields, UploadForm } from '../../parts/fields.tsx';
import { ticketFor } from '../../posts.ts';
import type { Visit } from '../../visit.tsx';
import { ProjectHeader, searchOf } from '../parts/project.tsx';

const chosenSchema = uploadQuerySchema.pick({ columns: true, search: true, note: true });
const tableSchema = readOptionsSchema.omit({ columns: true }).extend(adjustmentsSchema.shape);
const panelSchema = tableSchema.extend(panelFileSchema.shape);

export async function contributePage(c: Visit): Promise<Response> {
  const project = await searchOf(c, 'contributor');
  const { slug, definition } = project;
  const { panel } = definition;
  const readingSchema = panel ? panelSchema : tableSchema;
  requireOpen(project.state.closed, 'contribution');
  return uploadPage(c, {
    title: `Contribute to ${definition.title}`,
    fields: [chosenSchema, readingSchema],
    render: (form) => (
      <>
        <ProjectHeader project={project} current="/contribute" />
        <p>
          Each column holds {INPUT_TRAITS[panel?.input ?? definition.input].holds}, over the project's{' '}
          {count(definition.n, 'period')}. Send every model that you tried, the poor ones too.
          {panel &&
            ` The file is a panel, and also needs the project's own ${quoteSome(neededColumns(panel), 30)}.`}
          {definition.holdout && ' Send the held periods with the rest: they stay shut until the closing.'}{' '}
          <a href={projectHref(slug, '/take-part')}>Take part</a> has {!panel && 'a template, '}the data, and
          code that submits.
        </p>
        <UploadForm action={c.req.path} submit="Preview" reading={readingSchema} {...form}>
          <Fields schema={chosenSchema} texts={form.texts} />
        </UploadForm>
      </>
    ),
    async act(sent) {
      const { confirmed, action } = ticketFor(c, sent);
      const upload = { ...sent.file, options: parseFields(uploadQuerySchema, sent.texts) };
      if (confirmed)
        return c.redirect(
          projectHref(slug, `/log/${(await contribute(project, upload, confirmed)).index}`),
          303,
        );
      const { models, names, matchedBy, reading, notices } = await validate(project, upload);
      const outcome = (
        <>
          <h2>Preview</h2>
          <p>
            {count(models, 'model')}, with rows matched by {matchedBy}: {names.slice(0, 20).join(', ')}
            {models > 20 && ', …'}.
          </p>
          <HowItWasRead reading={reading} />
          <Warnings of={notices} />
          <Confirm action={action} submit={`Add ${count(models, 'model')} permanently`}>
            This is permanent. The series go into the log, where{' '}
            {project.visibility === 'public' ? 'anyone' : 'every member'} can read them, and can never be
            removed.
          </Confirm>
        </>
      );
      return { outcome };
    },
  });
}
