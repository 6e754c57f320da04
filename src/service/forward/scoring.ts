import type { Snapshot } from '../../analysis/forward/state.ts';
import { RuleError } from '../../errors.ts';
import { bytesOf, doublesOf } from '../../ledger/blob.ts';
import { outcomeReader } from '../../ledger/forward/round-data.ts';
import type { Moment } from '../../ledger/forward/rules.ts';
import { packArrays, unpackArrays } from '../../stats/forward/packing.ts';
import { cellCount, type Outcome } from '../../stats/forward/study.ts';
import type { Sql } from '../../store/connect/database.ts';
import { hasPredictionSince } from '../../store/forward/predictions.ts';
import { findScoring } from '../../store/forward/scoreboards.ts';
import type { Scoring } from '../../workers/forward/scoring-tasks.ts';
import { pacedBlobSource } from '../log/entries.ts';
import { countedPredictions, loadSent } from './predictions.ts';
import type { ForwardHandle } from './project.ts';
import type { ForwardDraft } from './writing.ts';

/** Another write got in between the scoring and the commit. Scoring again from the new log mends that. */
export class OvertakenError extends RuleError {
  constructor() {
    super(
      'another write changed these rounds while they were being scored; nothing was recorded, so send this again',
    );
  }
}

/** Rounds go to a worker in parts of about this size, so that a long correction leaves room for other work. */
const CHUNK_BYTES = 2 ** 22;

/** Some rounds to score, with the scoreboard that the rounds before them left. */
interface Run {
  saved?: Float64Array;
  start: number;
  end: number;
  outcomeOf(round: number): Outcome | Promise<Outcome>;
}

async function run(
  project: ForwardHandle,
  snapshot: Snapshot,
  { saved, start, end, outcomeOf }: Run,
): Promise<Scoring> {
  const { ledger, definition: study } = project;
  const entrants = snapshot.book.entrants.map(({ name }) => name);
  const perChunk = Math.ceil(CHUNK_BYTES / ((entrants.length + 2) * (8 * cellCount(study) + 400)));
  const pieces: Scoring['pieces'] = [];
  for (let first = start; ; first += perChunk) {
    const numbers = Array.from({ length: Math.min(perChunk, end - first) }, (_, k) => first + k);
    const countedIn = await countedPredictions(project, snapshot, {
      first,
      last: first + numbers.length - 1,
    });
    const sent = await loadSent(
      project,
      numbers.flatMap((round) => [...countedIn(round).values()]),
    );
    const rounds = [];
    for (const round of numbers) {
      const inOrder = [...new Set(countedIn(round).values())].sort((a, b) => a.index - b.index);
      const { values, riskFree } = await outcomeOf(round);
      // A view would take its whole buffer along to the worker.
      rounds.push({
        sent: inOrder.flatMap((each) => sent.get(each) ?? []),
        outcome: { values: values.slice(), riskFree },
      });
    }
    const scoring = await ledger.workers.run('scoreRounds', { study, entrants, saved, rounds });
    pieces.push(...scoring.pieces);
    if (first + perChunk >= end) return { ...scoring, pieces };
    saved = scoring.saved;
  }
}

/** The scoreboards after the last scoring: of the outcomes as they stand and, after a correction, as first posted. */
async function savedBoards({ ledger, slug }: ForwardHandle, { book }: Snapshot): Promise<Float64Array[]> {
  const saved = await findScoring(ledger.db, slug);
  if (saved && saved.index > book.scoredBy) throw new OvertakenError();
  return saved?.index === book.scoredBy ? unpackArrays(doublesOf(saved.bytes)) : [];
}

/**
 * Scores outcomes that the rules accept: new ones from the saved scoreboard, and corrections from round 0.
 * `snapshot` must be settled, so that it has every prediction of these rounds.
 */
export async function scoreOutcomes(
  project: ForwardHandle,
  snapshot: Snapshot,
  outcomes: ReadonlyMap<number, Outcome>,
): Promise<Required<Pick<ForwardDraft, 'scored' | 'scores' | 'pieces'>>> {
  const { book, state, size } = snapshot;
  const before = state.scored;
  const isCorrection = !outcomes.has(before);
  const end = isCorrection ? before : before + outcomes.size;
  const read = outcomeReader(project.definition, pacedBlobSource(project));
  const resumed = (saved?: Float64Array) => ({ saved, start: saved ? before : 0, end });
  const [presentBoard, firstBoard = presentBoard] = await savedBoards(project, snapshot);

  const presentRun = resumed(isCorrection ? undefined : presentBoard);
  const present = await run(project, snapshot, {
    ...presentRun,
    outcomeOf: (round) => outcomes.get(round) ?? read(book.outcomes[round]),
  });
  const first =
    isCorrection || state.asFirstPosted
      ? await run(project, snapshot, {
          ...resumed(firstBoard),
          outcomeOf: (round) =>
            round < before ? read(book.firstOutcomes[round]) : (outcomes.get(round) as Outcome),
        })
      : undefined;

  async function confirm({ book: present }: Moment, tx: Sql): Promise<void> {
    // The last two can happen only if the database's clock has been set back.
    const isOvertaken =
      present.scoredBy !== book.scoredBy ||
      present.rounds[end - 1].scheduledBy !== book.rounds[end - 1].scheduledBy ||
      (await hasPredictionSince(tx, project.slug, { first: before, last: end - 1 }, size));
    if (isOvertaken) throw new OvertakenError();
  }
  const digests = present.pieces.filter(({ piece }) => piece === 0).map(({ sha256 }) => sha256);
  return {
    pieces: present.pieces,
    scores: { [presentRun.start === 0 ? 'all' : 'added']: digests },
    scored: {
      standings: { entrants: present.standings, asFirstPosted: first?.standings },
      saved: bytesOf(packArrays(first ? [present.saved, first.saved] : [present.saved])),
      confirm,
    },
  };
}
