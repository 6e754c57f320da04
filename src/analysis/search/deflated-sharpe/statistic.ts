import { normalCdf, normalUpperTail } from '../../../stats/distributions.ts';
import { varies } from '../../../stats/snooping/sums/moments.ts';

// Bailey and López de Prado (2014). Every Sharpe ratio here is per period.

const EULER_MASCHERONI = 0.5772156649015329;

export interface Shape {
  sharpe: number;
  skewness: number;
  /** 3 for a normal law. */
  kurtosis: number;
  autocorrelation: number;
}

/** Moments divide by n. A series that does not vary has no shape. */
export function shapeOf(x: Float64Array): Shape | undefined {
  const n = x.length;
  let [mean, variance] = [0, 0];
  for (let t = 0; t < n; t++) mean += x[t];
  mean /= n;
  for (let t = 0; t < n; t++) variance += (x[t] - mean) * (x[t] - mean);
  variance /= n;
  if (!varies({ mean, variance, meanSquare: variance + mean * mean })) return undefined;
  const deviation = Math.sqrt(variance);
  let [third, fourth, lagged, previous] = [0, 0, 0, 0];
  for (let t = 0; t < n; t++) {
    const z = (x[t] - mean) / deviation;
    third += z * z * z;
    fourth += z * z * z * z;
    lagged += z * previous;
    previous = z;
  }
  return { sharpe: mean / deviation, skewness: third / n, kurtosis: fourth / n, autocorrelation: lagged / n };
}

/** The z with 1 − Φ(z) = tail, by bisection. */
function upperQuantile(tail: number): number {
  let [low, high] = [-10, 10];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (normalUpperTail(middle) > tail) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** SR₀: the largest Sharpe ratio to expect of independent trials with no skill, whose ratios have this variance. */
export function expectedMaximum(trials: number, variance: number): number {
  if (trials === 1) return 0;
  return (
    Math.sqrt(variance) *
    ((1 - EULER_MASCHERONI) * upperQuantile(1 / trials) +
      EULER_MASCHERONI * upperQuantile(1 / (trials * Math.E)))
  );
}

/** The probabilistic Sharpe ratio: the confidence that the true ratio is above a threshold. */
export function probabilityAbove(
  threshold: number,
  { sharpe, skewness, kurtosis }: Omit<Shape, 'autocorrelation'>,
  n: number,
): number {
  // Never negative but for rounding, since kurtosis ≥ skewness² + 1.
  const variance = Math.max(Number.EPSILON, 1 - skewness * sharpe + ((kurtosis - 1) / 4) * sharpe * sharpe);
  return normalCdf((sharpe - threshold) * Math.sqrt((n - 1) / variance));
}
