import { InputError } from '../../../errors.ts';
import { type Scores, standardError } from '../scoring/scores.ts';

/** One distinct score, and the positions of all the models that have it. */
export interface Candidate {
  v: number;
  d: Float64Array;
  models: number[];
}

export function drawsPerModel({ v, d }: Scores): number {
  const B = d.length / v.length;
  if (!Number.isInteger(B) || B === 0) {
    throw new InputError('A confidence set needs at least one model, and the same number of draws for each.');
  }
  return B;
}

/**
 * Best first, in an order that the scores alone decide, so that column order cannot reach even the rounding.
 * Identical models become one candidate: copies would otherwise drag the `max` statistic's average their way.
 */
export function distinctCandidates({ v, d }: Scores, B: number): Candidate[] {
  const all = Array.from(v, (gain, model) => {
    const draws = d.subarray(model * B, (model + 1) * B);
    if (!Number.isFinite(gain * gain + standardError(draws))) {
      throw new InputError(`The scores of model ${model + 1} are too large or not finite.`);
    }
    return { v: gain, d: draws, models: [model] };
  });
  const distinct: Candidate[] = [];
  for (const candidate of all.sort(bestFirst)) {
    const last = distinct.at(-1);
    if (last && bestFirst(last, candidate) === 0) last.models.push(...candidate.models);
    else distinct.push(candidate);
  }
  return distinct;
}

function bestFirst(a: Candidate, b: Candidate): number {
  let order = b.v - a.v;
  for (let i = 0; order === 0 && i < a.d.length; i++) order = b.d[i] - a.d[i];
  return order;
}
