import type { Child } from 'hono/jsx';
import { z } from 'zod';
import type { Snapshot } from '../../../analysis/forward/state.ts';
import { indexSchema } from '../../../api/common.ts';
import { correctionFileSchema, outcomeFileSchema } from '../../../api/forward/files.ts';
import { InputError } from '../../../errors.ts';
import type { Definition } from '../../../ledger/forward/definition.ts';
import type { Form } from '../../../requests/form.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { snapshotAt } from '../../../service/forward/state.ts';
import {
  correct,
  type OutcomesPreview,
  observe,
  previewOutcomes,
} from '../../../service/forward/use-cases/observe.ts';
import { readRound } from '../../../service/forward/use-cases/read-rounds.ts';
import type { Outcome } from '../../../stats/forward/study.ts';
import { count } from '../../../wording.ts';
import type { Upload } from '../../../workers/forward/upload-tasks.ts';
import { projectHref } from '../../links.ts';
import { formPage } from '../../pages/form-page.tsx';
import { HowItWasRead, Table, Warnings } from '../../parts/blocks.tsx';
import {
  Choice,
  Confirm,
  Fields,
  FileField,
  ReadingFields,
  SentForm,
  type Texts,
} from '../../parts/fields.tsx';
import type { Html } from '../../parts/layout.tsx';
import { requireFile, ticketFor } from '../../posts.ts';
import { tidied, typedFields } from '../../typed-text.ts';
import { queryOf, type Visit } from '../../visit.tsx';
import { ProjectHeader } from '../view.tsx';
import { deadlineText, someOf } from '../words.ts';
import { asFileUpload, endsOf, forwardOf, passedOverText, takesFile, WaySwitch } from './shared.tsx';
import { asJsonUpload, textsOf, typedFault, typedValues, ValueFields } from './typed.tsx';

// Posting outcomes and correcting them are one form, since a correction is outcomes with a reason.

const reasonSchema = correctionFileSchema.pick({ reason: true });
const rateSchema = z.object({
  riskFree: z.number().optional().describe("The round's risk-free rate; 0 by default"),
});
const returnsSchema = outcomeFileSchema.pick({ levels: true, price: true, riskFree: true });
const readingSchema = outcomeFileSchema.omit({ levels: true, price: true, riskFree: true });
const roundQuerySchema = z.object({ round: indexSchema.optional() });

function hintFor({ input, measure, benchmark }: Definition): string {
  if (input === 'weight') return 'Its return in the round, such as −0.012 or −1.2%';
  if (measure === 'brier') return '1 if it happened, and 0 if not';
  return benchmark === 'last' ? 'What it was' : 'What it was; empty if that is missing';
}

function typedForm(definition: Definition, texts: Texts): Child {
  const period = texts.period?.[0] ?? '';
  return (
    <>
      <div class="fields">
        <Choice
          name="period"
          label="Round"
          hint="The round that the values are of"
          texts={texts}
          choices={[[period, period]]}
        />
      </div>
      <ValueFields shape={{ series: definition.series }} texts={texts} hint={hintFor(definition)} />
      {definition.input === 'weight' && <Fields schema={rateSchema} texts={texts} />}
    </>
  );
}

function fileForm({ input, series }: Definition, texts: Texts): Child {
  return (
    <>
      <FileField label="File (required)" required>
        A row a period and a column a series ({someOf(series, 5)}), or a long table. It may hold all history:
        what the log has already is passed over
      </FileField>
      {input === 'weight' && <Fields schema={returnsSchema} texts={texts} />}
      <ReadingFields reading={readingSchema} texts={texts} />
    </>
  );
}

function typedUpload({ series }: Definition, { texts }: Form, isCorrection: boolean): Upload {
  if (!texts.period) throw new InputError('period: must be chosen');
  const outcome = {
    period: texts.period[0],
    values: typedValues({ series }, texts),
    ...typedFields(rateSchema, texts),
  };
  return asJsonUpload({ outcomes: [outcome], ...(isCorrection && typedFields(reasonSchema, texts)) });
}

/** Typed values are for the next round to be scored. A correction begins with the outcome that stands. */
async function initialTexts(
  c: Visit,
  project: ReadForward,
  { book }: Snapshot,
  isCorrection: boolean,
): Promise<Texts> {
  const scored = book.outcomes.length;
  if (!isCorrection) return { period: [book.rounds[scored].period] };
  const { round = scored - 1 } = queryOf(c, roundQuerySchema);
  const { period, outcome } = await readRound(project, round, { offset: 0, limit: 1 });
  return { period: [period], ...textsOf(outcome?.values ?? []), riskFree: [String(outcome?.riskFree || '')] };
}

type Change = OutcomesPreview['changes'][number];

/** The first few series' values. Of a correction, those that differ from what is posted. */
function changeText(series: readonly string[], { outcome, posted }: Change): string {
  const textsIn = ({ values, riskFree }: Outcome) =>
    [...values, riskFree].map((x) => (Number.isNaN(x) ? 'missing' : String(x).replace('-', '−')));
  const [now, before] = [textsIn(outcome), posted && textsIn(posted)];
  const names = before || outcome.riskFree ? [...series, 'the risk-free rate'] : series;
  const texts = names.flatMap((name, k) => {
    if (!before) return `${name} ${now[k]}`;
    return before[k] === now[k] ? [] : `${name} from ${before[k]} to ${now[k]}`;
  });
  return someOf(texts, 6);
}

function Preview({
  definition: { series },
  preview,
  isCorrection,
  ...confirm
}: {
  definition: Definition;
  preview: OutcomesPreview;
  isCorrection: boolean;
  action: string;
  hasFile: boolean;
}): Html {
  const { changes, passedOver, reading, notices } = preview;
  const { shown, words } = endsOf(changes);
  const outcomes = count(changes.length, 'outcome');
  return (
    <>
      <h2>{changes.length > 0 ? 'Preview' : 'The log has nothing to take from this'}</h2>
      <HowItWasRead reading={reading} />
      <p>
        {passedOverText(passedOver)} {words}
      </p>
      {changes.length > 0 && (
        <Table<Change>
          label="Outcomes to write"
          items={shown}
          columns={[
            { head: 'Round', class: 'wordy', cell: (row) => row.period },
            {
              head: isCorrection ? 'What changes' : 'Outcome',
              class: 'wordy',
              cell: (row) => changeText(series, row),
            },
          ]}
        />
      )}
      <Warnings of={notices} />
      {changes.length > 0 && (
        <Confirm {...confirm} submit={`${isCorrection ? 'Correct' : 'Post'} ${outcomes}`}>
          {isCorrection
            ? 'Every round is scored again. The reason is published, and the p-value on the outcomes as first posted stands beside the new one for good.'
            : 'Posting scores a round. Only a correction changes it afterwards, and that stays on show.'}
        </Confirm>
      )}
    </>
  );
}

function situation({ book, now }: Snapshot, isCorrection: boolean): { isReady: boolean; words: string } {
  const [scored, due] = [book.outcomes.length, book.overdueAt(now)];
  const next = book.rounds[scored];
  if (isCorrection)
    return {
      isReady: scored > 0,
      words:
        scored > 0
          ? "To correct another round by hand, follow the link on that round's page."
          : 'No outcome has been posted, so there is none to correct.',
    };
  if (due > 0)
    return {
      isReady: true,
      words: `Past the deadline, with no outcome yet: ${count(due, 'round')}, from ${next.period}. Outcomes go in the schedule's order.`,
    };
  return {
    isReady: false,
    words: next
      ? `No round awaits its outcome. The next is ${next.period}, once ${deadlineText(next.deadline)} has passed.`
      : 'No round awaits its outcome, and none is scheduled.',
  };
}

async function postingPage(c: Visit, isCorrection: boolean): Promise<Response> {
  const project = await forwardOf(c, 'owner');
  const { slug, definition } = project;
  const snapshot = await snapshotAt(project);
  const byFile = takesFile(c, project);
  const { isReady, words } = situation(snapshot, isCorrection);
  const [path, heading] = isCorrection ? ['/correct', 'Correct outcomes'] : ['/outcomes', 'Post outcomes'];
  const fileSchema = isCorrection ? correctionFileSchema : outcomeFileSchema;
  return formPage(c, {
    title: `${heading} of ${definition.title}`,
    hasTurns: true,
    fields: byFile ? [fileSchema] : [rateSchema, reasonSchema],
    initial: isReady && !byFile ? await initialTexts(c, project, snapshot, isCorrection) : {},
    locate: (detail) => (byFile ? 'file' : typedFault(definition, detail)),
    render: ({ texts, outcome }) => (
      <>
        <ProjectHeader project={project} current="/outcomes" />
        <h2>{heading}</h2>
        <p class="prose">
          {words}{' '}
          {!isCorrection && snapshot.book.outcomes.length > 0 && (
            <a href={projectHref(slug, '/correct')}>Correct a posted outcome</a>
          )}
        </p>
        {(isReady || outcome) && (
          <>
            <WaySwitch project={project} path={path} byFile={byFile} />
            <SentForm action={c.req.path} submit="Preview" outcome={outcome}>
              {byFile ? fileForm(definition, texts) : typedForm(definition, texts)}
              {isCorrection && <Fields schema={reasonSchema} texts={texts} />}
            </SentForm>
          </>
        )}
      </>
    ),
    async act(sent) {
      const { confirmed, action } = ticketFor(c, sent);
      const upload = byFile
        ? asFileUpload(requireFile({ ...sent, texts: tidied(fileSchema, sent.texts) }))
        : typedUpload(definition, sent, isCorrection);
      if (confirmed) {
        await (isCorrection ? correct : observe)(project, upload, confirmed);
        return c.redirect(projectHref(slug), 303);
      }
      const preview = await previewOutcomes(project, upload, isCorrection);
      return {
        outcome: (
          <Preview
            definition={definition}
            preview={preview}
            isCorrection={isCorrection}
            action={action}
            hasFile={byFile}
          />
        ),
      };
    },
  });
}

export function outcomesPage(c: Visit): Promise<Response> {
  return postingPage(c, false);
}

export function correctionPage(c: Visit): Promise<Response> {
  return postingPage(c, true);
}
