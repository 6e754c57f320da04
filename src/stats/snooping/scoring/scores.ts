import { InputError } from '../../../errors.ts';

/** Some models' scores on one measure. Arrays of draws hold B for each model, model after model. */
export interface Scores {
  /** √n times each model's gain over the benchmark. */
  v: Float64Array;
  /** The recentred bootstrap draws of v, as the paper has them. */
  d: Float64Array;
  calibration?: {
    /** κ, by which each model's draws are widened. */
    kappa: Float64Array;
    /** √s, the deviation of each model's advantage; 0 for one that has no part in the studentized figures. */
    deviation: Float64Array;
    /** The studentized draws. */
    w: Float64Array;
  };
}

/** One model's score as the p-values use it, calibrated or not. */
export interface ModelScore {
  v: number;
  draws: Float64Array;
  /** ω, the spread of the paper's own draws. */
  omega: number;
  /** The standard error of v. */
  error: number;
  /** Absent for a model that does not vary. */
  studentized?: { t: number; w: Float64Array; isClearlyPoor(threshold: number): boolean };
}

/** ω, the bootstrap standard error of a model's v. The order of the sum is part of the stored format. */
export function standardError(d: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < d.length; i++) sum += d[i] * d[i];
  return Math.sqrt(sum / d.length);
}

/** Each model in turn. The arrays that it yields are valid until the next. */
export function* eachModel({ v: values, d, calibration }: Scores): Generator<ModelScore> {
  const B = d.length / values.length;
  const scratch = new Float64Array(B);
  for (const [k, v] of values.entries()) {
    const plain = d.subarray(k * B, (k + 1) * B);
    const omega = standardError(plain);
    // NaN fails every comparison, so it would pass for a model that no resample can match.
    if (!Number.isFinite(v + omega)) throw new InputError(`The scores of model ${k + 1} are not finite.`);
    if (calibration) {
      const [kappa, deviation] = [calibration.kappa[k], calibration.deviation[k]];
      for (let i = 0; i < B; i++) scratch[i] = kappa * plain[i];
      const error = kappa * omega;
      const w = calibration.w.subarray(k * B, (k + 1) * B);
      const isClearlyPoor = (threshold: number) => v < -threshold * error;
      yield {
        v,
        draws: scratch,
        omega,
        error,
        studentized: deviation > 0 ? { t: v / deviation, w, isClearlyPoor } : undefined,
      };
    } else {
      for (let i = 0; i < B; i++) scratch[i] = plain[i] / omega;
      const t = v / omega;
      const isClearlyPoor = (threshold: number) => t < -threshold;
      yield {
        v,
        draws: plain,
        omega,
        error: omega,
        studentized: omega > 0 ? { t, w: scratch, isClearlyPoor } : undefined,
      };
    }
  }
}

/** Scores of these sizes, made of arrays that `allocate` gives in the order of `arraysOf`. */
export function allocateScores(
  { models, B, calibrated }: { models: number; B: number; calibrated: boolean },
  allocate: (length: number) => Float64Array = (length) => new Float64Array(length),
): Scores {
  const plain = { v: allocate(models), d: allocate(models * B) };
  if (!calibrated) return plain;
  return {
    ...plain,
    calibration: { kappa: allocate(models), deviation: allocate(models), w: allocate(models * B) },
  };
}

export function arraysOf({ v, d, calibration }: Scores): Float64Array[] {
  return calibration ? [v, d, calibration.kappa, calibration.deviation, calibration.w] : [v, d];
}

/** Writes some models' scores among those of more, from the position `first` on. */
export function placeScores(part: Scores, all: Scores, first: number): void {
  const targets = arraysOf(all);
  for (const [k, array] of arraysOf(part).entries())
    targets[k].set(array, first * (array.length / part.v.length));
}

/** The scores of one or more groups of models, as one group. */
export function joinScores(parts: readonly Scores[]): Scores {
  const [{ v, d, calibration }] = parts;
  const models = parts.reduce((count, part) => count + part.v.length, 0);
  const all = allocateScores({ models, B: d.length / v.length, calibrated: calibration !== undefined });
  let next = 0;
  for (const part of parts) {
    placeScores(part, all, next);
    next += part.v.length;
  }
  return all;
}
