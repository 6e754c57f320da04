import type { Snapshot } from '../../../analysis/forward/state.ts';
import type { PassedOver, Unchanged, Written } from '../../../api/forward/writes.ts';
import { InputError, RuleError } from '../../../errors.ts';
import { outcomesBlob } from '../../../ledger/forward/blobs.ts';
import type { Action } from '../../../ledger/forward/entries.ts';
import { outcomeReader } from '../../../ledger/forward/round-data.ts';
import { checkCorrections, checkOutcomes, requireOpen } from '../../../ledger/forward/rules.ts';
import { checkOutcome, differenceText, isBlank, sameOutcome } from '../../../ledger/forward/values.ts';
import { type Found, notice } from '../../../notices.ts';
import type { OutcomeRow } from '../../../requests/forward/outcome-file.ts';
import type { Outcome } from '../../../stats/forward/study.ts';
import { cutBlob } from '../../../store/pieces.ts';
import { quote } from '../../../wording.ts';
import type { Rows, Upload } from '../../../workers/forward/upload-tasks.ts';
import { requireTeam } from '../../auth/access.ts';
import { pacedBlobSource } from '../../log/entries.ts';
import type { Attempt } from '../../write/idempotency.ts';
import type { OpenForward } from '../project.ts';
import { appendRows, NothingNew, nonePassedOver, notesOf, type RowNotes, roundFinder } from '../rows.ts';
import { OvertakenError, scoreOutcomes } from '../scoring.ts';
import { settledSnapshot } from '../state.ts';

type Placed = [round: number, outcome: OutcomeRow][];

/** A file's rows may stand in any order. So may a correction's, but new outcomes in JSON must keep the schedule's. */
function place({ book }: Snapshot, sent: Rows<OutcomeRow>, passedOver: PassedOver): Placed {
  const roundOf = roundFinder(book, sent);
  const placed = new Map<number, OutcomeRow>();
  for (const row of sent.rows) {
    const round = roundOf(row.period);
    if (round === undefined) passedOver.notRounds++;
    else if (placed.has(round))
      throw new InputError(
        `period ${quote(book.rounds[round].period)}: has two outcomes, the second under ${quote(row.period)}`,
      );
    else placed.set(round, row);
  }
  return [...placed];
}

const byRound = (placed: Placed): Placed => [...placed].sort(([a], [b]) => a - b);

/** Refuses a row that would put a wrong value into the log, for a reason that lies in its file. */
function requireSound({ book }: Snapshot, sent: Rows<OutcomeRow>, placed: Placed): void {
  const roundOf = roundFinder(book, sent);
  for (const [round, { fault, since }] of placed) {
    const where = `period ${quote(book.rounds[round].period)}`;
    if (fault) throw new InputError({ ...fault, message: `${where}: ${fault.message}` });
    if (since === undefined || round === 0 || (roundOf(since) ?? round) >= round - 1) continue;
    throw new InputError(
      notice(
        'price-lacking',
        `${where}: the file has no prices for ${quote(book.rounds[round - 1].period)}, the round before, so this return would start at ${quote(since)}. If nothing traded then, repeat the prices before.`,
      ),
    );
  }
}

/** Daily data that is posted to weekly rounds would pass for the weeks' returns. Rounds on occasional days are right that way. */
function betweenRounds({ book, definition }: Snapshot, sent: Rows<OutcomeRow>, placed: Placed): Found {
  if (!sent.isFile || definition.input !== 'weight') return [];
  const roundOf = roundFinder(book, sent);
  const written = new Set(placed.map(([, row]) => row));
  const first = sent.rows.findIndex(({ period }) => roundOf(period) !== undefined);
  const at = sent.rows.findIndex(
    (row, k) => k > first && written.has(row) && roundOf(sent.rows[k - 1].period) === undefined,
  );
  if (at < 0) return [];
  const [before, period] = [sent.rows[at - 1], sent.rows[at]].map((row) => quote(row.period));
  return [
    notice(
      'rows-between-rounds',
      `The file has rows between the rounds, such as ${before}. So the return of ${period} is that since ${before}, and not since the round before. If rounds are longer than the file's periods, send only the prices at their ends.`,
    ),
  ];
}

/** Parts a file's rows into the revisions of posted outcomes and the outcomes of later rounds. Repeats are counted. */
async function compare(project: OpenForward, { book }: Snapshot, placed: Placed, passedOver: PassedOver) {
  const read = outcomeReader(project.definition, pacedBlobSource(project));
  const [revised, later]: Placed[] = [[], []];
  for (const [round, outcome] of byRound(placed)) {
    if (round >= book.outcomes.length) later.push([round, outcome]);
    else if (sameOutcome(await read(book.outcomes[round]), outcome)) passedOver.repeated++;
    else revised.push([round, outcome]);
  }
  return { revised, later, posted: (round: number) => read(book.outcomes[round]) };
}

/** What differs between posting outcomes and correcting them. */
interface Posting {
  isCorrection: boolean;
  /** The outcomes to write, checked against the rules. */
  choose(project: OpenForward, snapshot: Snapshot, placed: Placed, passedOver?: PassedOver): Promise<Placed>;
}

const NEW_OUTCOMES: Posting = {
  isCorrection: false,
  async choose(project, snapshot, placed, passedOver) {
    if (!passedOver) return placed;
    const { revised, later, posted } = await compare(project, snapshot, placed, passedOver);
    for (const [round, outcome] of revised.slice(0, 1)) {
      const difference = differenceText(project.definition, await posted(round), outcome);
      throw new RuleError(
        notice(
          'outcome-differs',
          `period ${quote(snapshot.book.rounds[round].period)}, ${difference}. Only a correction changes a posted outcome, and it needs a reason.`,
        ),
      );
    }
    // A source often lists periods before it has their values.
    while (later.length > 0 && isBlank(later[later.length - 1][1].values) && later.pop())
      passedOver.pending++;
    return later;
  },
};

const CORRECTIONS: Posting = {
  isCorrection: true,
  async choose(project, snapshot, placed, passedOver) {
    if (!passedOver) return byRound(placed);
    const { revised, later } = await compare(project, snapshot, placed, passedOver);
    passedOver.pending = later.length;
    return revised;
  },
};

/** The outcomes of a request that the log lacks, checked against the rules. */
async function toWrite(
  project: OpenForward,
  { reason, ...sent }: Rows<OutcomeRow> & { reason?: string },
  { isCorrection, choose }: Posting,
) {
  if (isCorrection && !reason?.trim())
    throw new InputError('reason: is missing; a correction must say why the outcomes change');
  const snapshot = await settledSnapshot(project);
  requireOpen(snapshot.book);
  const passedOver = nonePassedOver();
  const placed = await choose(
    project,
    snapshot,
    place(snapshot, sent, passedOver),
    sent.isFile ? passedOver : undefined,
  );
  const rounds = placed.map(([round]) => round);
  const notes = notesOf(snapshot, sent, { rounds, passedOver, found: betweenRounds(snapshot, sent, placed) });
  // The fold decides this too; asking now saves scoring in vain.
  (isCorrection ? checkCorrections : checkOutcomes)(snapshot, rounds);
  requireSound(snapshot, sent, placed);
  for (const [k, [, outcome]] of placed.entries())
    checkOutcome(project.definition, outcome, `period ${quote(notes.periods[k])}`);
  return { snapshot, placed, rounds, notes };
}

/** Another server may score the same rounds first. Then this one starts again from what that one wrote. */
const TRIES = 3;

async function post(project: OpenForward, upload: Upload, attempt: Attempt | undefined, posting: Posting) {
  const { ledger, slug, definition: study } = project;
  const { isCorrection } = posting;
  const team = requireTeam(project.caller);
  let reading: ReturnType<typeof read> | undefined;
  const read = () => ledger.workers.run('readSentOutcomes', { upload, study, isCorrection }, [upload.bytes]);

  async function prepare() {
    reading ??= read();
    const { reason, ...sent } = await reading;
    const { snapshot, placed, rounds, notes } = await toWrite(project, { ...sent, reason }, posting);
    if (rounds.length === 0) throw new NothingNew(snapshot, notes);
    const blob = outcomesBlob(
      study,
      placed.map(([, outcome]) => outcome),
    );
    const posted = { team, rounds, values: blob.sha256 };
    const action: Action =
      isCorrection && reason ? { type: 'correction', ...posted, reason } : { type: 'outcome', ...posted };
    const { pieces, ...scoring } = await scoreOutcomes(project, snapshot, new Map(placed));
    return { action, ...scoring, pieces: [...cutBlob(blob), ...pieces], notes };
  }

  return ledger.loads.run(`scoring ${slug}`, async () => {
    for (let tries = 1; ; tries++) {
      try {
        return await appendRows(project, { needed: 'owner', attempt }, prepare);
      } catch (error) {
        const isLost =
          error instanceof OvertakenError || (error instanceof RuleError && error.code === 'already-posted');
        if (!isLost || tries === TRIES) throw error;
      }
    }
  });
}

export function observe(
  project: OpenForward,
  upload: Upload,
  attempt?: Attempt,
): Promise<Written | Unchanged> {
  return post(project, upload, attempt, NEW_OUTCOMES);
}

export function correct(
  project: OpenForward,
  upload: Upload,
  attempt?: Attempt,
): Promise<Written | Unchanged> {
  return post(project, upload, attempt, CORRECTIONS);
}

export interface OutcomesPreview extends RowNotes {
  /** `posted` is what a correction would replace. */
  changes: { period: string; outcome: Outcome; posted?: Outcome }[];
}

/** What posting or correcting would change. It refuses whatever they would, and writes nothing. */
export async function previewOutcomes(
  project: OpenForward,
  upload: Upload,
  isCorrection: boolean,
): Promise<OutcomesPreview> {
  const { ledger, definition: study } = project;
  const sent = await ledger.workers.run('readSentOutcomes', { upload, study, isCorrection }, [upload.bytes]);
  const { snapshot, placed, notes } = await toWrite(project, sent, isCorrection ? CORRECTIONS : NEW_OUTCOMES);
  const read = outcomeReader(study, pacedBlobSource(project));
  const changes: OutcomesPreview['changes'] = [];
  for (const [k, [round, outcome]] of placed.entries()) {
    const posted = isCorrection ? await read(snapshot.book.outcomes[round]) : undefined;
    if (!posted || !sameOutcome(posted, outcome)) changes.push({ period: notes.periods[k], outcome, posted });
  }
  return { ...notes, changes };
}
