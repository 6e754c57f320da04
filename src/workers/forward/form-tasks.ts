import type { z } from 'zod';
import { roundsNeeded } from '../../analysis/forward/rounds-needed.ts';
import type { RoundsNeeded } from '../../api/forward/rounds-needed.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import { LIMITS } from '../../ledger/limits.ts';
import type { Form } from '../../requests/form.ts';
import { defineProject } from '../../requests/forward/define-project.ts';
import { draftSchedule, type ScheduleWish } from '../../requests/forward/draft-schedule.ts';
import type { SchedulePlan } from '../../requests/forward/plan-schedule.ts';
import { readHolidays, type scheduleFileSchema } from '../../requests/forward/schedule-file.ts';
import { type GivenSettings, type Settled, type Sources, settle } from '../../requests/forward/settle.ts';

// The work behind the previews of the site's forms. None of it writes.

export async function draftForward({
  slug,
  given,
  ...sources
}: Sources & { slug: string; given: GivenSettings }): Promise<
  Settled & { definition: Definition; needed: RoundsNeeded }
> {
  const settled = await settle(slug, given, sources);
  const definition = defineProject(settled.request);
  return { ...settled, definition, needed: roundsNeeded(definition, settled.circumstances) };
}

interface ScheduleForm extends Pick<ScheduleWish, 'definition' | 'scheduled' | 'now' | 'calendar'> {
  replace: boolean;
  file: Form['file'];
  hasHolidays: boolean;
  reading: z.output<typeof scheduleFileSchema>;
}

/** Replacing with neither a calendar nor a file only drops the open rounds. */
export async function draftScheduleForm({
  replace,
  file,
  hasHolidays,
  reading,
  calendar,
  ...standing
}: ScheduleForm): Promise<SchedulePlan> {
  const isBlank = !file && Object.values(calendar).every((value) => value === undefined);
  const sent = file && {
    bytes: file.bytes,
    options: { ...reading, fileName: file.fileName, maxBytes: LIMITS.bodyBytes },
  };
  const holidays = sent && hasHolidays ? await readHolidays(sent.bytes, sent.options) : [];
  return draftSchedule({
    ...standing,
    mode: !replace ? 'add' : isBlank ? 'clear' : 'replace',
    calendar: { ...calendar, except: [...(calendar.except ?? []), ...holidays] },
    file: hasHolidays ? undefined : sent,
  });
}
