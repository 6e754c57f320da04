import { studentUpperTail } from '../distributions.ts';
import { type Outcome, TIE } from '../forecasts/differential.ts';
import { crossMoment, demeaned, longRunVariance, mean } from '../regression/long-run-variance.ts';

export interface Settings {
  horizon: number;
  lags: number;
  variance: 'acf' | 'bartlett';
  alternative: 'two-sided' | 'greater' | 'less';
}

/** With n − 1 lags the sum below is exactly 0, and rounding must not pass for a variance. */
const CANCELLED = 1e-10;

/** γ₀ + 2Σγⱼ, as in Diebold and Mariano (1995); undefined unless it is positive. */
function truncatedVariance(d: Float64Array, lags: number): number | undefined {
  const centred = demeaned(d);
  const variance = crossMoment(centred, centred, 0);
  let sum = variance;
  for (let lag = 1; lag <= lags; lag++) sum += 2 * crossMoment(centred, centred, lag);
  return sum > CANCELLED * variance ? sum : undefined;
}

/** Harvey, Leybourne and Newbold's (1997) correction for the variance's bias in small samples. */
function smallSampleFactor(n: number, h: number): number {
  return Math.sqrt((n + 1 - 2 * h + (h * (h - 1)) / n) / n);
}

function pValueOf(statistic: number, degrees: number, alternative: Settings['alternative']): number {
  if (alternative === 'two-sided') return 2 * studentUpperTail(Math.abs(statistic), degrees);
  return studentUpperTail(alternative === 'greater' ? statistic : -statistic, degrees);
}

/** Tests whether the loss differential d has mean 0. Undefined stands for losses that never differ. */
export function dieboldMarianoTest(
  d: Float64Array | undefined,
  { horizon, lags, variance, alternative }: Settings,
): Outcome & { varianceUsed: Settings['variance'] } {
  if (!d) return { ...TIE, varianceUsed: variance };
  const n = d.length;
  const truncated = variance === 'acf' ? truncatedVariance(d, lags) : undefined;
  const standardError = Math.sqrt((truncated ?? longRunVariance(d, lags)) / n);
  const statistic = (smallSampleFactor(n, horizon) * mean(d)) / standardError;
  return {
    statistic,
    pValue: Number.isFinite(statistic) ? pValueOf(statistic, n - 1, alternative) : Number.NaN,
    varianceUsed: truncated === undefined ? 'bartlett' : 'acf',
  };
}
