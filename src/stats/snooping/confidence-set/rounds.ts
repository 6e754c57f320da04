import { pValue } from '../p-values.ts';
import type { Candidate } from './candidates.ts';

/** One test that the survivors are equally good. */
export interface Round {
  /** Those whose t is the test's statistic. */
  leavers: Candidate[];
  /** How many of the statistic's B draws are at or above it. An earlier round's larger count may stand in. */
  exceedances: number;
}

/**
 * Each round tests that the survivors are equally good and drops the worst. A model's p-value is the largest
 * of any round up to its own, and those that are never dropped get 1.
 */
export function pValuesOf(
  rounds: Iterable<Round>,
  { models, B }: { models: number; B: number },
): Float64Array {
  const pValues = new Float64Array(models).fill(1);
  let largest = 0;
  for (const { leavers, exceedances } of rounds) {
    largest = Math.max(largest, exceedances);
    if (largest === B) break;
    for (const model of leavers.flatMap((leaver) => leaver.models)) pValues[model] = pValue(largest, B);
  }
  return pValues;
}

const ROUNDING_ALLOWANCE = 1e-10;

/**
 * The least draw that counts as at or above a statistic. On discrete measures such as hit rates many draws
 * equal the statistic exactly, and the rounding in a difference of scores must not lose those ties.
 */
export function tieThreshold(statistic: number): number {
  return statistic * (1 - ROUNDING_ALLOWANCE);
}

/** A shortfall with no variance is certain, so its t is infinite. No shortfall at all has t = 0. */
export function studentize(shortfall: number, error: number): number {
  return shortfall === 0 ? 0 : shortfall / error;
}

/**
 * The bootstrap standard error of a − b, and its largest draw in absolute value. That peak tells a caller
 * when no draw can matter, which spares most second passes. Nearly all the time goes here, and taking four
 * draws a step halves it.
 */
export function spreadOfDifference(a: Float64Array, b: Float64Array): { error: number; peak: number } {
  const B = a.length;
  let sum = 0;
  let peak = 0;
  let i = 0;
  for (; i + 3 < B; i += 4) {
    const x0 = a[i] - b[i];
    const x1 = a[i + 1] - b[i + 1];
    const x2 = a[i + 2] - b[i + 2];
    const x3 = a[i + 3] - b[i + 3];
    const squares = x0 * x0 + x1 * x1 + (x2 * x2 + x3 * x3);
    sum += squares;
    if (squares > peak * peak) peak = Math.max(peak, Math.abs(x0), Math.abs(x1), Math.abs(x2), Math.abs(x3));
  }
  for (; i < B; i++) {
    const x = a[i] - b[i];
    sum += x * x;
    peak = Math.max(peak, Math.abs(x));
  }
  return { error: Math.sqrt(sum / B), peak };
}
