/*
 * The law of H = Σρⱼ(Z₁ⱼ² − Z₂ⱼ²), by inverting its transform M(t) = Π(1 − 4ρⱼ²t²)^(−½):
 *
 *   P(H > x) = (1/2πi) ∫ M(t)·e^(−tx)/t dt, upwards across the real axis between 0 and 1/(2·max ρ).
 *
 * On a vertical line the integrand oscillates and, with one ρ, hardly decays. On a hyperbola that leans to the right
 * it dies quickly, and the trapezoid rule converges geometrically. Crossing at the saddle point avoids cancellation,
 * so that even the smallest p-values keep about ten digits.
 */

/** Halfway between upright, beyond which e^(−tx) grows, and 45°, beyond which M does. */
const LEAN = Math.PI / 8;
/** The rule's relative error is about exp(−2π·LEAN/STEP). */
const STEP = 0.08;
const NODES = Array.from({ length: 450 }, (_, i) => {
  const u = (i + 0.5) * STEP;
  return {
    re: Math.sin(LEAN) * (Math.cosh(u) - 1),
    im: Math.cos(LEAN) * Math.sinh(u),
    slopeRe: Math.sin(LEAN) * Math.sinh(u),
    slopeIm: Math.cos(LEAN) * Math.cosh(u),
  };
});

/** Where M(t)·e^(−tx)/t is least on (0, 1), and the width of the peak that the contour meets there. */
function saddle(x: number, weights: readonly number[]): { at: number; width: number } {
  let [low, high] = [0, 1];
  for (let step = 0; step < 30; step++) {
    const t = (low + high) / 2;
    let slope = -x - 1 / t;
    for (const w of weights) slope += (w * t) / (1 - w * t * t);
    if (slope > 0) high = t;
    else low = t;
  }
  const at = (low + high) / 2;
  let curvature = 1 / at ** 2;
  for (const w of weights) curvature += (w * (1 + w * at * at)) / (1 - w * at * at) ** 2;
  return { at, width: 1 / Math.sqrt(curvature) };
}

/** The integral for x ≥ 0, in units where M(t) = Π(1 − wⱼt²)^(−½) and the largest w is 1. Its lower half mirrors the upper. */
function invert(x: number, weights: readonly number[]): number {
  const { at, width } = saddle(x, weights);
  let sum = 0;
  for (const node of NODES) {
    const re = at + width * node.re;
    const im = width * node.im;
    let logSize = -x * re;
    let angle = -x * im;
    for (const w of weights) {
      const a = 1 - w * (re * re - im * im);
      const b = -2 * w * re * im;
      logSize -= Math.log(a * a + b * b) / 4;
      angle -= Math.atan2(b, a) / 2;
    }
    const size = Math.exp(logSize);
    // The imaginary part of M(t)·e^(−tx) times t′/t.
    const ratioRe = node.slopeRe * re + node.slopeIm * im;
    const ratioIm = node.slopeIm * re - node.slopeRe * im;
    sum += (size * width * (ratioRe * Math.sin(angle) + ratioIm * Math.cos(angle))) / (re * re + im * im);
    if (size <= 1e-15 * Math.abs(sum)) break;
  }
  return Math.max(0, (sum * STEP) / Math.PI);
}

/** P(H > x): the p-value of a split that was fixed in advance (equation 6). Some ρ must be positive. */
export function upperTail(x: number, rho: readonly number[]): number {
  const largest = Math.max(...rho);
  const weights = rho.map((each) => (each / largest) ** 2);
  const tail = invert(Math.abs(x) / (2 * largest), weights);
  return x < 0 ? 1 - tail : tail;
}
