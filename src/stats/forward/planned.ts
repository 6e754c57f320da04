import { type BootstrapSettings, drawResamples } from '../resampling/stationary.ts';
import { createScorer } from '../snooping/scoring/scorer.ts';
import { stepM } from '../snooping/step-down.ts';
import { defineStudy } from '../snooping/study/define.ts';
import type { ForwardStudy } from './study.ts';

/** The largest value that a search's scorer takes. */
const LARGEST_VALUE = 1e50;
const TWO_TO_THE_32 = 4294967296;

/** A planned test has at least this many times `horizon` rounds. */
export const FEWEST_HORIZONS = 12;

/** The mean block of a resample, 1/q, is long enough to span the overlap of the predictions. */
export function plannedQ(horizon: number): number {
  return Math.min(0.1, 1 / (4 * horizon));
}

export function plannedBootstrap({ length, horizon, B, rng, seed }: ForwardStudy): BootstrapSettings {
  if (length === undefined || B === undefined || rng === undefined || seed === undefined)
    throw new Error('A planned test needs a length, B, rng and seed.');
  return { n: length, q: plannedQ(horizon), B, rng, seed };
}

/** A squared error can be far larger than any value. Dividing by a power of two changes no bit of a studentized figure. */
function withinLimits(series: Float64Array): Float64Array {
  let scaled = series;
  while (scaled.some((x) => Math.abs(x) > LARGEST_VALUE)) scaled = scaled.map((x) => x / TWO_TO_THE_32);
  return scaled;
}

/** The one look: StepM on each entrant's d′ against 0, as for a holdout's finalists. A flat entrant gets null. */
export function plannedPValues(study: ForwardStudy, payoffs: readonly Float64Array[]): (number | null)[] {
  if (payoffs.length === 0) return [];
  const bootstrap = plannedBootstrap(study);
  const againstZero = defineStudy({
    input: 'performance',
    measures: ['mean'],
    n: bootstrap.n,
    benchmark: 0,
    calibratedFor: bootstrap.q,
  });
  const [scores] = createScorer(againstZero, drawResamples(bootstrap)).score(payoffs.map(withinLimits));
  return stepM(scores);
}
