import { courseOf } from '../../../src/analysis/forward/course.ts';
import { type ForwardDetails, POINTS } from '../../../src/analysis/forward/details.ts';
import { describeState, type Snapshot } from '../../../src/analysis/forward/state.ts';
import type { ForwardState } from '../../../src/api/forward/state.ts';
import { VerificationError } from '../../../src/errors.ts';
import type { BlobSource } from '../../../src/ledger/blob.ts';
import type { Deadlines } from '../../../src/ledger/deadlines.ts';
import { Book } from '../../../src/ledger/forward/book.ts';
import { deadlinesOf } from '../../../src/ledger/forward/deadlines.ts';
import type { Definition } from '../../../src/ledger/forward/definition.ts';
import type { Entry, EntryOf, LedgerState } from '../../../src/ledger/forward/entries.ts';
import { fold, standingsIn } from '../../../src/ledger/forward/fold.ts';
import { type AuditorsOutcomes, compareOutcomes, type OutcomeComparison } from './compare-outcomes.ts';
import { Rescoring } from './rescoring.ts';

export interface ForwardOptions {
  /** For a forward test: your own data, with which every posted outcome must agree. */
  outcomes?: AuditorsOutcomes;
}

export interface ForwardFindings {
  kind: 'forward';
  /** Recomputed, as of the time of the last entry. */
  state: ForwardState;
  /** Predictions that were opened and checked, those that a later one superseded included. */
  predictions: number;
  /** Predictions for rounds that were dropped or have no outcome. An export has only their salted digests. */
  unopened: number;
  corrections: { entry: number; periods: string[]; reason: string }[];
  /** Present when the option `outcomes` was given. */
  outcomes?: OutcomeComparison;
}

/** Does again all that the server did for a forward test, entry by entry. */
export class ForwardReplay {
  readonly #definition: Definition;
  readonly #blob: BlobSource;
  readonly #options: ForwardOptions;
  readonly #book = new Book();
  readonly #rescoring: Rescoring;
  readonly #corrections: ForwardFindings['corrections'] = [];
  #state: LedgerState | null = null;

  private constructor(definition: Definition, blob: BlobSource, options: ForwardOptions) {
    this.#definition = definition;
    this.#blob = blob;
    this.#options = options;
    this.#rescoring = new Rescoring(definition, this.#book, blob);
  }

  static async begin(
    { definition, format }: EntryOf<'project'>,
    blob: BlobSource,
    options: ForwardOptions,
  ): Promise<ForwardReplay> {
    // Format 1 tolerates entries that are dated back, which is just how a late prediction would hide.
    if (definition.ledgerFormat !== format)
      throw new VerificationError(`it is in format ${format}, and its definition states another`);
    return new ForwardReplay(definition, blob, options);
  }

  async apply(entry: Entry): Promise<{ state: LedgerState }> {
    const [book, blob] = [this.#book, this.#blob];
    const { state } = await fold(this.#state, entry, {
      definition: this.#definition,
      book,
      now: Date.parse(entry.time),
      blob,
      score: () => this.#rescoring.score(entry as EntryOf<'outcome' | 'correction'>),
    });
    this.#state = state;
    await book.add(entry, blob);
    if (entry.type === 'prediction') this.#rescoring.notePredictions(entry);
    if (entry.type === 'correction') {
      const periods = entry.rounds.map((round) => book.rounds[round].period);
      this.#corrections.push({ entry: entry.index, periods, reason: entry.reason });
    }
    return { state };
  }

  deadlines(): Deadlines {
    return deadlinesOf(this.#book, this.#rescoring.tallies);
  }

  async #snapshotAfter({ state, index, time }: Entry): Promise<Snapshot> {
    const [definition, book, { scored }] = [this.#definition, this.#book, this.#rescoring];
    const standings = await standingsIn(definition, state, this.#blob);
    return { definition, book, state, standings, scored, size: index + 1, now: Date.parse(time) };
  }

  async details({ state }: ForwardFindings, last: Entry): Promise<ForwardDetails> {
    return { state, course: courseOf(await this.#snapshotAfter(last), POINTS) };
  }

  async findings(last: Entry): Promise<ForwardFindings> {
    const [definition, book, blob] = [this.#definition, this.#book, this.#blob];
    const { opened, sent } = this.#rescoring;
    const { outcomes } = this.#options;
    return {
      kind: 'forward',
      state: describeState(await this.#snapshotAfter(last)),
      predictions: opened,
      unopened: sent - opened,
      corrections: this.#corrections,
      ...(outcomes && { outcomes: await compareOutcomes({ definition, book, blob }, outcomes) }),
    };
  }
}
