import { z } from 'zod';
import { type Scheduled, scheduleBlob } from '../../../ledger/forward/blobs.ts';
import { checkSchedule, roundsKept } from '../../../ledger/forward/rules.ts';
import { utf8 } from '../../../log/bytes.ts';
import { calendarSchema } from '../../../requests/forward/calendar.ts';
import type { SchedulePlan } from '../../../requests/forward/plan-schedule.ts';
import { scheduleFileSchema } from '../../../requests/forward/schedule-file.ts';
import { snapshotAt } from '../../../service/forward/state.ts';
import { schedule } from '../../../service/forward/use-cases/schedule.ts';
import { count } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { formPage } from '../../pages/form-page.tsx';
import { Table, Warnings } from '../../parts/blocks.tsx';
import { Confirm, Fields, FileField, ReadingFields, SentForm } from '../../parts/fields.tsx';
import type { Html } from '../../parts/layout.tsx';
import { ticketFor } from '../../posts.ts';
import { typedFields } from '../../typed-text.ts';
import type { Visit } from '../../visit.tsx';
import { ProjectHeader } from '../view.tsx';
import { deadlineText } from '../words.ts';
import { endsOf, forwardOf } from './shared.tsx';

const calendarFields = calendarSchema.partial({ every: true });
const choicesSchema = z.object({
  fileHolds: z
    .enum(['rounds', 'holidays'])
    .default('rounds')
    .describe('Holidays are left out of the calendar above'),
  replace: z
    .boolean()
    .default(false)
    .describe('First drop the rounds that are still open, and void their predictions'),
});

function Preview({
  plan: { rounds, dropped, notices },
  action,
  hasFile,
}: {
  plan: SchedulePlan;
  action: string;
  hasFile: boolean;
}): Html {
  const { shown, words } = endsOf(rounds);
  return (
    <>
      <h2>Preview</h2>
      {dropped > 0 && (
        <p class="notice">
          This drops {count(dropped, 'open round')}, and voids every prediction that was sent for one.
        </p>
      )}
      {rounds.length > 0 && (
        <>
          <p>
            This adds {count(rounds.length, 'round')}. {words}
          </p>
          <Table<Scheduled>
            label="Rounds to add"
            items={shown}
            columns={[
              { head: 'Period', class: 'wordy', cell: (row) => row.period },
              { head: 'Deadline', cell: (row) => deadlineText(row.deadline) },
            ]}
          />
        </>
      )}
      <Warnings of={notices} />
      <Confirm
        action={action}
        hasFile={hasFile}
        submit={rounds.length > 0 ? `Schedule ${count(rounds.length, 'round')}` : 'Drop the open rounds'}
      >
        Each deadline must come before any of its period can be seen. A round can be replaced until its
        deadline, and is permanent from then on.
      </Confirm>
    </>
  );
}

export async function schedulePage(c: Visit): Promise<Response> {
  const project = await forwardOf(c, 'owner');
  const { ledger, slug, definition } = project;
  const snapshot = await snapshotAt(project);
  const scheduled = snapshot.book.rounds.map(({ period, deadline }) => ({ period, deadline }));
  const last = scheduled.at(-1);
  return formPage(c, {
    title: `Schedule ${definition.title}`,
    hasTurns: true,
    fields: [calendarFields, choicesSchema, scheduleFileSchema],
    locate: (detail) => (detail.startsWith('The schedule has no end') ? 'until' : undefined),
    render: ({ texts, outcome }) => (
      <>
        <ProjectHeader project={project} current="/schedule" />
        <h2>Schedule rounds</h2>
        <p class="prose">
          {last
            ? `The schedule has ${count(scheduled.length, 'round')}, and ends with ${last.period}.`
            : 'No round is scheduled yet.'}{' '}
          Describe a calendar, or choose a file.
        </p>
        <SentForm action={c.req.path} submit="Preview" outcome={outcome}>
          <Fields schema={calendarFields} texts={texts} />
          <FileField label="File">
            A column of periods and, if you have them, one of deadlines; or a column of holidays
          </FileField>
          <Fields schema={choicesSchema} texts={texts} />
          <ReadingFields reading={scheduleFileSchema} texts={texts} />
        </SentForm>
      </>
    ),
    async act(sent) {
      const choices = typedFields(choicesSchema, sent.texts);
      const plan = await ledger.workers.run('draftScheduleForm', {
        definition,
        scheduled,
        now: snapshot.now,
        replace: choices.replace,
        calendar: typedFields(calendarFields, sent.texts),
        file: sent.file,
        hasHolidays: choices.fileHolds === 'holidays',
        reading: typedFields(scheduleFileSchema, sent.texts),
      });
      const { rounds } = plan;
      const replace = plan.dropped > 0;
      if (rounds.length === 0 && !replace) {
        const outcome = (
          <>
            <h2>The schedule is as you ask already</h2>
            <Warnings of={plan.notices} />
            <p>
              <a href={projectHref(slug, '/rounds')}>See its rounds</a>
            </p>
          </>
        );
        return { outcome };
      }
      const { sha256 } = scheduleBlob(rounds);
      checkSchedule(
        snapshot,
        { type: 'schedule', team: '', replace, first: roundsKept(snapshot, replace), schedule: sha256 },
        rounds,
      );
      // A calendar's rounds depend on the time, so the ticket is for the very rounds that were shown.
      const { confirmed, action } = ticketFor(c, sent, [sha256, plan.dropped]);
      if (!confirmed)
        return { outcome: <Preview plan={plan} action={action} hasFile={Boolean(sent.file)} /> };
      await schedule(project, { bytes: utf8(JSON.stringify({ rounds, replace })) }, confirmed);
      return c.redirect(projectHref(slug, '/rounds'), 303);
    },
  });
}
