import type { z } from 'zod';
import { roundsNeeded } from '../../analysis/forward/rounds-needed.ts';
import type { RoundsNeeded } from '../../api/forward/rounds-needed.ts';
import { InputError } from '../../errors.ts';
import type { Scheduled } from '../../ledger/forward/blobs.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import { LIMITS } from '../../ledger/limits.ts';
import type { Form } from '../../requests/form.ts';
import { type CalendarOptions, roundsOf } from '../../requests/forward/calendar.ts';
import { defineProject } from '../../requests/forward/define-project.ts';
import { planSchedule, type SchedulePlan } from '../../requests/forward/plan-schedule.ts';
import { readHolidays, readRounds, type scheduleFileSchema } from '../../requests/forward/schedule-file.ts';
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

interface ScheduleDraft {
  definition: Pick<Definition, 'horizon' | 'input' | 'length'>;
  scheduled: Scheduled[];
  now: number;
  replace: boolean;
  calendar: Partial<CalendarOptions>;
  file: Form['file'];
  hasHolidays: boolean;
  reading: z.output<typeof scheduleFileSchema>;
}

async function holidaysOf({
  calendar: { except = [] },
  file,
  hasHolidays,
  reading,
}: ScheduleDraft): Promise<string[]> {
  if (!file || !hasHolidays) return except;
  return [
    ...except,
    ...(await readHolidays(file.bytes, { ...reading, fileName: file.fileName, maxBytes: LIMITS.bodyBytes })),
  ];
}

async function wantedRounds(
  { definition, scheduled, now, calendar, file, hasHolidays, reading }: ScheduleDraft,
  except: string[],
): Promise<Scheduled[]> {
  const { every, until, count } = calendar;
  if (file && !hasHolidays) {
    const stray = (['from', 'until', 'count'] as const).find((name) => calendar[name] !== undefined);
    if (stray) throw new InputError(`${stray}: goes with a calendar, and not with a file of rounds`);
    return readRounds(
      file.bytes,
      { ...reading, ...calendar, fileName: file.fileName, maxBytes: LIMITS.bodyBytes },
      definition,
    );
  }
  if (!every) throw new InputError('every: choose the length of a round, or a file of rounds');
  const room = until === undefined && count === undefined ? definition.length : undefined;
  return roundsOf(
    { ...calendar, every, except },
    { ...definition, now, room, namedLike: scheduled.at(-1)?.period },
  );
}

/** Replacing with neither a calendar nor a file only drops the open rounds. */
export async function draftSchedule(draft: ScheduleDraft): Promise<SchedulePlan> {
  const { definition, scheduled, now, replace, calendar, file } = draft;
  const isBlank = !file && Object.values(calendar).every((value) => value === undefined);
  const mode = !replace ? 'add' : isBlank ? 'clear' : 'replace';
  const holidays = await holidaysOf(draft);
  const wanted = mode === 'clear' ? [] : await wantedRounds(draft, holidays);
  const leftOut = calendar.every?.endsWith('day') ? holidays : [];
  return planSchedule(wanted, { scheduled, now, length: definition.length, mode, leftOut });
}
