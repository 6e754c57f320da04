import { normalUpperTail } from '../distributions.ts';

/** Beyond this every tail here is below 1e-100, and the series would soon overflow. */
const LARGEST_STATISTIC = 1100;

/** With b = degrees/2 and y = x/2: the χ² upper tail, and yᵇe⁻ʸ/Γ(b + 1), by which two more degrees raise it. */
function chiSquare(x: number, degrees: number): { tail: number; term: number } {
  const y = x / 2;
  const odd = degrees % 2 === 1;
  let tail = odd ? 2 * normalUpperTail(Math.sqrt(x)) : 0;
  let term = Math.exp(-y) * (odd ? 2 * Math.sqrt(y / Math.PI) : 1);
  for (let b = odd ? 0.5 : 0; b < degrees / 2; b++) {
    tail += term;
    term *= y / (b + 1);
  }
  return { tail, term };
}

/** The p-value of the Wald test of no break at a known date. */
export function waldPValue(x: number, degrees: number): number {
  return x > LARGEST_STATISTIC ? 0 : Math.min(1, chiSquare(x, degrees).tail);
}

/** Kummer's function M(a, b, y), for positive arguments. */
function kummer(a: number, b: number, y: number): number {
  let sum = 1;
  for (let i = 0, term = 1; term > 1e-17 * sum; i++) {
    term *= ((a + i) * y) / ((b + i) * (i + 1));
    sum += term;
  }
  return sum;
}

/** Stehfest's weights, which invert the Laplace transform of a smooth function to about five digits. */
const STEHFEST = [
  1 / 12,
  -385 / 12,
  1279,
  -46871 / 3,
  505465 / 6,
  -236957.5,
  1127735 / 3,
  -1020215 / 3,
  164062.5,
  -32812.5,
];

/**
 * The p-value of Andrews' (1993) sup-Wald test, in the limit. On the clock t = ln(τ/(1 − τ)) the Wald process is
 * the stationary diffusion dX = (degrees − X)dt + 2√X dB. Either it starts above x, or it climbs there in time,
 * and the Laplace transform of that passage time is a ratio of Kummer functions.
 */
export function supWaldPValue(x: number, degrees: number, trim: number): number {
  if (x > LARGEST_STATISTIC) return 0;
  const { tail, term } = chiSquare(x, degrees);
  const span = 2 * Math.log((1 - trim) / trim);
  const [b, y] = [degrees / 2, x / 2];
  const climbs = STEHFEST.reduce((sum, weight, i) => {
    const s = ((i + 1) * Math.LN2) / span;
    return sum + (weight / (i + 1)) * (kummer(s + 1, b + 1, y) / kummer(s, b, y));
  }, 0);
  return Math.min(1, tail + term * climbs);
}
