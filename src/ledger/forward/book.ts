import type { BlobSource } from '../blob.ts';
import { readSchedule, type Scheduled } from './blobs.ts';
import type { Entry, EntryOf } from './entries.ts';
import { periodStart } from './periods.ts';

export interface Round extends Scheduled {
  /** The deadline in milliseconds. Like every time in a book, it counts from 1970. */
  closes: number;
  /** The entry that scheduled it. Predictions in earlier entries were for a round that has been dropped. */
  scheduledBy: number;
  /** Where its period is dated: whether the deadline, on its own zone's clock, lies after the period's start. */
  startsEarly?: boolean;
}

export interface Entrant extends Pick<EntryOf<'entrant'>, 'name' | 'team' | 'params' | 'note'> {
  entry: number;
  /** The first round that was still open when it entered. */
  since: number;
}

/** Where an outcome stands: in one of the rows of the blob that an entry names. */
export interface Posting {
  entry: number;
  time: number;
  values: string;
  row: number;
  rows: number;
}

function roundOf({ period, deadline }: Scheduled, scheduledBy: number): Round {
  const start = periodStart(period);
  const wallClock = Date.parse(deadline.replace(/(Z|[+-]\d\d:\d\d)$/, 'Z'));
  const startsEarly = start === undefined ? undefined : start < wallClock;
  return { period, deadline, closes: Date.parse(deadline), scheduledBy, startsEarly };
}

/**
 * What a forward test's entries have settled so far: its rounds, its entrants, and where each outcome stands.
 * Predictions are far more numerous and change none of that, so a book leaves them out.
 */
export class Book {
  rounds: Round[] = [];
  entrants: Entrant[] = [];
  /** For each scored round: its outcome as it stands now, and as it was first posted. */
  outcomes: Posting[] = [];
  firstOutcomes: Posting[] = [];
  /** Each entry that changed the rounds, with the earliest deadline that it added or dropped. */
  schedules: readonly { entry: number; closes: number }[] = [];
  /** The last entry that scored rounds, or 0. */
  scoredBy = 0;
  /** The last entry that changed the book. */
  changedBy = 0;
  closedAt?: number;
  #roundByPeriod = new Map<string, number>();
  #seatByName = new Map<string, number>();

  copy(): Book {
    const { rounds, entrants, outcomes, firstOutcomes } = this;
    const copy = Object.assign(new Book(), this, {
      rounds: [...rounds],
      entrants: [...entrants],
      outcomes: [...outcomes],
      firstOutcomes: [...firstOutcomes],
    });
    copy.#roundByPeriod = new Map(this.#roundByPeriod);
    copy.#seatByName = new Map(this.#seatByName);
    return copy;
  }

  roundOf(period: string): number | undefined {
    return this.#roundByPeriod.get(period);
  }

  /** An entrant's place in the order of entry. */
  seatOf(name: string): number | undefined {
    return this.#seatByName.get(name);
  }

  /** How many rounds are past their deadline at this time. That is also the first round still open, if any is. */
  dueAt(time: number): number {
    let [low, high] = [0, this.rounds.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.rounds[middle].closes < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** How many rounds are past their deadline with no outcome. A closing fixes that number for good. */
  overdueAt(time: number): number {
    return Math.max(0, this.dueAt(this.closedAt ?? time) - this.outcomes.length);
  }

  /** Takes the log's next entry, which the fold has accepted. */
  async add(entry: Entry, blob: BlobSource): Promise<void> {
    if (entry.type === 'prediction') return;
    const { index } = entry;
    const time = Date.parse(entry.time);
    this.changedBy = index;
    if (entry.type === 'schedule') {
      const dropped = this.rounds.splice(entry.first);
      for (const { period } of dropped) this.#roundByPeriod.delete(period);
      for (const added of readSchedule(await blob(entry.schedule)))
        this.#roundByPeriod.set(added.period, this.rounds.push(roundOf(added, index)) - 1);
      const closes = Math.min(dropped[0]?.closes ?? Infinity, this.rounds[entry.first]?.closes ?? Infinity);
      if (closes < Infinity) this.schedules = [...this.schedules, { entry: index, closes }];
    } else if (entry.type === 'entrant') {
      const { name, team, params, note } = entry;
      this.#seatByName.set(name, this.entrants.length);
      this.entrants.push({ name, team, params, note, entry: index, since: this.dueAt(time) });
    } else if (entry.type === 'outcome' || entry.type === 'correction') {
      for (const [row, round] of entry.rounds.entries()) {
        this.outcomes[round] = { entry: index, time, values: entry.values, row, rows: entry.rounds.length };
        this.firstOutcomes[round] ??= this.outcomes[round];
      }
      this.scoredBy = index;
    } else if (entry.type === 'closing') {
      this.closedAt = time;
    }
  }
}
