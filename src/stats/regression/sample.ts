import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import {
  columnOf,
  columnSchema,
  completeSpan,
  type Dataset,
  labelOf,
  rangeShape,
  type SampleReport,
  type Term,
} from '../testing/dataset.ts';
import { LeastSquares } from './least-squares.ts';

const columnList = z.array(columnSchema).max(100).default([]);

/** The options of the regression form. A test spreads these into its own, and leaves out what it has no use for. */
export const regressionShape = {
  target: columnSchema.describe('The column to forecast'),
  base: columnList.describe('Predictors in both models; row t holds what was known at t'),
  extra: columnList.describe('Predictors that only the large model has'),
  arLags: z.int().min(0).max(100).default(0).describe('Lags of the target in both models'),
  intercept: z.boolean().default(true).describe('Whether the models have an intercept'),
  horizon: z.int().min(1).max(100_000).default(1).describe('Rows between the predictors and the target'),
  ...rangeShape,
};

export type RegressionOptions = Omit<z.output<z.ZodObject<typeof regressionShape>>, 'extra'> & {
  extra?: string[];
};

/** Pairs of the target at t + horizon with the predictors at t. */
export interface RegressionSample {
  data: Dataset;
  target: string;
  horizon: number;
  n: number;
  y: Float64Array;
  /** n rows of k: the intercept, own lags, `base`, then `extra`. */
  X: Float64Array;
  k: number;
  /** The small model has the first `small` predictors. */
  small: number;
  /** Each predictor as a message names it, and its column (null for the intercept). */
  names: string[];
  terms: (Term | null)[];
  /** The row of pair 0's target; pair p's is `start + p`, and its origin `horizon` rows earlier. */
  start: number;
  report: SampleReport;
}

const FEWEST_SPARE_PAIRS = 8;

/** `alongside` are further columns that must be complete over the pairs, such as a risk-free rate. */
export function regressionSample(
  data: Dataset,
  options: RegressionOptions,
  alongside: readonly Term[] = [],
): RegressionSample {
  const { target, base, extra = [], arLags, intercept, horizon } = options;
  const predictors = [...base, ...extra];
  const repeated = predictors.find((name, j) => predictors.indexOf(name) < j);
  if (repeated !== undefined)
    throw new InputError(`Column ${quoted(repeated)} is named twice among the predictors.`);
  const lagged: Term[] = [
    ...Array.from({ length: arLags }, (_, j) => ({ column: target, lag: horizon + j })),
    ...predictors.map((column) => ({ column, lag: horizon })),
  ];
  const terms = intercept ? [null, ...lagged] : lagged;
  const k = terms.length;
  const { start, end, report } = completeSpan(
    data,
    [{ column: target, lag: 0 }, ...lagged, ...alongside],
    options,
    k + horizon + FEWEST_SPARE_PAIRS,
  );
  const n = end - start;
  const X = new Float64Array(n * k).fill(1);
  for (const [j, term] of terms.entries()) {
    if (!term) continue;
    const values = columnOf(data, term.column);
    for (let p = 0; p < n; p++) X[p * k + j] = values[start + p - term.lag];
  }
  const names = [
    ...(intercept ? ['the intercept'] : []),
    ...lagged.map(({ column }, j) => (j < arLags ? `lag ${j + 1} of ${quoted(column)}` : quoted(column))),
  ];
  const y = columnOf(data, target).slice(start, end);
  if (y.every((value) => value === y[0])) throw new InputError(`The target ${quoted(target)} is constant.`);
  return { data, target, horizon, n, y, X, k, small: k - extra.length, names, terms, start, report };
}

/** The period of a pair's target. */
export function periodOf({ data, start }: RegressionSample, pair: number): string {
  return labelOf(data, start + pair);
}

/** Refuses a fit on the pairs from `from` up to `to` that does not determine its coefficients. */
export function requireFullRank(sample: RegressionSample, fit: LeastSquares, from: number, to: number): void {
  const j = fit.collinearColumn();
  if (j < 0) return;
  const { X, k, names, n } = sample;
  let constant = true;
  for (let p = from; p < to; p++) constant &&= X[p * k + j] === X[from * k + j];
  const fault = constant ? 'is constant' : `is collinear with ${names.slice(0, j).join(', ')}`;
  const where =
    to - from < n ? ` over the pairs from ${periodOf(sample, from)} to ${periodOf(sample, to - 1)}` : '';
  throw new InputError(`The predictor ${names[j]} ${fault}${where}.`);
}

/** The large model, fitted to the pairs from `from` up to `to`. */
export function fitPairs(sample: RegressionSample, from = 0, to: number = sample.n): LeastSquares {
  const { X, y, k } = sample;
  if (to - from <= k)
    throw new InputError(
      `There are too few rows: ${Math.max(0, to - from)} pairs cannot fit ${k} coefficients.`,
    );
  const fit = new LeastSquares(k);
  for (let p = from; p < to; p++) fit.add(X, p * k, y[p]);
  requireFullRank(sample, fit, from, to);
  return fit;
}

/** How a conclusion names the two models. */
export function modelNames({ names, small }: RegressionSample): { small: string; large: string } {
  const base = small === 0 ? 'the forecast of 0' : `the model with ${names.slice(0, small).join(', ')}`;
  return { small: base, large: `the model that adds ${names.slice(small).join(', ')}` };
}
