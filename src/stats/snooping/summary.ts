import { InputError } from '../../errors.ts';
import { countExceedances } from './p-values.ts';
import { eachModel, type ModelScore, type Scores } from './scoring/scores.ts';

/**
 * All that the p-values need to know about a set of models. The statistics and their draws are maxima over
 * models, so the summary of a whole search can be merged from the summaries of its parts.
 */
export interface Summary {
  models: number;
  /** White's (2000) statistic: the largest v. */
  V: number;
  /** The largest d in each resample. */
  maxima: Float64Array;
  /** Hansen's (2005) studentized forms. Null only after a merge with a summary that has none. */
  spa: { statistic: number; lower: Float64Array; consistent: Float64Array; upper: Float64Array } | null;
  /** How many models do not vary, and so take no part in `spa`. */
  flat: number;
  /** The earliest model whose v is V, counted from 0, and how many of its own d are at or above that v. */
  best: { model: number; exceedances: number };
}

type Spa = NonNullable<Summary['spa']>;

export function summarize(scores: Scores, spaThreshold: number): Summary {
  const models = scores.v.length;
  const B = scores.d.length / models;
  if (!Number.isInteger(B) || B === 0) {
    throw new InputError('A summary needs at least one model, and the same number of draws for each.');
  }
  const zeros = (): Float64Array => new Float64Array(B);
  const spa = { statistic: 0, lower: zeros(), consistent: zeros(), upper: zeros() };
  const summary = {
    models,
    V: -Infinity,
    maxima: zeros().fill(-Infinity),
    spa,
    flat: 0,
    best: { model: 0, exceedances: 0 },
  };
  let model = 0;
  for (const { v, draws, studentized } of eachModel(scores)) {
    if (v > summary.V)
      Object.assign(summary, { V: v, best: { model, exceedances: countExceedances(draws, v) } });
    raise(summary.maxima, draws);
    if (studentized) addStudentized(spa, studentized, spaThreshold);
    else summary.flat++;
    model++;
  }
  return summary;
}

/**
 * The three forms differ in which models they suppose to be truly worse than the benchmark, and so shift
 * down by t: none (upper), the clearly poor (consistent), or all that trail it in the sample (lower).
 */
function addStudentized(
  spa: Spa,
  { t, w: draws, isClearlyPoor }: NonNullable<ModelScore['studentized']>,
  threshold: number,
): void {
  const { lower, consistent, upper } = spa;
  const lowerShift = Math.min(t, 0);
  const consistentShift = isClearlyPoor(threshold) ? t : 0;
  spa.statistic = Math.max(spa.statistic, t);
  for (let i = 0; i < draws.length; i++) {
    const w = draws[i];
    if (w > upper[i]) upper[i] = w;
    if (w + consistentShift > consistent[i]) consistent[i] = w + consistentShift;
    if (w + lowerShift > lower[i]) lower[i] = w + lowerShift;
  }
}

/** The summary of both sets of models. Order matters only to `best`: its position, and who wins a tie. */
export function mergeSummaries(earlier: Summary, later: Summary): Summary {
  return {
    models: earlier.models + later.models,
    V: Math.max(earlier.V, later.V),
    maxima: larger(earlier.maxima, later.maxima),
    spa: earlier.spa && later.spa && mergeSpa(earlier.spa, later.spa),
    flat: earlier.flat + later.flat,
    best:
      later.V > earlier.V ? { ...later.best, model: earlier.models + later.best.model } : { ...earlier.best },
  };
}

function mergeSpa(earlier: Spa, later: Spa): Spa {
  return {
    statistic: Math.max(earlier.statistic, later.statistic),
    lower: larger(earlier.lower, later.lower),
    consistent: larger(earlier.consistent, later.consistent),
    upper: larger(earlier.upper, later.upper),
  };
}

function larger(first: Float64Array, second: Float64Array): Float64Array {
  if (first.length !== second.length) {
    throw new InputError(`Summaries of ${first.length} and ${second.length} resamples cannot be merged.`);
  }
  const maxima = first.slice();
  raise(maxima, second);
  return maxima;
}

function raise(maxima: Float64Array, draws: Float64Array): void {
  for (let i = 0; i < maxima.length; i++) {
    if (draws[i] > maxima[i]) maxima[i] = draws[i];
  }
}
