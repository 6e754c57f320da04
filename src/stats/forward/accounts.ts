import type { Stake } from './stake.ts';

// The open-ended verdict bets on an entrant against the benchmark. If the entrant is no better, each account is a
// nonnegative supermartingale, and by Ville's inequality (1939) it ever reaches 1/α with probability α at most
// (Waudby-Smith and Ramdas 2024; Henzi and Ziegel 2022). The order of each operation is part of the stored format.

/** The shares f of a typical allowance that the accounts of a lane stake. Nobody knows in advance which is best. */
export const FRACTIONS: readonly number[] = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64];
const LANE = FRACTIONS.length;
const MOST_WEALTH = 1e100;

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
  #allowanceSum = 0;
  #bets = 0;
  /** W, lane by lane with f falling, as far as the last lane that was bet in. The rest are still 1. */
  readonly #wealth: number[];

  constructor(horizon: number, saved?: Float64Array) {
    this.#horizon = horizon;
    if (saved) [this.#allowanceSum, this.#bets] = saved;
    this.#wealth = saved ? Array.from(saved.subarray(2)) : [];
  }

  bet(round: number, { payoff, allowance: b }: Stake): void {
    if (!(b > 0)) return;
    this.#allowanceSum += b;
    this.#bets++;
    const size = b / (this.#allowanceSum / this.#bets);
    const cap = stakeCap(this.#horizon);
    const wealth = this.#wealth;
    const first = (round % this.#horizon) * LANE;
    while (wealth.length < first + LANE) wealth.push(1);
    for (let k = 0; k < LANE; k++) {
      const factor = Math.max(0, 1 + Math.min(FRACTIONS[k] * size, cap) * (payoff / b));
      wealth[first + k] = Math.min(MOST_WEALTH, wealth[first + k] * factor);
    }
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
    return [this.#allowanceSum, this.#bets].concat(this.#wealth);
  }
}
