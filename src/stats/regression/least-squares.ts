/** A column counts as collinear when the ones before it leave no more than this share of its length unexplained. */
const COLLINEAR = 1e-11;

/**
 * Least squares that takes one row at a time, in O(k²). It keeps the triangular factor R of [X y] and updates it
 * by Givens rotations, never forming X′X, so badly scaled and nearly collinear predictors keep their accuracy.
 * The fit on the first `width` predictors is the top left of the same factor, so one update serves nested models.
 */
export class LeastSquares {
  readonly k: number;
  rows = 0;
  /** k rows of k + 1 values; the last column belongs to y. */
  readonly #factor: Float64Array;
  readonly #incoming: Float64Array;
  readonly #solution: Float64Array;
  #residualSquares = 0;

  constructor(k: number) {
    this.k = k;
    this.#factor = new Float64Array(k * (k + 1));
    this.#incoming = new Float64Array(k + 1);
    this.#solution = new Float64Array(k);
  }

  reset(): void {
    this.#factor.fill(0);
    this.#residualSquares = 0;
    this.rows = 0;
  }

  /** Adds the row whose k predictors begin at X[at]. */
  add(X: Float64Array, at: number, y: number): void {
    const { k } = this;
    const row = this.#incoming;
    for (let j = 0; j < k; j++) row[j] = X[at + j];
    row[k] = y;
    this.#rotateIn();
    this.rows++;
  }

  /** Adds all the rows of another fit, in O(k³). Rolling windows join two fits this way, since removing a row is unstable. */
  absorb(other: LeastSquares): void {
    const width = this.k + 1;
    for (let i = 0; i < this.k; i++) {
      for (let j = 0; j < width; j++) this.#incoming[j] = other.#factor[i * width + j];
      this.#rotateIn();
    }
    this.#residualSquares += other.#residualSquares;
    this.rows += other.rows;
  }

  copyFrom(other: LeastSquares): void {
    this.#factor.set(other.#factor);
    this.#residualSquares = other.#residualSquares;
    this.rows = other.rows;
  }

  #rotateIn(): void {
    const { k } = this;
    const R = this.#factor;
    const row = this.#incoming;
    for (let i = 0; i < k; i++) {
      const b = row[i];
      if (b === 0) continue;
      const at = i * (k + 1);
      const a = R[at + i];
      const length = Math.sqrt(a * a + b * b);
      if (length === 0) continue;
      const cos = a / length;
      const sin = b / length;
      R[at + i] = length;
      for (let j = i + 1; j <= k; j++) {
        const above = R[at + j];
        R[at + j] = cos * above + sin * row[j];
        row[j] = cos * row[j] - sin * above;
      }
    }
    this.#residualSquares += row[k] * row[k];
  }

  /** The first predictor that the ones before it explain exactly, or −1. Coefficients mean nothing until it is −1. */
  collinearColumn(width: number = this.k): number {
    const R = this.#factor;
    const stride = this.k + 1;
    for (let j = 0; j < width; j++) {
      let squares = 0;
      for (let i = 0; i <= j; i++) squares += R[i * stride + j] ** 2;
      if (R[j * stride + j] <= COLLINEAR * Math.sqrt(squares)) return j;
    }
    return -1;
  }

  #solve(width: number): Float64Array {
    const R = this.#factor;
    const beta = this.#solution;
    const stride = this.k + 1;
    for (let i = width - 1; i >= 0; i--) {
      let rest = R[i * stride + this.k];
      for (let j = i + 1; j < width; j++) rest -= R[i * stride + j] * beta[j];
      beta[i] = rest / R[i * stride + i];
    }
    return beta;
  }

  /** The fitted value for the predictors that begin at X[at]; 0 for a model with none. */
  predict(X: Float64Array, at: number, width: number = this.k): number {
    const beta = this.#solve(width);
    let sum = 0;
    for (let j = 0; j < width; j++) sum += beta[j] * X[at + j];
    return sum;
  }

  residualSumOfSquares(width: number = this.k): number {
    let sum = this.#residualSquares;
    for (let i = width; i < this.k; i++) sum += this.#factor[i * (this.k + 1) + this.k] ** 2;
    return sum;
  }

  /**
   * Writes R⁻ᵀx, the predictors at X[at] in a basis where the fitted rows are orthonormal. Products of such
   * vectors give x′(X′X)⁻¹z with no inverse, and entry j is the part of predictor j that earlier ones do not explain.
   */
  whiten(X: Float64Array, at: number, into: Float64Array, width: number = this.k): void {
    const R = this.#factor;
    const stride = this.k + 1;
    for (let j = 0; j < width; j++) {
      let rest = X[at + j];
      for (let i = 0; i < j; i++) rest -= R[i * stride + j] * into[i];
      into[j] = rest / R[j * stride + j];
    }
  }
}
