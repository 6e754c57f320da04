import { orderStatistic } from '../order-statistic.ts';
import { eachModel, type Scores } from './scoring/scores.ts';

// Lower bounds at 95%, by inverting the tests: a bound is above 0 just when the p-value is at most 0.05.
// They hold for all the models at once, and so for whichever came out best.

/** The draw that a statistic must exceed for p ≤ 0.05: the ⌊(B + 1)/20⌋-th largest. */
export function criticalValue(draws: ArrayLike<number>): number {
  return orderStatistic(draws, draws.length - Math.floor((draws.length + 1) / 20));
}

export function median(draws: ArrayLike<number>): number {
  return (orderStatistic(draws, (draws.length - 1) >> 1) + orderStatistic(draws, draws.length >> 1)) / 2;
}

/** A bound on each model's v from StepM's first step, or null for one that does not vary. */
export function studentizedBounds(scores: Scores): (number | null)[] {
  const maxima = new Float64Array(scores.d.length / scores.v.length).fill(-Infinity);
  const spreads = Array.from(eachModel(scores), ({ error, studentized }, k) => {
    studentized?.w.forEach((w, i) => {
      maxima[i] = Math.max(maxima[i], w);
    });
    return studentized ? (scores.calibration?.deviation[k] ?? error) : null;
  });
  const critical = criticalValue(maxima);
  return spreads.map((spread, k) => spread && scores.v[k] - critical * spread);
}
