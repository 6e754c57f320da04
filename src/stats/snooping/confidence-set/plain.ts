import { LimitError } from '../../../errors.ts';
import type { Scores } from '../scoring/scores.ts';
import { distinctCandidates, drawsPerModel } from './candidates.ts';
import { eliminateByMax } from './max.ts';
import { eliminateByRange } from './range.ts';
import { pValuesOf } from './rounds.ts';

/** The range statistic keeps two bytes for each pair of models: 100 MB at this limit. */
const MAX_MODELS = 10_000;
/** models²·B, which bounds the time. */
const MAX_WORK = 4.1e10;

const ELIMINATIONS = { max: eliminateByMax, range: eliminateByRange };

/** Refuses a set that would take too long, before any scores are loaded. */
export function checkConfidenceSetSize(models: number, B: number): void {
  const most = Math.min(MAX_MODELS, Math.floor(Math.sqrt(MAX_WORK / B)));
  if (models <= most) return;
  const limit =
    most === MAX_MODELS ? '' : ` at B = ${B} (models²·B may not exceed ${MAX_WORK.toExponential()})`;
  throw new LimitError(
    `A confidence set can compare at most ${most} models${limit}, but there are ${models}.`,
  );
}

/**
 * Each model's p-value for the Model Confidence Set (Hansen, Lunde and Nason 2011), where higher v is
 * better. The set at level α holds the models with p > α. The benchmark takes part only if it is among the
 * scores, as v = 0 and d = 0.
 *
 * This is the paper's own form, with which recorded tests rerun. On short samples it drops equal models far too
 * often, which confidence-set/calibrated.ts corrects.
 */
export function confidenceSet(scores: Scores, statistic: 'max' | 'range'): Float64Array {
  const B = drawsPerModel(scores);
  checkConfidenceSetSize(scores.v.length, B);
  const rounds = ELIMINATIONS[statistic](distinctCandidates(scores, B));
  return pValuesOf(rounds, { models: scores.v.length, B });
}
