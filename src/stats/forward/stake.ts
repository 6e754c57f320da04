/** What one round was worth to one entrant. */
export interface Stake {
  /** d: how much better than the benchmark the entrant did. */
  advantage: number;
  /** d′: the advantage as it is bet on, which counts the worst case wherever d cannot be trusted. */
  payoff: number;
  /** b: the most that the entrant could have lost. Its prediction alone decides this, and the outcome has no say. */
  allowance: number;
  /** For weights: trading costs that only change rounds. They are negative when paid beyond the benchmark's, and positive when won back. */
  moved?: { costs: number; payoffWith(counted: number): number };
}

export const NO_STAKE: Stake = { advantage: 0, payoff: 0, allowance: 0 };
