import type { Snapshot } from '../../../analysis/forward/state.ts';
import type { PassedOver, Unchanged, Written } from '../../../api/forward/writes.ts';
import { InputError, Refusal, RuleError } from '../../../errors.ts';
import { predictionsBlob, SALT_BYTES } from '../../../ledger/forward/blobs.ts';
import { BENCHMARK } from '../../../ledger/forward/entries.ts';
import { checkSender, requireInTime, requireOpen } from '../../../ledger/forward/rules.ts';
import { checkPrediction, crossedSeries, isBlank, sameCells } from '../../../ledger/forward/values.ts';
import { toHex } from '../../../log/bytes.ts';
import { type Found, notice } from '../../../notices.ts';
import type { Cells } from '../../../stats/forward/study.ts';
import { cutHeldBlob } from '../../../store/pieces.ts';
import { count, quote } from '../../../wording.ts';
import type { PredictionRow, Rows, Upload } from '../../../workers/forward/upload-tasks.ts';
import { requireTeam } from '../../auth/access.ts';
import type { Attempt } from '../../write/idempotency.ts';
import { countedPredictions, loadCells } from '../predictions.ts';
import type { OpenForward } from '../project.ts';
import { appendRows, NothingNew, nonePassedOver, notesOf, roundFinder } from '../rows.ts';
import { snapshotAt } from '../state.ts';

/** By round, and then by entrant. */
type Placed = Map<number, Map<string, Cells>>;

/** The names under which a team may predict. */
export function ownNames({ definition, role }: OpenForward, { book }: Snapshot, team: string): string[] {
  const names = book.entrants.filter((entrant) => entrant.team === team).map(({ name }) => name);
  return definition.benchmark === 'sent' && role === 'owner' ? [...names, BENCHMARK] : names;
}

function requireOwn(project: OpenForward, snapshot: Snapshot, name: string, team: string): void {
  try {
    checkSender(snapshot, name, team);
  } catch (error) {
    throw error instanceof RuleError ? new Refusal('forbidden', error.message) : error;
  }
  if (name === BENCHMARK && project.role !== 'owner')
    throw new Refusal('forbidden', `predictions: only an owner may send "${BENCHMARK}"`);
}

/** The round is chosen here, once. If its deadline passes before the commit, the prediction is refused, and never moved to the next. */
function firstOpenRound({ book, now }: Snapshot): number {
  const round = book.dueAt(now);
  if (round < book.rounds.length) return round;
  throw new RuleError(
    notice('no-open-round', 'no round is open for predictions; an owner must schedule more'),
  );
}

function place(snapshot: Snapshot, sent: Rows<PredictionRow>, passedOver: PassedOver): Placed {
  const { definition, book, now } = snapshot;
  const roundOf = roundFinder(book, sent);
  const placed: Placed = new Map();
  let lastLate: number | undefined;
  for (const { period, entrant, cells } of sent.rows) {
    const round = period === undefined ? firstOpenRound(snapshot) : roundOf(period);
    if (round === undefined) passedOver.notRounds++;
    else if (sent.isFile && isBlank(cells)) passedOver.pending++;
    else if (now > book.rounds[round].closes) {
      passedOver.late++;
      lastLate = Math.max(round, lastLate ?? 0);
    } else {
      const where = `period ${quote(book.rounds[round].period)}, entrant ${quote(entrant)}`;
      const ofRound = placed.get(round) ?? new Map<string, Cells>();
      if (ofRound.has(entrant)) throw new InputError(`${where}: the file has two predictions`);
      checkPrediction(definition, cells, where);
      placed.set(round, ofRound.set(entrant, cells));
    }
  }
  if (placed.size === 0 && lastLate !== undefined) requireInTime(snapshot, lastLate);
  return new Map([...placed].sort(([a], [b]) => a - b));
}

/** Takes out what the team has sent already, so that a file may be sent twice. Gives how many predictions those were. */
async function dropRepeats(
  project: OpenForward,
  snapshot: Snapshot,
  placed: Placed,
  team: string,
): Promise<number> {
  const rounds = [...placed.keys()];
  if (rounds.length === 0) return 0;
  const countedIn = await countedPredictions(project, snapshot, {
    first: rounds[0],
    last: rounds[rounds.length - 1],
  });
  // Another owner's benchmark is secret too, so it is never compared.
  const own = rounds.flatMap((round) => [...countedIn(round).values()].filter((each) => each.team === team));
  const cellsIn = await loadCells(project, own);
  let repeats = 0;
  for (const [round, ofRound] of placed) {
    for (const [entrant, cells] of ofRound) {
      const logged = cellsIn(countedIn(round).get(entrant), entrant);
      if (logged && sameCells(logged, cells) && ofRound.delete(entrant)) repeats++;
    }
    if (ofRound.size === 0) placed.delete(round);
  }
  return repeats;
}

function warningsOf({ definition, book }: Snapshot, placed: Placed, { late }: PassedOver): Found {
  const crossings = [...placed].flatMap(([round, ofRound]) =>
    [...ofRound].flatMap(([entrant, cells]) => {
      const series = definition.quantiles && crossedSeries(definition, cells);
      return series
        ? `period ${quote(book.rounds[round].period)}, entrant ${quote(entrant)}, series ${quote(series)}`
        : [];
    }),
  );
  return [
    late &&
      notice(
        'late-predictions',
        `The deadline has passed for ${count(late, 'prediction')} of the file, which the log did not take.`,
      ),
    crossings.length &&
      notice(
        'quantiles-cross',
        `Quantiles cross in ${count(crossings.length, 'prediction')}, first at ${crossings[0]}: a higher quantile has a lower value. They are scored as they were sent.`,
      ),
  ];
}

export function predict(
  project: OpenForward,
  upload: Upload,
  attempt?: Attempt,
): Promise<Written | Unchanged> {
  const { ledger, definition: study } = project;
  const team = requireTeam(project.caller);
  return appendRows(project, { needed: 'contributor', attempt }, async () => {
    const snapshot = await snapshotAt(project);
    requireOpen(snapshot.book);
    const entrants = ownNames(project, snapshot, team);
    const sent = await ledger.workers.run('readSentPredictions', { upload, study, entrants }, [upload.bytes]);
    const names = new Set(sent.rows.map(({ entrant }) => entrant));
    for (const name of names) requireOwn(project, snapshot, name, team);

    const passedOver = nonePassedOver();
    const placed = place(snapshot, sent, passedOver);
    if (sent.isFile) passedOver.repeated = await dropRepeats(project, snapshot, placed, team);
    const found = warningsOf(snapshot, placed, passedOver);
    const notes = notesOf(snapshot, sent, { rounds: [...placed.keys()], passedOver, found });
    if (placed.size === 0) throw new NothingNew(snapshot, notes);

    // Each round has a salt of its own, since each is opened at its own deadline.
    const sealed = [...placed].map(([round, ofRound]) => {
      const salt = crypto.getRandomValues(new Uint8Array(SALT_BYTES));
      return {
        round,
        entrants: [...ofRound.keys()],
        salt,
        blob: predictionsBlob(study, salt, [...ofRound.values()]),
      };
    });
    const predictions = sealed.map(({ round, entrants, blob }, k) => ({
      round,
      period: notes.periods[k],
      entrants,
      values: blob.sha256,
    }));
    return {
      action: { type: 'prediction', team, predictions },
      pieces: sealed.flatMap(({ blob }) => cutHeldBlob(blob)),
      needed: names.has(BENCHMARK) ? 'owner' : undefined,
      notes: { ...notes, salts: sealed.map(({ salt }) => toHex(salt)) },
    };
  });
}
