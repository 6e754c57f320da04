import type { Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { periodStart } from '../../ledger/forward/periods.ts';
import { warned } from '../../notices.ts';
import { calendarSchema } from '../../requests/forward/calendar.ts';
import { draftSchedule } from '../../requests/forward/draft-schedule.ts';
import type { SchedulePlan } from '../../requests/forward/plan-schedule.ts';
import { readHolidays, scheduleFileSchema } from '../../requests/forward/schedule-file.ts';
import { count } from '../../wording.ts';
import { askFirst, YES } from '../ask.ts';
import { remote } from '../command.ts';
import { everyItem } from '../every-item.ts';
import { readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { aligned, caveatLines, print, say, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';
import { nextText, recordedLine } from './state-text.ts';

const calendarFlags = calendarSchema.partial({ every: true }).extend({
  except: z.array(z.string()).optional().describe('A file of holidays to leave out, or their dates'),
});
const SHOWN_AT_EACH_END = 3;

async function holidaysIn(
  items: readonly string[],
  options: z.infer<typeof scheduleFileSchema>,
): Promise<string[]> {
  const lists = items.map(async (item) =>
    periodStart(item) === undefined
      ? readHolidays(await readInput(item), { ...options, fileName: item })
      : [item],
  );
  return (await Promise.all(lists)).flat();
}

function planLines({ rounds, dropped }: SchedulePlan): string[] {
  const rows = rounds.map(({ period, deadline }) => [period, deadline]);
  if (rows.length > 2 * SHOWN_AT_EACH_END + 1)
    rows.splice(SHOWN_AT_EACH_END, rows.length - 2 * SHOWN_AT_EACH_END, ['…']);
  return [
    ...(dropped
      ? [`This drops ${count(dropped, 'open round')}, and voids the predictions made so far.`]
      : []),
    ...(rows.length
      ? [`This adds ${count(rounds.length, 'round')}:`, ...aligned([['Period', 'Deadline'], ...rows])]
      : []),
  ];
}

async function schedule(slug: string, file: string | undefined, flags: Flags): Promise<void> {
  const test = clientFor(flags).forward(slug);
  const project = await test.project();
  const scheduled = await everyItem((page) => test.rounds({ ...page, size: project.size }));
  const { except = [], ...calendar } = parseFlags(calendarFlags, flags);
  if (flags.clear && (file !== undefined || calendar.every))
    throw new InputError('--clear adds no rounds; --replace drops and adds');
  const reading = parseFlags(scheduleFileSchema, flags);
  // Beside a file of rounds, the flags about columns and lines are that file's.
  const holidays = await holidaysIn(except, file === undefined ? reading : { dateOrder: reading.dateOrder });
  const plan = await draftSchedule({
    definition: project,
    scheduled,
    now: Date.now(),
    mode: flags.clear ? 'clear' : flags.replace ? 'replace' : 'add',
    calendar: { ...calendar, except: holidays },
    file:
      file === undefined
        ? undefined
        : { bytes: await readInput(file), options: { ...reading, fileName: file } },
    named: (option) => `--${option}`,
  });
  const request = { rounds: plan.rounds, replace: plan.dropped > 0 };
  const shown = [...planLines(plan), ...warningLines(plan.notices)];
  if (shown.length > 0) say(shown.join('\n'));
  if (flags.dryRun) return print(flags, request, () => 'This was a dry run, and the schedule is as it was.');

  const isChange = request.replace || request.rounds.length > 0;
  if (request.replace) await askFirst(flags, `Drop the open rounds of ${slug}?`);
  const written = isChange ? await test.schedule(request) : undefined;
  const reply = written ?? { state: await test.state(), ...warned([]) };
  print(flags, reply, ({ state, notices }) => [
    written ? recordedLine('The schedule', written) : 'Nothing changed: the schedule is as you ask already.',
    `It has ${count(state.rounds.scheduled, 'round')}. Next round: ${nextText(state)}.`,
    ...caveatLines(state.verdict),
    ...warningLines(notices),
  ]);
}

export function addScheduleCommand(forward: Command): void {
  remote(
    forward,
    'schedule <slug> [file]',
    'Add the rounds of a calendar or a file that the schedule lacks (owner)',
    calendarFlags,
    scheduleFileSchema,
  )
    .option('--replace', 'If the open rounds are not just these, first drop them and void their predictions')
    .option('--clear', 'Drop the open rounds and void their predictions, and add none')
    .option(...YES)
    .option('--dry-run', 'Only show the rounds')
    .action(schedule);
}
