import type { Child } from 'hono/jsx';
import type { Snapshot } from '../../../analysis/forward/state.ts';
import { predictionFileSchema } from '../../../api/forward/files.ts';
import type { Unchanged, Written } from '../../../api/forward/writes.ts';
import { InputError } from '../../../errors.ts';
import type { Definition } from '../../../ledger/forward/definition.ts';
import type { Form } from '../../../requests/form.ts';
import { requireTeam } from '../../../service/auth/access.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { snapshotAt } from '../../../service/forward/state.ts';
import { ownNames, predict } from '../../../service/forward/use-cases/predict.ts';
import type { Upload } from '../../../workers/forward/upload-tasks.ts';
import { projectHref } from '../../links.ts';
import { formPage } from '../../pages/form-page.tsx';
import { HowItWasRead, Warnings } from '../../parts/blocks.tsx';
import { Choice, Fields, FileField, ReadingFields, SentForm, type Texts } from '../../parts/fields.tsx';
import type { Html } from '../../parts/layout.tsx';
import { requireFile, sendingOf } from '../../posts.ts';
import { tidied } from '../../typed-text.ts';
import type { Visit } from '../../visit.tsx';
import { ProjectHeader } from '../view.tsx';
import { deadlineText, someOf } from '../words.ts';
import { asFileUpload, forwardOf, passedOverText, takesFile, WaySwitch } from './shared.tsx';
import { asJsonUpload, typedFault, typedValues, ValueFields } from './typed.tsx';

const mainSchema = predictionFileSchema.pick({ entrant: true, period: true });
const readingSchema = predictionFileSchema.omit({ entrant: true, period: true });
const ROUNDS_OFFERED = 60;

function hintFor({ input, measure, quantiles }: Definition): string {
  if (input === 'weight') return 'A fraction of the capital, such as 0.5 or 50%; below 0 is short';
  if (quantiles)
    return `A number for each quantile, with commas between: ${someOf(quantiles.map(String), 25)}`;
  return measure === 'brier' ? 'A probability, such as 0.7 or 70%' : 'The forecast';
}

function typedForm({ definition, book, now }: Snapshot, names: string[], texts: Texts): Child {
  const first = book.dueAt(now);
  const open = book.rounds.slice(first, first + ROUNDS_OFFERED);
  return (
    <>
      <div class="fields">
        <Choice
          name="entrant"
          hint="Whose prediction it is"
          texts={texts}
          choices={names.map((name) => [name, name])}
        />
        <Choice
          name="period"
          label="Round"
          hint="With its deadline"
          texts={texts}
          choices={open.map(({ period, deadline }) => [period, `${period}, by ${deadlineText(deadline)}`])}
        />
      </div>
      <ValueFields shape={definition} texts={texts} hint={hintFor(definition)} />
    </>
  );
}

function fileForm(texts: Texts): Child {
  return (
    <>
      <FileField label="File (required)" required>
        A row a period and a column a series, or a long table such as Nixtla's or a hub's. Rows that are not
        open rounds are passed over
      </FileField>
      <Fields schema={mainSchema} texts={texts} />
      <ReadingFields reading={readingSchema} texts={texts} />
    </>
  );
}

function typedUpload(definition: Definition, { texts }: Form): Upload {
  const { entrant, period } = texts;
  if (!entrant || !period) throw new InputError(`${entrant ? 'period' : 'entrant'}: must be chosen`);
  const values = typedValues(definition, texts);
  if (values.every((value) => value === null))
    throw new InputError('No value is filled in, so there is nothing to send.');
  return asJsonUpload({ period: period[0], predictions: { [entrant[0]]: values } });
}

function Account({
  project: { slug },
  book,
  reply,
  isRepeat,
}: {
  project: ReadForward;
  book: Snapshot['book'];
  reply: Written | Unchanged;
  isRepeat: boolean;
}): Html {
  const { periods, passedOver, reading, notices } = reply;
  return (
    <>
      <h2 class="done">
        {'index' in reply
          ? isRepeat
            ? 'Recorded already, and not again'
            : 'Recorded'
          : 'Nothing new to record'}
      </h2>
      {'index' in reply && (
        <p class="prose">
          <a href={projectHref(slug, `/log/${reply.index}`)}>Entry {reply.index}</a> holds what you sent for{' '}
          {someOf(periods, 8)}, and has its receipt. Until a round's deadline, no other team can see that, and
          you may send another in its place.{' '}
          <a href={projectHref(slug, `/rounds/${book.roundOf(periods[0]) ?? 0}`)}>See the round</a>
        </p>
      )}
      {passedOver && <p>{passedOverText(passedOver)}</p>}
      <HowItWasRead reading={reading} />
      <Warnings of={notices} />
    </>
  );
}

export async function predictPage(c: Visit): Promise<Response> {
  const project = await forwardOf(c, 'contributor');
  const { slug, definition } = project;
  const snapshot = await snapshotAt(project);
  const { book, now } = snapshot;
  const names = ownNames(project, snapshot, requireTeam(project.caller));
  const byFile = takesFile(c, project);
  const next = book.rounds[book.dueAt(now)];
  const obstacle =
    names.length === 0 ? (
      <>
        Your team has no entrant yet. <a href={projectHref(slug, '/enter')}>Enter a model</a> first.
      </>
    ) : (
      !next && 'No round is open. An owner must schedule more.'
    );
  return formPage(c, {
    title: `Predict in ${definition.title}`,
    hasTurns: true,
    fields: [predictionFileSchema],
    initial: byFile ? {} : { entrant: c.req.queries('entrant') ?? [] },
    locate: (detail) => (byFile ? 'file' : typedFault(definition, detail)),
    render: ({ texts, outcome }) => (
      <>
        <ProjectHeader project={project} current="/predict" />
        <h2>Send a prediction</h2>
        {obstacle && !outcome ? (
          <p class="empty">{obstacle}</p>
        ) : (
          <>
            <WaySwitch project={project} path="/predict" byFile={byFile} />
            {byFile && next && (
              <p class="prose">
                The next deadline is {deadlineText(next.deadline)}, for {next.period}. The series:{' '}
                {someOf(definition.series, 12)}.
              </p>
            )}
            <SentForm action={c.req.path} submit="Send the prediction" outcome={outcome}>
              {byFile ? fileForm(texts) : typedForm(snapshot, names, texts)}
            </SentForm>
          </>
        )}
      </>
    ),
    async act(sent) {
      const attempt = sendingOf(c, sent);
      const upload = byFile
        ? asFileUpload(requireFile({ ...sent, texts: tidied(predictionFileSchema, sent.texts) }))
        : typedUpload(definition, sent);
      const reply = await predict(project, upload, attempt);
      return {
        isDone: true,
        outcome: <Account project={project} book={book} reply={reply} isRepeat={Boolean(attempt.replayed)} />,
      };
    },
  });
}
