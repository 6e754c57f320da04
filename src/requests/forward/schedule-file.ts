/** Rounds and holidays from a user's file. */
import { z } from 'zod';
import { InputError } from '../../errors.ts';
import type { Scheduled } from '../../ledger/forward/blobs.ts';
import { periodFinder, periodStart } from '../../ledger/forward/periods.ts';
import { remedy } from '../../notices.ts';
import { areDates, areNumericDates } from '../../tables/cells/kinds.ts';
import { type PeriodList, readPeriods } from '../../tables/dates/canonical.ts';
import { periodsOf } from '../../tables/dates/labels.ts';
import { spellingOf } from '../../tables/dates/spelling.ts';
import { DAY_IN_MS } from '../../tables/formats/moments.ts';
import { isPeriodName, isUnnamed, locateColumns } from '../../tables/layout/names.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { type FileOptions, openSheet } from '../../tables/read.ts';
import { PERIOD_COLUMN, tableError } from '../../tables/remedies.ts';
import { type Cell, cellsOf, type Row, type Sheet } from '../../tables/stages.ts';
import { quote, quoteSome } from '../../wording.ts';
import type { CalendarOptions, Scheduling } from './calendar.ts';
import { Calendar, everyOf, type Span, spanOf, timeOn } from './calendar-days.ts';
import { deadlineText, deadlineWriter, offsetsOf } from './deadlines.ts';

/** How to read a file of rounds or of holidays. */
export const scheduleFileSchema = z.object({
  ...readOptionsSchema.pick({
    sheet: true,
    encoding: true,
    delimiter: true,
    headerLine: true,
    lastLine: true,
    periodColumn: true,
    dateOrigin: true,
    dateOrder: true,
    earliestYear: true,
    where: true,
  }).shape,
  deadlineColumn: z.string().optional().describe('The column that holds the deadlines'),
});
type Options = z.infer<typeof scheduleFileSchema> &
  Partial<CalendarOptions> &
  Pick<FileOptions, 'fileName' | 'maxBytes'>;

const DEADLINE_NAME = /deadline|^due(?:[_ ]date)?$|^closes$/i;
const ROUND_NAME = /^(?:round(?:_id)?|target_end_date|ds)$/i;
const DEADLINE_COLUMN = remedy('deadlineColumn', 'names the column that holds the deadlines');
export const REPLACE = remedy(
  'replace',
  'drops the open rounds, with their predictions, and schedules these',
  true,
);
/** A longer gap between two trading days is no weekend with holidays, but a calendar of occasional days. */
const LONGEST_BREAK = 7;

async function rowsOf(bytes: Uint8Array, options: Options): Promise<{ sheet: Sheet; rows: Row[] }> {
  const sheet = await openSheet(bytes, {
    ...scheduleFileSchema.parse(options),
    fileName: options.fileName,
    maxBytes: options.maxBytes,
  });
  const rows: Row[] = [];
  sheet.scan((row) => void rows.push({ ...row, cells: [...row.cells] }));
  if (rows.length === 0) throw new InputError('The file has no rows of data.');
  return { sheet, rows };
}

function periodColumnOf(
  sheet: Sheet,
  rows: readonly Row[],
  { periodColumn }: Options,
  besides?: number,
): number {
  const { names } = sheet;
  if (periodColumn !== undefined) return locateColumns(names, [periodColumn])[0];
  const free = [...names.keys()].filter((column) => column !== besides);
  const signs: ((column: number) => boolean)[] = [
    (column) => /^(?:period|date)$/i.test(names[column]),
    (column) => areDates(cellsOf(rows, column)),
    (column) => ROUND_NAME.test(names[column]) || isPeriodName(names[column]),
    (column) => areNumericDates(cellsOf(rows, column)),
    (column) => !isUnnamed(names[column]),
  ];
  const [found] = signs.flatMap((sign) => free.filter(sign));
  if (found === undefined)
    throw tableError('no-periods', 'The file has no column of periods.', PERIOD_COLUMN);
  return found;
}

function periodsIn(sheet: Sheet, rows: readonly Row[], column: number, options: Options): PeriodList {
  const { dateOrder, dateOrigin, earliestYear, zone } = options;
  const frame = {
    rows: rows.length,
    columns: [],
    labels: cellsOf(rows, column),
    place: (row: number) => `${sheet.unit} ${rows[row].at}`,
    facts: { ...sheet.facts, periodColumn: sheet.names[column] },
  };
  return periodsOf(frame, { dateOrder, dateOrigin, earliestYear, zone: zone ?? 'UTC' }) as PeriodList;
}

/** The first row of each value in a column. */
function withoutRepeats(rows: readonly Row[], column: number): Row[] {
  const seen = new Set<Cell>();
  return rows.filter(({ cells }) => !seen.has(cells[column]) && seen.add(cells[column]));
}

/** The dates of a file, for a calendar's `except`. Its other columns may hold anything, such as the holidays' names. */
export async function readHolidays(bytes: Uint8Array, options: Options = {}): Promise<string[]> {
  const { sheet, rows } = await rowsOf(bytes, options);
  const column = periodColumnOf(sheet, rows, options);
  const { periods, kind } = periodsIn(sheet, withoutRepeats(rows, column), column, options);
  if (kind !== 'label') return periods;
  throw tableError('no-periods', `The holidays must be dates, not ${quoteSome(periods, 3)}.`, PERIOD_COLUMN);
}

/** All the rounds of a file, in order. Without a column of deadlines, they are those that a calendar would give. */
export async function readRounds(
  bytes: Uint8Array,
  options: Options,
  project: Pick<Scheduling, 'horizon' | 'input'>,
): Promise<Scheduled[]> {
  const { sheet, rows } = await rowsOf(bytes, options);
  const { names } = sheet;
  const isPair = sheet.facts.headerLine === 0 && names.length === 2;
  const named =
    options.deadlineColumn === undefined
      ? names.findIndex((name) => DEADLINE_NAME.test(name))
      : locateColumns(names, [options.deadlineColumn])[0];
  const due = named >= 0 ? named : isPair && areDates(cellsOf(rows, 1)) ? 1 : undefined;
  const column = periodColumnOf(sheet, rows, options, due);
  const list = periodsIn(sheet, rows, column, options);
  const order = [...rows.keys()];
  if (list.kind !== 'label')
    order.sort((a, b) => (periodStart(list.periods[a]) ?? 0) - (periodStart(list.periods[b]) ?? 0));
  const periods = order.map((row) => list.periods[row]);
  const place = (k: number) => `${sheet.unit} ${rows[order[k]].at}`;
  const other = names.findIndex((_, k) => k !== column && areDates(cellsOf(rows, k)));
  if (due === undefined && other >= 0)
    throw tableError(
      'ambiguous-deadlines',
      `Column ${quote(names[other])} holds dates too. Call it deadline, or remove it.`,
      DEADLINE_COLUMN,
    );
  const deadlines =
    due === undefined
      ? impliedDeadlines({ periods, kind: list.kind }, options, project)
      : statedDeadlines(
          order.map((row) => String(rows[row].cells[due] ?? '')),
          { ...options, dateOrder: options.dateOrder ?? list.dateOrder },
          place,
        );
  return periods.map((period, k) => ({ period, deadline: deadlines[k] }));
}

const dateIn = (time: string) => time.replace(/(?:T|,? +)\d\d?:\d\d.*$/, '');

function statedDeadlines(texts: readonly string[], options: Options, place: (k: number) => string): string[] {
  const { zone, at } = options;
  const clocks = texts.map((text, k) => {
    const date = spellingOf(text);
    if (date?.unit === 'day') return date.clock;
    throw new InputError(
      `The deadline ${quote(text)} at ${place(k)} is not a time such as 2027-01-04T16:00:00-05:00.`,
    );
  });
  // Whether the day or the month comes first is decided over the whole column. Several rounds may share a deadline.
  const first = new Map(texts.map((text, k) => [dateIn(text), k] as const).toReversed());
  const dates = [...first.keys()];
  const { periods } = readPeriods(dates, options, (index) => place(first.get(dates[index]) ?? 0));
  const days = new Map(dates.map((date, index) => [date, spanOf(periods[index], 'deadline').first]));
  const [write, offsetAt] = [deadlineWriter(zone), offsetsOf(zone)];
  return texts.map((text, k) => {
    const day = days.get(dateIn(text)) ?? 0;
    const wall = timeOn(day, clocks[k]?.time ?? at ?? '00:00');
    const ahead = clocks[k]?.minutesAheadOfUtc;
    if (ahead === undefined && zone === undefined)
      throw tableError(
        'no-zone',
        `The deadline ${quote(text)} at ${place(k)} has no time zone.`,
        remedy('zone', 'gives one, such as America/New_York or UTC'),
      );
    if (ahead === undefined) return write(wall);
    const instant = wall - 60_000 * ahead;
    const offset = zone === undefined ? ahead : offsetAt(instant);
    return deadlineText(instant + 60_000 * offset, offset);
  });
}

function impliedDeadlines(
  { periods, kind }: PeriodList,
  options: Options,
  { horizon, input }: Pick<Scheduling, 'horizon' | 'input'>,
): string[] {
  const { at, except } = options;
  const write = deadlineWriter(options.zone);
  const every = options.every ?? everyOf(periods, kind);
  if (kind === 'time' && horizon === 1)
    return periods.map((period) => (period.endsWith('Z') ? period : write(periodStart(period) ?? 0)));
  if (every === undefined || kind === 'time')
    throw tableError(
      'no-deadlines',
      `The periods, such as ${quote(periods[0])}, do not tell when their predictions are due. Add a column named deadline.`,
      DEADLINE_COLUMN,
    );
  const days = periods.map((period) => spanOf(period, 'period').last);
  // The days that a daily file skips are its holidays.
  const skipped = days.flatMap((day, k) => {
    const gap = kind === 'day' && every.endsWith('day') && k > 0 ? day - days[k - 1] - 1 : 0;
    return Array.from({ length: gap < LONGEST_BREAK ? gap : 0 }, (_, back) =>
      new Date((day - back - 1) * DAY_IN_MS).toISOString().slice(0, 10),
    );
  });
  const weekEnd = new Date(days[0] * DAY_IN_MS).getUTCDay();
  const calendar = new Calendar({
    every,
    weekEnd,
    except: [...(except ?? []), ...skipped],
    trades: input === 'weight',
  });
  const spans: Span[] = [
    ...calendar.before(days[0], horizon - 1),
    ...days.map((day) => calendar.around(day)),
  ];
  return periods.map((_, k) => write(calendar.startOf(spans[k], at)));
}

/**
 * The rounds of a file that a schedule lacks and that are still open. A round that it has with another deadline is
 * refused, since only replacing the schedule can move one.
 */
export function newRounds(
  rounds: readonly Scheduled[],
  scheduled: readonly Scheduled[],
  now: number,
): Scheduled[] {
  const find = periodFinder(
    scheduled.map(({ period }) => period),
    rounds.map(({ period }) => period),
  );
  return rounds.filter(({ period, deadline }) => {
    const had = scheduled[find(period) ?? -1];
    if (!had) return Date.parse(deadline) > now;
    if (Date.parse(had.deadline) === Date.parse(deadline) || Date.parse(had.deadline) < now) return false;
    throw tableError(
      'other-deadline',
      `Period ${quote(period)} is scheduled already, with the deadline ${had.deadline} and not ${deadline}.`,
      REPLACE,
    );
  });
}
