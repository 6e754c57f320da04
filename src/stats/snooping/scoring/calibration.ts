import { InputError } from '../../../errors.ts';
import { type ResampledMoments, varies } from '../sums/moments.ts';
import { standardError } from './scores.ts';

// The stationary bootstrap's draws are too narrow on short samples, and dividing by their noisy spread makes it worse.
// The order of each floating-point operation in this file is part of the stored format.

/** With fewer blocks than this in a resample, nearly every draw is the sample itself, and no factor is finite. */
const FEWEST_BLOCKS = 0.01;

export function canCalibrate(n: number, q: number): boolean {
  return n * q >= FEWEST_BLOCKS;
}

/** c: on uncorrelated data, the draws' expected variance is about 1/c² of the truth (Politis and Romano 1994, lemma 1). */
export function calibrationFactor(n: number, q: number): number {
  if (!canCalibrate(n, q)) {
    throw new InputError(
      `q: a calibrated test needs n·q ≥ ${FEWEST_BLOCKS}, and ${n} periods with q = ${q} fall short. Raise q.`,
    );
  }
  const unbroken = new Float64Array(n).fill(1);
  for (let k = 1; k < n; k++) unbroken[k] = unbroken[k - 1] * (1 - q);
  let A = 0;
  for (let k = 1; k < n; k++) {
    const a = 1 - k / n;
    A += a * (a * unbroken[k] + (k / n) * unbroken[n - k]);
  }
  return 1 / Math.sqrt(1 - (1 + 2 * A) / n);
}

/** What a resample is studentized by: its own deviation, but no less than half the sample's. */
export function flooredDeviation(resampleVariance: number, sampleVariance: number): number {
  return Math.sqrt(Math.max(resampleVariance, sampleVariance / 4));
}

/**
 * Calibrates one model from its draws d and the variance of its advantage, and writes its studentized draws into w.
 * No model's draws end up narrower than independent periods would give.
 */
export function calibrate(
  { d, c, moments }: { d: Float64Array; c: number; moments: ResampledMoments },
  w: Float64Array,
): { kappa: number; deviation: number } {
  const omega = standardError(d);
  const { sample, resampled } = moments;
  if (omega === 0 || !varies(sample)) return { kappa: c, deviation: 0 };
  const deviation = Math.sqrt(sample.variance);
  const kappa = Math.max(c, deviation / omega);
  for (let i = 0; i < d.length; i++)
    w[i] = (kappa * d[i]) / flooredDeviation(resampled(i).variance, sample.variance);
  return { kappa, deviation };
}
