import { normalUpperTail } from '../distributions.ts';

/** With fewer blocks than this in a resample, ω is too noisy to divide by. */
const ENOUGH_BLOCKS = 100;

/** Ties count, so that a model identical to the benchmark, whose v and d are all 0, gets p = 1. */
export function countExceedances(draws: ArrayLike<number>, statistic: number): number {
  let count = 0;
  for (let i = 0; i < draws.length; i++) {
    if (draws[i] >= statistic) count++;
  }
  return count;
}

/** The sample counts as one more draw, so p is never 0: B resamples cannot show less than 1/(B + 1). */
export function pValue(exceedances: number, B: number): number {
  return (1 + exceedances) / (B + 1);
}

/** The standard deviation of p from one seed to the next. */
export function monteCarloError(p: number, B: number): number {
  return Math.sqrt((p * (1 - p)) / B);
}

/** An upper bound that ignores how alike the models are. For display only: its last bits are not portable. */
export function bonferroni(models: number, spaStatistic: number): number {
  return Math.min(1, models * normalUpperTail(spaStatistic));
}

/** The caution that belongs beside every studentized figure, when the sample is short enough to need it. */
export function shortSampleWarning(n: number, q: number): string | undefined {
  if (n * q >= ENOUGH_BLOCKS) return undefined;
  const blocks = Number((n * q).toPrecision(6));
  return (
    `The sample is short for its block length (n·q = ${blocks}, below ${ENOUGH_BLOCKS}), so studentized tests ` +
    "such as SPA reject too often. The Reality Check's p-value is less affected."
  );
}
