import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { dot } from '../regression/long-run-variance.ts';
import {
  fitPairs,
  type RegressionOptions,
  type RegressionSample,
  regressionSample,
} from '../regression/sample.ts';
import { columnOf, type Dataset, type Term } from '../testing/dataset.ts';

/**
 * The full-sample regression, in a basis where its predictors are orthonormal and its residuals have length 1.
 * No statistic depends on the basis, and in this one the sums at each break date are free of the data's scale.
 */
export interface BreakModel {
  /** Reordered, so that the p predictors whose coefficients may break come first. */
  sample: RegressionSample;
  p: number;
  /** n rows of k. The first p columns span the breaking predictors. */
  Z: Float64Array;
  residuals: Float64Array;
  /** The length that the residuals had. */
  scale: number;
  /** The row whose predictors make the forecast, and those predictors in the same basis: x_{T+1} in the paper. */
  origin: number;
  latest: Float64Array;
  fullForecast: number;
}

export type ModelOptions = RegressionOptions & { breaking: string | readonly string[] };

/** Residuals shorter than this share of the target are rounding error. */
const PERFECT_FIT = 1e-12;

/** The positions of the predictors that `breaking` names. A name in a list is a column before it is a keyword. */
function breakingPositions({ terms }: RegressionSample, breaking: ModelOptions['breaking']): number[] {
  const where = (test: (term: Term | null) => boolean) => terms.flatMap((term, j) => (test(term) ? [j] : []));
  const positionsOf = (name: string) => {
    const columns = where((term) => term?.column === name);
    const keyword = where((term) => name === 'all' || (name === 'intercept' && !term));
    const found = (typeof breaking === 'string' ? [keyword, columns] : [columns, keyword]).find(
      (each) => each.length > 0,
    );
    if (found) return found;
    const choices = new Set(['all', ...terms.map((term) => term?.column ?? 'intercept')]);
    throw new InputError(
      `breaking: ${quoted(name)} is not in the model. Choose from ${quoted([...choices])}.`,
    );
  };
  return [...new Set([breaking].flat().flatMap(positionsOf))].sort((a, b) => a - b);
}

function withFirst(sample: RegressionSample, first: readonly number[]): RegressionSample {
  const { X, k, n, names, terms } = sample;
  const order = [...new Set([...first, ...terms.keys()])];
  const moved = new Float64Array(n * k);
  for (let at = 0; at < n * k; at += k) for (let j = 0; j < k; j++) moved[at + j] = X[at + order[j]];
  return { ...sample, X: moved, names: order.map((j) => names[j]), terms: order.map((j) => terms[j]) };
}

/** The last row in the range that has every predictor. It comes after the sample when the target ends early. */
function latestPredictors(sample: RegressionSample): { origin: number; values: Float64Array } {
  const { data, terms, horizon, start, n, report } = sample;
  const columns = terms.map(
    (term) => term && { lag: term.lag - horizon, values: columnOf(data, term.column) },
  );
  const at = (row: number) =>
    Float64Array.from(columns, (column) => (column ? column.values[row - column.lag] : 1));
  const last = start + n - 1;
  let origin = terms.some((term) => term) ? last + report.trimmed.end : last;
  while (origin > last && at(origin).some(Number.isNaN)) origin--;
  return { origin, values: at(origin) };
}

/** The pairs, with the p breaking predictors first, and the predictors that make the forecast. */
export interface Design {
  sample: RegressionSample;
  p: number;
  origin: number;
  values: Float64Array;
}

export function breakDesign(data: Dataset, options: ModelOptions): Design {
  // A last row that lacks a predictor cannot make the forecast, so it counts as incomplete.
  const given = regressionSample(
    data,
    options,
    options.base.map((column) => ({ column, lag: 0 })),
  );
  if (given.k === 0)
    throw new InputError('The model has no coefficient: give it an intercept, arLags or base.');
  const breaking = breakingPositions(given, options.breaking);
  const sample = withFirst(given, breaking);
  return { sample, p: breaking.length, ...latestPredictors(sample) };
}

export function fitDesign({ sample, p, origin, values }: Design): BreakModel {
  const { data, X, y, n, k } = sample;
  const fit = fitPairs(sample);
  const scale = Math.sqrt(fit.residualSumOfSquares());
  if (scale <= PERFECT_FIT * Math.sqrt(dot(y, y)))
    throw new InputError(
      `The model fits ${quoted(sample.target)} perfectly, so there is no error to compare.`,
    );

  const Z = new Float64Array(n * k);
  const residuals = new Float64Array(n);
  const row = new Float64Array(k);
  for (let t = 0; t < n; t++) {
    fit.whiten(X, t * k, row);
    Z.set(row, t * k);
    residuals[t] = (y[t] - fit.predict(X, t * k)) / scale;
  }

  if (values.subarray(0, p).every((value) => value === 0)) {
    throw new InputError(
      `Every breaking predictor (${sample.names.slice(0, p).join(', ')}) is 0 at ${data.place(origin)}, so no break can change the forecast.`,
    );
  }
  const latest = new Float64Array(k);
  fit.whiten(values, 0, latest);
  return { sample, p, Z, residuals, scale, origin, latest, fullForecast: fit.predict(values, 0) };
}
