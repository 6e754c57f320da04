/*
 * The limit of T(λ) in Theorem 2 of Hansen and Timmermann is a sum of stochastic integrals. Itô's formula for
 * B(u)²/u turns it into Σρⱼ[Bⱼ(1)² − Bⱼ(λ)²/λ + ln λ], which needs only two points of each Brownian motion.
 */
import type { Random } from '../random.ts';

/** H(λ) = (T(λ) − ln λ·Σρⱼ)/√(1 − λ). Its limit is Σρⱼ(Z₁ⱼ² − Z₂ⱼ²) at every λ, so the largest H has the smallest p-value. */
export function standardise(T: number, lambda: number, rho: readonly number[]): number {
  const trace = rho.reduce((sum, each) => sum + each, 0);
  return (T - Math.log(lambda) * trace) / Math.sqrt(1 - lambda);
}

/** The splits from `first` to `last`, both included, of n pairs. */
export interface Splits {
  n: number;
  first: number;
  last: number;
}

/** Theorem 4: draws, under the null, of the largest H over the splits. */
export function simulateLargest(
  { n, first, last }: Splits,
  rho: readonly number[],
  draws: number,
  random: Random,
): Float64Array {
  const count = last - first + 1;
  const inverseSplit = Float64Array.from({ length: count }, (_, i) => 1 / (first + i));
  const scale = Float64Array.from({ length: count }, (_, i) => 1 / Math.sqrt(1 - (first + i) / n));
  const squares = new Float64Array(count);

  /** Adds ρB(λ)²/λ to `squares` and returns ρB(1)². The walk is √n·B, and crosses each trimmed end in one step. */
  function addMotion(weight: number): number {
    let walk = Math.sqrt(first - 1) * random.normal();
    for (let i = 0; i < count; i++) {
      walk += random.normal();
      squares[i] += weight * walk * walk * inverseSplit[i];
    }
    walk += Math.sqrt(n - last) * random.normal();
    return (weight * walk * walk) / n;
  }

  function drawLargest(): number {
    squares.fill(0);
    let atEnd = 0;
    for (const weight of rho) atEnd += addMotion(weight);
    let largest = Number.NEGATIVE_INFINITY;
    for (let i = 0; i < count; i++) {
      const H = (atEnd - squares[i]) * scale[i];
      if (H > largest) largest = H;
    }
    return largest;
  }

  return Float64Array.from({ length: draws }, drawLargest);
}

export interface Adjustment {
  pValue: number;
  monteCarloError: number;
  /** The draws whose largest H is at least the observed one. */
  reached: number;
}

/**
 * The share of draws that reach the observed H. No simulation can show that it is 0, so none counts as one. The
 * true value lies between the smallest p-value and Bonferroni's multiple of it, so the estimate is held there too.
 */
export function adjust(
  draws: Float64Array,
  observed: { H: number; minPValue: number; splits: number },
): Adjustment {
  const { H, minPValue, splits } = observed;
  const reached = draws.reduce((count, draw) => count + (draw >= H ? 1 : 0), 0);
  const share = Math.max(reached, 1) / draws.length;
  const pValue = Math.min(Math.max(share, minPValue), splits * minPValue);
  return { pValue, monteCarloError: Math.sqrt((pValue * (1 - pValue)) / draws.length), reached };
}
