import type { BreakModel } from './model.ts';
import type { SplitFit } from './split-fit.ts';
import { type Wald, waldFrom } from './wald.ts';

/** Covers rounding in the fourth moments. */
const MARGIN = 1.001;
export const NO_CEILING: Wald = { W: Infinity, wald: Infinity };

/**
 * Upper bounds on the HC3 statistics that need no pass over the data. Dropping the divisor (1 − hₜ)² can only
 * shrink the covariance, and what is left, White's HC0, follows from running sums of zzᵀ ⊗ uuᵀ with u = (z, residual).
 */
export class Ceiling {
  readonly #model: BreakModel;
  readonly #before: Float64Array;
  readonly #after: Float64Array;
  readonly #u: Float64Array;
  readonly #middle: Float64Array;
  #split = 0;

  constructor(model: BreakModel) {
    const { k, n } = model.sample;
    this.#model = model;
    this.#before = new Float64Array((k * (k + 1)) ** 2);
    this.#after = new Float64Array((k * (k + 1)) ** 2);
    this.#u = new Float64Array(k + 1);
    this.#middle = new Float64Array(k * k);
    for (let t = 0; t < n; t++) this.#addPair(this.#after, t, 1);
  }

  /** The dates must come in order. */
  at(fit: SplitFit): Wald {
    for (; this.#split < fit.split; this.#split++) {
      this.#addPair(this.#before, this.#split, 1);
      this.#addPair(this.#after, this.#split, -1);
    }
    const covariance = new Float64Array(this.#model.p ** 2);
    this.#addSide(covariance, this.#before, fit.before, fit.shift);
    this.#addSide(covariance, this.#after, fit.after, fit.shift);
    const bound = waldFrom(fit, covariance);
    return bound ? { W: MARGIN * bound.W, wald: MARGIN * bound.wald } : NO_CEILING;
  }

  #addPair(moments: Float64Array, t: number, sign: number): void {
    const { Z, residuals, sample } = this.#model;
    const { k } = sample;
    const u = this.#u;
    for (let j = 0; j < k; j++) u[j] = Z[t * k + j];
    u[k] = residuals[t];
    let at = 0;
    for (let ij = 0; ij < k * k; ij++) {
      const product = sign * u[Math.floor(ij / k)] * u[ij % k];
      for (let a = 0; a <= k; a++) for (let b = 0; b <= k; b++) moments[at++] += product * u[a] * u[b];
    }
  }

  /** Σzzᵀe² over one side, where the error is e = cᵀu. */
  #squaredErrorMoments(moments: Float64Array, toW: Float64Array, shift: Float64Array): Float64Array {
    const { k } = this.#model.sample;
    const c = this.#u;
    for (let j = 0; j < k; j++) {
      c[j] = 0;
      for (let i = 0; i < shift.length; i++) c[j] -= shift[i] * toW[i * k + j];
    }
    c[k] = 1;
    let at = 0;
    for (let ij = 0; ij < k * k; ij++) {
      let sum = 0;
      for (let a = 0; a <= k; a++) for (let b = 0; b <= k; b++) sum += moments[at++] * c[a] * c[b];
      this.#middle[ij] = sum;
    }
    return this.#middle;
  }

  #addSide(covariance: Float64Array, moments: Float64Array, toW: Float64Array, shift: Float64Array): void {
    const { p, sample } = this.#model;
    const { k } = sample;
    const middle = this.#squaredErrorMoments(moments, toW, shift);
    for (let i = 0; i < p; i++) {
      for (let b = 0; b < k; b++) {
        let left = 0;
        for (let a = 0; a < k; a++) left += toW[i * k + a] * middle[a * k + b];
        for (let j = 0; j <= i; j++) covariance[i * p + j] += left * toW[j * k + b];
      }
    }
  }
}
