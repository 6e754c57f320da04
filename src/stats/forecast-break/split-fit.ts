import { InputError } from '../../errors.ts';
import { notice, type Remedy } from '../../notices.ts';
import { quoted } from '../../wording.ts';
import { dot } from '../regression/long-run-variance.ts';
import { periodOf } from '../regression/sample.ts';
import type { BreakModel } from './model.ts';
import { cholesky, solveLower } from './numerics.ts';

/** The sums below are shares of 1, and one smaller than this has lost most of its digits. */
const NEGLIGIBLE = 1e-10;

/**
 * The regression with a break, for a date that moves forward through the sample.
 *
 * A break adds p regressors: the breaking predictors, set to 0 after the date. Their coefficients are β₁ − β₂.
 * By Frisch and Waugh only their part outside the full-sample model counts. With G = Σzz′ before the date, E the
 * first p rows of the identity and LL′ = E(G − G²)E′, that part, made orthonormal, is
 * wₜ = L⁻¹E(I − G)zₜ before the date and wₜ = −L⁻¹EGzₜ after it.
 */
export class SplitFit {
  readonly model: BreakModel;
  /** The pairs before the break. */
  split = 0;
  /** The p × k matrices that turn zₜ into wₜ. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** The coefficients of w. */
  readonly shift: Float64Array;
  /** contrast′shift is f′(β₁ − β₂), the break as the forecast sees it. */
  readonly contrast: Float64Array;
  /** The share of the full-sample residual sum of squares that the break leaves. */
  unexplained = 1;
  readonly #gram: Float64Array;
  readonly #score: Float64Array;
  readonly #factor: Float64Array;

  constructor(model: BreakModel) {
    const { p, sample } = model;
    this.model = model;
    this.before = new Float64Array(p * sample.k);
    this.after = new Float64Array(p * sample.k);
    this.shift = new Float64Array(p);
    this.contrast = new Float64Array(p);
    this.#gram = new Float64Array(p * sample.k);
    this.#score = new Float64Array(p);
    this.#factor = new Float64Array(p * p);
  }

  /** Fits a break after `split` pairs, which must not be fewer than last time. */
  moveTo(split: number): void {
    const { p, latest, sample } = this.model;
    const { k } = sample;
    while (this.split < split) this.#addPair();
    const L = this.#factorise();
    for (let i = 0; i < p; i++) {
      this.shift[i] = this.#score[i];
      this.contrast[i] = latest[i];
      for (let j = 0; j < k; j++) {
        this.after[i * k + j] = -this.#gram[i * k + j];
        this.before[i * k + j] = (i === j ? 1 : 0) - this.#gram[i * k + j];
      }
    }
    solveLower(L, p, this.before);
    solveLower(L, p, this.after);
    solveLower(L, p, this.shift);
    solveLower(L, p, this.contrast);
    this.unexplained = 1 - dot(this.shift, this.shift);
    if (this.unexplained <= NEGLIGIBLE)
      throw this.refusal(`the model fits ${quoted(sample.target)} perfectly`);
  }

  #addPair(): void {
    const { p, Z, residuals, sample } = this.model;
    const { k } = sample;
    const t = this.split++;
    for (let i = 0; i < p; i++) {
      this.#score[i] += Z[t * k + i] * residuals[t];
      for (let j = 0; j < k; j++) this.#gram[i * k + j] += Z[t * k + i] * Z[t * k + j];
    }
  }

  #factorise(): Float64Array {
    const { p, sample } = this.model;
    const { k } = sample;
    const G = this.#gram;
    for (let i = 0; i < p; i++) {
      for (let j = 0; j <= i; j++) {
        let rest = G[i * k + j];
        for (let m = 0; m < k; m++) rest -= G[i * k + m] * G[j * k + m];
        this.#factor[i * p + j] = rest;
      }
    }
    const lost = cholesky(this.#factor, p, NEGLIGIBLE);
    if (lost < 0) return this.#factor;
    throw this.refusal(
      `${sample.names[lost]} is constant or collinear with other predictors on one side`,
      'Leave it out of breaking, or change the sample.',
    );
  }

  /** Equation 10. Coefficients that do not break are still estimated from every pair. */
  postBreakForecast(): number {
    const { p, latest, scale, fullForecast } = this.model;
    const k = latest.length;
    let change = 0;
    for (let i = 0; i < p; i++)
      change += this.shift[i] * dot(latest, this.after.subarray(i * k, (i + 1) * k));
    return fullForecast + scale * change;
  }

  refusal(fault: string, advice = '', ...remedies: Remedy[]): InputError {
    return new InputError(
      notice(
        'degenerate-break',
        `With a break at ${periodOf(this.model.sample, this.split)}, ${fault}. ${advice}`.trim(),
        ...remedies,
      ),
    );
  }
}
