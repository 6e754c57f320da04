import type { BlobSource } from '../../../src/ledger/blob.ts';
import { readOutcomes, readPredictions, type Standings } from '../../../src/ledger/forward/blobs.ts';
import type { Book } from '../../../src/ledger/forward/book.ts';
import type { RoundTally } from '../../../src/ledger/forward/deadlines.ts';
import type { Definition } from '../../../src/ledger/forward/definition.ts';
import type { EntryOf } from '../../../src/ledger/forward/entries.ts';
import { outcomeReader, roundData, type Sent } from '../../../src/ledger/forward/round-data.ts';
import { checkOutcome, checkPrediction } from '../../../src/ledger/forward/values.ts';
import { type RoundData, Scoreboard } from '../../../src/stats/forward/scoreboard.ts';
import type { ScoredRound } from '../../../src/stats/forward/scored-round.ts';
import type { Outcome } from '../../../src/stats/forward/study.ts';
import { quote } from '../../../src/wording.ts';

/** One entry's predictions for one round, by their digest. */
interface Logged {
  entry: number;
  entrants: readonly string[];
  values: string;
}

/** Reading a small file is mostly waiting. */
const BLOBS_AT_ONCE = 16;

/** Those that hold some entrant's last prediction. */
function counting(logged: readonly Logged[]): Logged[] {
  const last = new Map(logged.flatMap((each) => each.entrants.map((name) => [name, each] as const)));
  const kept = new Set(last.values());
  return logged.filter((each) => kept.has(each));
}

/** Checks the values of a forward test and scores them again. It holds the predictions of one round at a time. */
export class Rescoring {
  /** On the outcomes as they stand. */
  scored: ScoredRound[] = [];
  /** How many predictions the log has, and how many of them have been opened. */
  sent = 0;
  opened = 0;
  /** For each scored round. */
  readonly tallies: RoundTally[] = [];
  readonly #study: Definition;
  readonly #book: Book;
  readonly #blob: BlobSource;
  readonly #logged = new Map<number, Logged[]>();
  #board: Scoreboard;
  #asFirstPosted?: Scoreboard;

  constructor(study: Definition, book: Book, blob: BlobSource) {
    this.#study = study;
    this.#book = book;
    this.#blob = blob;
    this.#board = new Scoreboard(study);
  }

  notePredictions({ index, predictions }: EntryOf<'prediction'>): void {
    for (const { round, entrants, values } of predictions) {
      const logged = this.#logged.get(round) ?? [];
      logged.push({ entry: index, entrants, values });
      this.#logged.set(round, logged);
      this.sent += entrants.length;
    }
  }

  /** For an entry that the rules have accepted, and that the book does not have yet. */
  async score({ type, rounds, values }: EntryOf<'outcome' | 'correction'>): Promise<Standings> {
    const outcomes = readOutcomes(this.#study, await this.#blob(values), rounds.length);
    const posted = new Map(rounds.map((round, row) => [round, outcomes[row]]));
    for (const [round, outcome] of posted)
      checkOutcome(this.#study, outcome, `period ${quote(this.#book.rounds[round].period)}`);
    await (type === 'outcome' ? this.#scoreNext(posted) : this.#scoreAgain(posted));
    return { entrants: this.#board.standings(), asFirstPosted: this.#asFirstPosted?.standings() };
  }

  async #scoreNext(posted: Map<number, Outcome>): Promise<void> {
    for (const [round, outcome] of posted) {
      const data = this.#dataOf(await this.#open(round), outcome);
      this.scored.push(this.#board.score(data));
      this.#asFirstPosted?.score(data);
    }
  }

  async #scoreAgain(corrected: Map<number, Outcome>): Promise<void> {
    // Until the first correction, the one scoreboard has had nothing but outcomes as first posted.
    this.#asFirstPosted ??= this.#board;
    this.#board = new Scoreboard(this.#study);
    this.scored = [];
    const outcomeOf = outcomeReader(this.#study, this.#blob);
    for (const [round, posting] of this.#book.outcomes.entries()) {
      const sent: Sent[] = [];
      for await (const [{ entrants }, bytes] of this.#read(this.#logged.get(round) ?? []))
        sent.push({ entrants, bytes });
      this.scored.push(
        this.#board.score(this.#dataOf(sent, corrected.get(round) ?? (await outcomeOf(posting)))),
      );
    }
  }

  /** Checks all of a round's predictions, and from then on keeps those that count. */
  async #open(round: number): Promise<Sent[]> {
    const study = this.#study;
    const { period, scheduledBy } = this.#book.rounds[round];
    // An earlier entry predicted a round that had this number and was dropped.
    const logged = (this.#logged.get(round) ?? []).filter(({ entry }) => entry > scheduledBy);
    const kept = new Set(counting(logged));
    this.#logged.set(round, [...kept]);
    this.tallies[round] = {
      predictions: new Set(logged.flatMap(({ entrants }) => entrants)).size,
      lastEntry: logged.at(-1)?.entry,
    };
    const sent: Sent[] = [];
    for await (const [each, bytes] of this.#read(logged)) {
      const { entry, entrants } = each;
      for (const [k, cells] of readPredictions(study, bytes, entrants.length).entries())
        checkPrediction(
          study,
          cells,
          `what entry ${entry} predicts for ${quote(entrants[k])} in ${quote(period)}`,
        );
      this.opened += entrants.length;
      if (kept.has(each)) sent.push({ entrants, bytes });
    }
    return sent;
  }

  async *#read(logged: readonly Logged[]): AsyncGenerator<[Logged, Uint8Array]> {
    for (let at = 0; at < logged.length; at += BLOBS_AT_ONCE) {
      const some = logged.slice(at, at + BLOBS_AT_ONCE);
      const blobs = await Promise.all(some.map(({ values }) => this.#blob(values)));
      for (const [k, each] of some.entries()) yield [each, blobs[k]];
    }
  }

  #dataOf(sent: readonly Sent[], outcome: Outcome): RoundData {
    const names = this.#book.entrants.map(({ name }) => name);
    return roundData(this.#study, names, { sent, outcome });
  }
}
