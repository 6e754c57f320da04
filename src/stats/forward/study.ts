export const FORWARD_INPUTS = ['forecast', 'weight'] as const;
export const FORWARD_MEASURES = ['mse', 'mae', 'pinball', 'brier', 'mean'] as const;
export type ForwardMeasure = (typeof FORWARD_MEASURES)[number];

/** What scoring a forward test needs. */
export interface ForwardStudy {
  input: (typeof FORWARD_INPUTS)[number];
  measure: ForwardMeasure;
  series: string[];
  /** A constant prediction, or the outcome `horizon` rounds before, or a prediction that an owner sends. */
  benchmark: number[] | number[][] | 'last' | 'sent';
  quantiles?: number[];
  scale?: number[];
  cost?: number;
  reach?: number;
  horizon: number;
  seats: number;
  /** With a length there is one look, after that many rounds, and the other three fix its resamples. */
  length?: number;
  B?: number;
  rng?: 'seedrandom' | 'ran2';
  seed?: number | string;
}

/** A prediction's numbers, series by series and within a series quantile by quantile. NaN stands for a missing one. */
export type Cells = Float64Array;

export function cellCount({ series, quantiles }: Pick<ForwardStudy, 'series' | 'quantiles'>): number {
  return series.length * (quantiles?.length ?? 1);
}

/** What each series did in a round. NaN stands for a missing value. */
export interface Outcome {
  values: Float64Array;
  riskFree: number;
}
