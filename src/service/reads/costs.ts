import { LRUCache } from 'lru-cache';
import { Refusal } from '../../errors.ts';

/** Who waits for a costly read. */
export interface Reader {
  team: string | null;
  address: string;
  /** Fires when the client leaves. */
  readonly signal: AbortSignal;
}

/** So that a team which runs one test after another never reaches its limit. */
const TEAM_FACTOR = 4;

/** The seconds of work that each team or address has lately asked of this process. They are forgiven at a steady rate. */
export class ReadCosts {
  readonly #perMinute: number;
  readonly #spent = new LRUCache<string, { seconds: number; at: number }>({ max: 100_000 });

  /** 0 seconds a minute is no limit. */
  constructor(secondsPerMinute: number) {
    this.#perMinute = secondsPerMinute;
  }

  #allowance({ team }: Reader): number {
    return this.#perMinute * (team === null ? 1 : TEAM_FACTOR);
  }

  spentBy(reader: Reader): number {
    const last = this.#spent.get(keyOf(reader));
    if (!last) return 0;
    return Math.max(0, last.seconds - (this.#allowance(reader) * (performance.now() - last.at)) / 60_000);
  }

  charge(reader: Reader, seconds: number): void {
    this.#spent.set(keyOf(reader), { seconds: this.spentBy(reader) + seconds, at: performance.now() });
  }

  /** The seconds until the reader is within the limit again. */
  waitFor(reader: Reader): number {
    const allowance = this.#allowance(reader);
    return allowance && Math.max(0, (60 * (this.spentBy(reader) - allowance)) / allowance);
  }

  requireAllowance(reader: Reader): void {
    const seconds = this.waitFor(reader);
    if (seconds === 0) return;
    const who = reader.team === null ? 'a reader without a token' : 'a team';
    throw new Refusal(
      'too-often',
      `the limit for ${who} is ${this.#allowance(reader)} seconds of costly reads a minute`,
      Math.ceil(seconds),
    );
  }
}

function keyOf({ team, address }: Reader): string {
  return team === null ? `address ${address}` : `team ${team}`;
}
