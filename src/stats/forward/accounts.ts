import type { Stake } from './stake.ts';

// The open-ended verdict bets on an entrant against the benchmark. If the entrant is no better, each account is a
// nonnegative supermartingale, and by Ville's inequality (1939) it ever reaches 1/α with probability α at most
// (Waudby-Smith and Ramdas 2024; Henzi and Ziegel 2022). The order of each operation is part of the stored format.

/** The shares f of a typical allowance that the accounts of a lane stake. Nobody knows in advance which is best. */
export const FRACTIONS: readonly number[] = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64];
const LANE = FRACTIONS.length;
const MOST_WEALTH = 1e100;
/** The most that an account may ever gain from moved costs, as a sum of shares of its wealth. */
const MOST_FROM_MOVED_COSTS = 0.25;

/** The largest share of an account that one round may lose. */
export function stakeCap(horizon: number): number {
  return horizon === 1 ? 0.9 : 0.5;
}

/** What the sum of an entrant's accounts is divided by. Past a horizon of 1, half pays for the bets still pending. */
export function evidenceDivisor(horizon: number): number {
  return horizon === 1 ? LANE : 2 * LANE * horizon;
}

/** One entrant's accounts. A bet is settled `horizon` rounds after it is placed, so as many lanes take turns. */
export class Accounts {
  readonly #horizon: number;
  #allowanceSum: number;
  #bets: number;
  /** W, lane by lane with f falling, as far as the last lane that was bet in. The rest are still 1. */
  readonly #wealth: number[];
  /** U: what each account has gained from moved costs, in the same order. The rest are still 0. */
  readonly #fromMovedCosts: number[];

  constructor(horizon: number, saved?: Float64Array) {
    this.#horizon = horizon;
    const [allowanceSum, bets, accounts, ...rest] = saved ?? [0, 0, 0];
    [this.#allowanceSum, this.#bets] = [allowanceSum, bets];
    [this.#wealth, this.#fromMovedCosts] = [rest.slice(0, accounts), rest.slice(accounts)];
  }

  bet(round: number, stake: Stake): void {
    const b = stake.allowance;
    if (!(b > 0)) return;
    this.#allowanceSum += b;
    this.#bets++;
    const size = b / (this.#allowanceSum / this.#bets);
    const cap = stakeCap(this.#horizon);
    const wealth = this.#wealth;
    const first = (round % this.#horizon) * LANE;
    while (wealth.length < first + LANE) wealth.push(1);
    const shares = FRACTIONS.map((f) => Math.min(f * size, cap));
    const payoff = this.#payoffOf(stake, first, shares);
    for (let k = 0; k < LANE; k++) {
      const factor = Math.max(0, 1 + shares[k] * (payoff / b));
      wealth[first + k] = Math.min(MOST_WEALTH, wealth[first + k] * factor);
    }
  }

  /**
   * An entrant that foresees the benchmark's trades could pay their costs early, in rounds where the cap shields its
   * bets, and win them back where it does not. So costs that are won back count only while no account gains much by the move.
   */
  #payoffOf({ payoff, allowance: b, moved }: Stake, first: number, shares: readonly number[]): number {
    if (!moved) return payoff;
    const gains = this.#fromMovedCosts;
    while (gains.length < first + LANE) gains.push(0);
    const room = shares.map(
      (share, k) => (Math.max(0, MOST_FROM_MOVED_COSTS - gains[first + k]) / share) * b,
    );
    const counted = Math.min(moved.costs, ...room);
    for (const [k, share] of shares.entries()) gains[first + k] += share * (counted / b);
    return counted < moved.costs ? moved.payoffWith(counted) : payoff;
  }

  /** E. An entrant that is not ahead in total has no more than it started with, however its bets went. */
  evidence(total: number): number {
    const wealth = this.#wealth;
    let sum = 0;
    for (let k = 0; k < LANE * this.#horizon; k++) sum += k < wealth.length ? wealth[k] : 1;
    const evidence = sum / evidenceDivisor(this.#horizon);
    return total > 0 ? evidence : Math.min(evidence, 1);
  }

  save(): number[] {
    return [this.#allowanceSum, this.#bets, this.#wealth.length].concat(this.#wealth, this.#fromMovedCosts);
  }
}
