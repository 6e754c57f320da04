export const TRIMS = [0.15, 0.05] as const;
export type Trim = (typeof TRIMS)[number];

/** The forecasts that are compared with the full-sample one. */
export const COMPARISONS = ['postBreak', 'shrinkage'] as const;
export type Comparison = (typeof COMPARISONS)[number];

/** Brownian paths behind each entry. */
export const TABLE_PATHS = 125_000;

/** Quantiles are kept at the probabilities Φ(z) for these z, since √W and S are nearly linear in z. */
export const NORMAL_SCORES: readonly number[] = Array.from({ length: 14 }, (_, i) => -3 + i / 2);

/** The null hypothesis for a break at one date. */
export interface NullRow {
  /** τ_b, as a share of the sample. */
  date: number;
  /** ζ^½, the size of break at which the two forecasts are equally accurate, and its Monte Carlo error. */
  size: number;
  error: number;
  rootW: number[];
  S: number[];
}

/** A packed row is a line of whole numbers, each a thousand times its value. */
export function unpackRow(line: string): NullRow {
  const [date, size, error, ...rest] = line.split(' ').map((word) => Number(word) / 1000);
  return {
    date,
    size,
    error,
    rootW: rest.slice(0, NORMAL_SCORES.length),
    S: rest.slice(NORMAL_SCORES.length),
  };
}
