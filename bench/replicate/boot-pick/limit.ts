import { Random } from '../../../src/stats/random.ts';

// The limit experiment of Boot and Pick (2016), section 4.1.1.

const STEPS = 1000;

/** A break at `date` (τ_b), and the part of equation 24 that does not depend on its size. */
export interface Break {
  date: number;
  drift: Float64Array;
}

export interface Outcome {
  /** √sup Q*(τ), and the τ̂ that attains it. */
  rootW: number;
  estimatedDate: number;
  /** Each forecast's squared error less the full-sample forecast's: Δ of equations 20 and 43, before the mean. */
  postBreak: number;
  shrinkage: number;
}

/** One Brownian path at a time, on which any number of breaks can be tried. */
export class LimitExperiment {
  readonly #random: Random;
  readonly #first: number;
  readonly #dates: Float64Array;
  readonly #motion = new Float64Array(STEPS + 1);
  readonly #bridge: Float64Array;

  constructor(trim: number, seed: string) {
    this.#random = new Random(seed);
    this.#first = Math.round(trim * STEPS);
    this.#dates = Float64Array.from(
      { length: STEPS - 2 * this.#first + 1 },
      (_, i) => (this.#first + i) / STEPS,
    );
    this.#bridge = new Float64Array(this.#dates.length);
  }

  breakAt(date: number): Break {
    const drift = this.#dates.map((tau) =>
      date < tau ? Math.sqrt((1 - tau) / tau) * date : Math.sqrt(tau / (1 - tau)) * (1 - date),
    );
    return { date, drift };
  }

  nextPath(): void {
    const B = this.#motion;
    for (let i = 1; i <= STEPS; i++) B[i] = B[i - 1] + this.#random.normal() / Math.sqrt(STEPS);
    for (let i = 0; i < this.#dates.length; i++) {
      const tau = this.#dates[i];
      this.#bridge[i] = (B[this.#first + i] - tau * B[STEPS]) / Math.sqrt(tau * (1 - tau));
    }
  }

  /** What happens on the current path when the break has the standardised size ζ^½. */
  outcome({ date, drift }: Break, size: number): Outcome {
    const theta = size / Math.sqrt(date * (1 - date)); // Equation 21
    const bridge = this.#bridge;
    let rootW = -1;
    let peak = 0;
    for (let i = 0; i < bridge.length; i++) {
      const root = Math.abs(bridge[i] + theta * drift[i]); // Equation 23
      if (root > rootW) {
        rootW = root;
        peak = i;
      }
    }
    const B = this.#motion;
    const tau = this.#dates[peak];
    const full = B[STEPS] + theta * date;
    const post = (B[STEPS] - B[this.#first + peak] + theta * Math.max(date - tau, 0)) / (1 - tau);
    const shrunk = post + (full - post) / (1 + rootW * rootW); // Equation 42
    return {
      rootW,
      estimatedDate: tau,
      postBreak: post * post - full * full,
      shrinkage: shrunk * shrunk - full * full,
    };
  }
}
