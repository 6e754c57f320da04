import type { Utility } from './preferences.ts';
import { extremeReturns } from './preferences.ts';

const MOST_STEPS = 60;
const TOLERANCE = 1e-11;

/** (x^(1 − γ) − 1)/(1 − γ), which passes smoothly through ln x at γ = 1. */
function power(x: number, gamma: number): number {
  return gamma === 1 ? Math.log(x) : Math.expm1((1 - gamma) * Math.log(x)) / (1 - gamma);
}

function least(returns: Float64Array): number {
  let lowest = Infinity;
  for (let t = 0; t < returns.length; t++) lowest = Math.min(lowest, returns[t]);
  return lowest;
}

/**
 * The sure return that is as good as `returns` less a fee, and how fast it falls with the fee.
 * Returns are taken relative to the worst, so that no power of one overflows.
 */
function certaintyEquivalent(returns: Float64Array, fee: number, gamma: number) {
  const worst = least(returns) - fee;
  let utility = 0;
  let marginal = 0;
  for (let t = 0; t < returns.length; t++) {
    const R = returns[t] - fee;
    const each = power(R / worst, gamma);
    utility += each;
    marginal += (1 + (1 - gamma) * each) / R;
  }
  utility /= returns.length;
  const value = worst * Math.exp(gamma === 1 ? utility : Math.log1p((1 - gamma) * utility) / (1 - gamma));
  return { value, fall: (value * marginal) / returns.length / (1 + (1 - gamma) * utility) };
}

/** Newton's method on the certainty equivalent, which is nearly linear in the fee; it bisects when a step leaves the bracket. */
function powerFee(R0: Float64Array, R1: Float64Array, gamma: number): number {
  const goal = certaintyEquivalent(R0, 0, gamma).value;
  // A fee of `high` ruins the investor; with one of `low`, even the worst return beats the goal.
  let high = least(R1);
  let low = Math.min(high - 2 * goal, -goal);
  let fee = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const { value, fall } = certaintyEquivalent(R1, fee, gamma);
    const next = fee + (value - goal) / fall;
    if (Math.abs(value - goal) <= TOLERANCE * goal) return next;
    if (value > goal) low = fee;
    else high = fee;
    fee = next > low && next < high ? next : (low + high) / 2;
  }
  throw extremeReturns(
    'no-fee',
    'Under power utility no fee makes the portfolios equally good without ruining the investor. Choose another utility.',
  );
}

/** R^(1 − γ)/(1 − γ), and ln R at γ = 1. Every return must be positive. */
export function powerUtility(gamma: number): Utility {
  return {
    fee: (R0, R1) => powerFee(R0, R1, gamma),
    curve(_, benchmark) {
      const unit = certaintyEquivalent(benchmark, 0, gamma).value;
      return { value: (R) => unit * power(R / unit, gamma), slope: (R) => (R / unit) ** -gamma };
    },
  };
}
