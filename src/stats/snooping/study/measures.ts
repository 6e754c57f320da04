import { ln } from './ln.ts';

export const MEASURE_NAMES = ['mean', 'sharpe', 'mse', 'mae', 'direction', 'qlike', 'pinball'] as const;
export type Measure = (typeof MEASURE_NAMES)[number];

interface MeasureTraits {
  /** Whether it is a plain mean of performance, or a ratio of that mean to its spread. */
  kind: 'mean' | 'ratio';
  /** Its name in a heading, and in a sentence. */
  label: string;
  words: string;
  /** What a model's advantage is, as a share file states it. */
  definition: string;
  /** For a measure of forecasts x of the outcomes y, writes their performance h. Each has its own loop, which V8 runs faster. */
  accuracy?(x: ArrayLike<number>, y: Float64Array, h: Float64Array, quantile: number): void;
}

/** The order of each floating-point operation here is part of the stored format. */
export const MEASURES: Record<Measure, MeasureTraits> = {
  mean: { kind: 'mean', label: 'Mean', words: 'mean', definition: "Mean performance less the benchmark's" },
  sharpe: {
    kind: 'ratio',
    label: 'Sharpe ratio',
    words: 'Sharpe ratio',
    definition: "Mean performance over its standard deviation, less the benchmark's",
  },
  mse: {
    kind: 'mean',
    label: 'Squared error',
    words: 'mean squared error (mse)',
    definition: "The benchmark's mean squared error less the model's",
    accuracy(x, y, h) {
      for (let t = 0; t < h.length; t++) h[t] = -((y[t] - x[t]) * (y[t] - x[t]));
    },
  },
  mae: {
    kind: 'mean',
    label: 'Absolute error',
    words: 'mean absolute error (mae)',
    definition: "The benchmark's mean absolute error less the model's",
    accuracy(x, y, h) {
      for (let t = 0; t < h.length; t++) h[t] = -Math.abs(y[t] - x[t]);
    },
  },
  direction: {
    kind: 'mean',
    label: 'Direction',
    words: 'direction',
    definition: "Share of periods with the right sign, less the benchmark's",
    accuracy(x, y, h) {
      for (let t = 0; t < h.length; t++) h[t] = y[t] * x[t] > 0 ? 1 : 0;
    },
  },
  qlike: {
    kind: 'mean',
    label: 'QLIKE loss',
    words: 'QLIKE loss',
    definition: "The benchmark's mean QLIKE loss less the model's",
    accuracy(x, y, h) {
      for (let t = 0; t < h.length; t++) h[t] = -(y[t] / x[t] + ln(x[t]));
    },
  },
  pinball: {
    kind: 'mean',
    label: 'Pinball loss',
    words: 'pinball loss',
    definition: "The benchmark's mean pinball loss less the model's",
    accuracy(x, y, h, tau) {
      for (let t = 0; t < h.length; t++) h[t] = -(tau - (y[t] < x[t] ? 1 : 0)) * (y[t] - x[t]);
    },
  },
};

/** The measure that gives the same scores from series whose performance has been worked out already. */
export function measureOfPerformance(measure: Measure): Measure {
  return MEASURES[measure].kind === 'ratio' ? 'sharpe' : 'mean';
}
