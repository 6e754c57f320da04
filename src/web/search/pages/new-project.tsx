import { holdoutAdvice } from '../../../analysis/search/holdout/settings.ts';
import { projectFileSchema } from '../../../api/search/projects.ts';
import { LATEST_FORMAT } from '../../../ledger/formats.ts';
import { requireProjectCreator } from '../../../service/auth/access.ts';
import { createProject } from '../../../service/use-cases/create-project.ts';
import { INPUT_TRAITS } from '../../../stats/snooping/study/inputs.ts';
import { periodsPerYear } from '../../../tables/dates/frequency.ts';
import { readOptionsSchema } from '../../../tables/options.ts';
import { projectHref } from '../../links.ts';
import { uploadPage } from '../../pages/form-page.tsx';
import { HowItWasRead, Warnings } from '../../parts/blocks.tsx';
import { Confirm, Fields, UploadForm } from '../../parts/fields.tsx';
import { asRawRequest, ticketFor } from '../../posts.ts';
import type { Visit } from '../../visit.tsx';
import { kindSwitch } from '../../visit.tsx';
import { Settings } from '../parts/result.tsx';

const MAIN = [
  'slug',
  'title',
  'input',
  'benchmark',
  'target',
  'price',
  'riskFree',
  'cost',
  'holdout',
  'visibility',
];
const panelSchema = projectFileSchema.pick({ averageOver: true, relative: true, assets: true });
const readingSchema = readOptionsSchema.omit({ price: true, columns: true });

export function newProjectPage(c: Visit): Promise<Response> {
  const { ledger, caller } = c.var;
  requireProjectCreator(caller);
  return uploadPage(c, {
    title: 'New project',
    fields: [projectFileSchema.omit({ columns: true })],
    render: (form) => (
      <>
        <h1>New project</h1>
        {kindSwitch(c)}
        <p>
          The file gives the periods, and the benchmark or target that every model will be judged against. A
          holdout is recommended: it keeps the last periods shut, so that the verdict survives optimizers and
          ensembles.
        </p>
        <UploadForm action="/new" submit="Preview" reading={readingSchema} {...form}>
          <Fields schema={projectFileSchema} texts={form.texts} only={({ name }) => MAIN.includes(name)} />
          <details>
            <summary>A panel of several series or assets</summary>
            <Fields schema={panelSchema} texts={form.texts} />
          </details>
          <details>
            <summary>Measures, bootstrap and description</summary>
            <Fields
              schema={projectFileSchema}
              texts={form.texts}
              only={({ name }) =>
                !MAIN.includes(name) && !(name in readOptionsSchema.shape || name in panelSchema.shape)
              }
            />
          </details>
        </UploadForm>
      </>
    ),
    async act(sent) {
      const { confirmed, action } = ticketFor(c, sent);
      const request = asRawRequest({
        ...sent,
        texts: { ledgerFormat: [String(LATEST_FORMAT)], ...sent.texts },
      });
      if (confirmed) {
        return c.redirect(
          projectHref((await createProject({ ledger, caller, attempt: confirmed }, request)).slug),
          303,
        );
      }
      const { definition, periods, notes } = await ledger.workers.run('prepareSearch', request, [
        request.bytes,
      ]);
      const { reading, notices } = notes;
      const { target, price } = sent.texts;
      const shown = {
        ...definition,
        seed: sent.texts.seed ? definition.seed : 'to be drawn',
        benchmarkName:
          definition.benchmarkName ??
          (definition.panel?.assets
            ? 'Equal weights'
            : INPUT_TRAITS[definition.panel?.input ?? definition.input].target === 'returns'
              ? `Always long in ${target ?? price}`
              : 'Zero'),
      };
      const outcome = (
        <>
          <h2>Preview</h2>
          <HowItWasRead reading={reading} />
          <Settings definition={shown} periods={periods} />
          <p>{holdoutAdvice(definition, periodsPerYear(periods))}</p>
          <Warnings of={notices} />
          <Confirm action={action} submit="Create the project">
            These settings and this data are permanent: a project can be closed, but never changed or removed.
          </Confirm>
        </>
      );
      return { outcome };
    },
  });
}
