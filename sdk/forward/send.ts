import type { Page } from '../../src/api/common.ts';
import type { RoundRow } from '../../src/api/forward/details.ts';
import type { OutcomeFileOptions, PredictionFileOptions } from '../../src/api/forward/files.ts';
import type { ForwardProject } from '../../src/api/forward/projects.ts';
import type { Unchanged, Written } from '../../src/api/forward/writes.ts';
import { BENCHMARK, type EntryOf } from '../../src/ledger/forward/entries.ts';
import { cellsFrom, checkOutcome, checkPrediction, type Values } from '../../src/ledger/forward/values.ts';
import { readOutcomeTable, readPredictionTable } from '../../src/requests/forward/tables.ts';
import { quote } from '../../src/wording.ts';
import { fileForm, type TableFile } from '../file-form.ts';
import type { Checked, Session } from '../session.ts';
import { projectPath } from '../transport.ts';
import {
  holdsOutcomes,
  holdsPredictions,
  type Sending,
  type SentOutcome,
  type SentPrediction,
} from './recorded.ts';

/** An item for each series: a number, a list of quantiles, or null if it is missing. */
type GivenValues = Readonly<Values> | Float64Array | Float32Array;

export interface Predictions {
  /** The first round still open by default. */
  period?: string | number;
  /** By entrant. */
  predictions: Record<string, GivenValues>;
}

export interface Outcomes {
  outcomes: readonly { period: string | number; values: GivenValues; riskFree?: number }[];
}

export type PredictionFile = TableFile & PredictionFileOptions;
export type OutcomeFile = TableFile & OutcomeFileOptions;

export interface WriteOptions {
  /** The same key and request give the first reply again. By default each call has its own, which its retries share. */
  idempotencyKey?: string;
}

export type ForwardWritten = Written & Checked;
/** The reply to a file that holds nothing new. No entry was made. */
export type ForwardUnchanged = Unchanged & Checked & { index?: undefined; receipt?: undefined };

type Target = { session: Session; slug: string } & WriteOptions;

const listed = (values: GivenValues) => (ArrayBuffer.isView(values) ? Array.from(values) : values);

/** A request as it is sent, and as the server's own reader of files takes it. */
function bodyOf(request: object) {
  if (!('file' in request)) return { body: { json: request } };
  const body = fileForm(request as TableFile);
  return { body, raw: { bytes: body.bytes, contentType: body.mediaType, query: {} } };
}

async function scheduledPeriods({ session, slug }: Target, size: number): Promise<string[]> {
  const periods: string[] = [];
  for (let offset: number | null = 0; offset !== null; ) {
    const query = { offset, limit: 1000, size };
    const page: Page<RoundRow> = await session.http.json({ path: projectPath(slug, 'rounds'), query });
    periods.push(...page.items.map(({ period }) => period));
    offset = page.items.length > 0 ? page.next : null;
  }
  return periods;
}

/** Which round a label means can depend on the whole schedule, which is fetched only if the written periods do not tell. */
async function isHeld<Item>(
  target: Target,
  sending: Omit<Sending<Item>, 'scheduled'>,
  holds: (sending: Sending<Item>) => boolean,
): Promise<boolean> {
  const { periods, index } = sending.reply;
  return (
    holds({ ...sending, scheduled: periods }) ||
    holds({ ...sending, scheduled: await scheduledPeriods(target, index + 1) })
  );
}

/** JSON would spell NaN and infinity as null, which means missing. So values are checked before they are sent. */
function checkedPredictions(study: ForwardProject, { period, predictions }: Predictions): SentPrediction[] {
  return Object.entries(predictions ?? {}).map(([entrant, values]) => {
    const where = `predictions, entrant ${quote(entrant)}`;
    const cells = cellsFrom(study, listed(values), where);
    checkPrediction(study, cells, where);
    return { period: period?.toString(), entrant, cells };
  });
}

function checkedOutcomes(study: ForwardProject, { outcomes = [] }: Outcomes): SentOutcome[] {
  return outcomes.map(({ period, values, riskFree = 0 }, k) => {
    const where = `outcomes[${k}], period ${quote(period)}`;
    const outcome = { values: cellsFrom({ series: study.series }, listed(values), where), riskFree };
    checkOutcome(study, outcome, where);
    return { period: String(period), ...outcome };
  });
}

/** The names under which an entry's team may predict, which decide how its file is read. */
function sendersOf(project: ForwardProject, entry: EntryOf<'prediction'>, { state }: Written): string[] {
  const own = state.entrants.filter(({ team }) => team === entry.team).map(({ name }) => name);
  const sendsBenchmark =
    (project.benchmark === 'sent' && project.role === 'owner') ||
    entry.predictions.some(({ entrants }) => entrants.includes(BENCHMARK));
  return sendsBenchmark ? [...own, BENCHMARK] : own;
}

export async function sendPredictions(
  target: Target,
  request: Predictions | PredictionFile,
): Promise<ForwardWritten | ForwardUnchanged> {
  const { session, slug, idempotencyKey } = target;
  const study = await session.project(slug, 'forward');
  const { body, raw } = bodyOf(request);
  const given = raw ? [] : checkedPredictions(study, request as Predictions);
  return session.append<'forward', 'prediction', Written>(
    slug,
    { path: projectPath(slug, 'predictions'), ...body, idempotencyKey },
    {
      kind: 'forward',
      type: 'prediction',
      mayAddNothing: raw !== undefined,
      async matches(entry, reply) {
        const read = raw && (await readPredictionTable(raw, study, sendersOf(study, entry, reply)));
        const sent = read?.predictions ?? given;
        return isHeld(target, { study, sent, reply }, (sending) => holdsPredictions(entry, sending));
      },
    },
  );
}

export async function sendOutcomes(
  target: Target,
  type: 'outcome' | 'correction',
  request: (Outcomes | OutcomeFile) & { reason?: string },
): Promise<ForwardWritten | ForwardUnchanged> {
  const { session, slug, idempotencyKey } = target;
  const study = await session.project(slug, 'forward');
  const { body, raw } = bodyOf(request);
  const given = raw ? [] : checkedOutcomes(study, request as Outcomes);
  return session.append<'forward', typeof type, Written>(
    slug,
    { path: projectPath(slug, `${type}s`), ...body, idempotencyKey },
    {
      kind: 'forward',
      type,
      mayAddNothing: raw !== undefined,
      async matches(entry, reply) {
        if (entry.type === 'correction' && entry.reason !== request.reason) return false;
        const sent = raw ? (await readOutcomeTable(raw, study)).outcomes : given;
        return isHeld(target, { study, sent, reply }, (sending) => holdsOutcomes(entry, sending));
      },
    },
  );
}
