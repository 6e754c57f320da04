import { erfc, incbet } from '#cephes';

/** Beyond this the tail is below 1e-307, where cephes throws an underflow error instead of returning 0. */
const LAST_NORMAL_TAIL = 37.5;

/** 1 − Φ(z), without the cancellation that subtracting from 1 brings far out in the tail. */
export function normalUpperTail(z: number): number {
  if (Math.abs(z) > LAST_NORMAL_TAIL) return z > 0 ? 0 : 1;
  return erfc(z * Math.SQRT1_2) / 2;
}

/** Φ(z). */
export function normalCdf(z: number): number {
  return normalUpperTail(-z);
}

/** P(T > t) for Student's t. Each branch keeps the incomplete beta's argument away from 1, where digits are lost. */
export function studentUpperTail(t: number, degrees: number): number {
  const square = t * t;
  const bothTails =
    square < 1
      ? 1 - incbet(0.5, degrees / 2, square / (degrees + square))
      : incbet(degrees / 2, 0.5, degrees / (degrees + square));
  return t > 0 ? bothTails / 2 : 1 - bothTails / 2;
}
