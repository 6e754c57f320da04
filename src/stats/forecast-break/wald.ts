import { remedy } from '../../notices.ts';
import { dot } from '../regression/long-run-variance.ts';
import { periodOf } from '../regression/sample.ts';
import { cholesky, solveLower } from './numerics.ts';
import type { SplitFit } from './split-fit.ts';

export type Covariance = 'hc3' | 'homoskedastic';

/** At one break date: equation 22, which weighs the break by the forecast's predictors, and the usual Wald statistic. */
export interface Wald {
  W: number;
  wald: number;
}

/** A pair whose leverage is this close to 1 is fitted exactly, and HC3 would divide 0 by 0. */
const FULL_LEVERAGE = 1e-8;
const HOMOSKEDASTIC = remedy('covariance', 'does without HC3', 'homoskedastic');
const SINGULAR = 1e-13;

/** Both statistics, from the lower triangle of the covariance of `fit.shift`, which is overwritten. Undefined if it is singular. */
export function waldFrom({ model, shift, contrast }: SplitFit, covariance: Float64Array): Wald | undefined {
  const { p } = model;
  let variance = 0;
  let trace = 0;
  for (let i = 0; i < p; i++) {
    trace += covariance[i * p + i];
    for (let j = 0; j <= i; j++)
      variance += (i === j ? 1 : 2) * contrast[i] * covariance[i * p + j] * contrast[j];
  }
  if (cholesky(covariance, p, SINGULAR * Math.abs(trace)) >= 0) return undefined;
  const standardised = shift.slice();
  solveLower(covariance, p, standardised);
  return { W: dot(contrast, shift) ** 2 / variance, wald: dot(standardised, standardised) };
}

/** Σ wₜwₜ′eₜ²/(1 − hₜ)², as in section 5. When every coefficient breaks, it amounts to V̂₁/τ + V̂₂/(1 − τ). */
function hc3Covariance(fit: SplitFit): Float64Array {
  const { before, after, shift, split } = fit;
  const { p, Z, residuals, sample } = fit.model;
  const { n, k } = sample;
  const covariance = new Float64Array(p * p);
  const w = new Float64Array(p);
  for (let t = 0; t < n; t++) {
    const toW = t < split ? before : after;
    let error = residuals[t];
    let slack = 1;
    for (let j = 0; j < k; j++) slack -= Z[t * k + j] * Z[t * k + j];
    for (let i = 0; i < p; i++) {
      let value = 0;
      for (let j = 0; j < k; j++) value += toW[i * k + j] * Z[t * k + j];
      w[i] = value;
      error -= value * shift[i];
      slack -= value * value;
    }
    if (slack < FULL_LEVERAGE) {
      throw fit.refusal(
        `the pair at ${periodOf(sample, t)} alone decides a coefficient, so HC3 is undefined`,
        'Use fewer predictors.',
        HOMOSKEDASTIC,
      );
    }
    const weight = (error * error) / (slack * slack);
    for (let i = 0; i < p; i++) for (let j = 0; j <= i; j++) covariance[i * p + j] += weight * w[i] * w[j];
  }
  return covariance;
}

function homoskedasticWald({ model, shift, contrast, unexplained }: SplitFit): Wald {
  const variance = unexplained / (model.sample.n - model.sample.k - model.p);
  return {
    W: dot(contrast, shift) ** 2 / (variance * dot(contrast, contrast)),
    wald: dot(shift, shift) / variance,
  };
}

export function waldAt(fit: SplitFit, covariance: Covariance): Wald {
  const wald = covariance === 'hc3' ? waldFrom(fit, hc3Covariance(fit)) : homoskedasticWald(fit);
  if (wald) return wald;
  throw fit.refusal('too many residuals are 0 for HC3', '', HOMOSKEDASTIC);
}
