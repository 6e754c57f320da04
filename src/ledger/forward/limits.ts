/** The sizes that a forward test may reach. */
export const FORWARD_LIMITS = {
  seats: 1_000,
  /** Series × quantiles. */
  cellsPerPrediction: 10_000,
  horizon: 1_000,
  rounds: 100_000,
  /** Entrants × rounds in one write. */
  predictionsPerWrite: 100_000,
  cellsPerWrite: 20_000_000,
  largestValue: 1e50,
  /** Of `scale` and `reach`. */
  smallestSetting: 1e-50,
} as const;
