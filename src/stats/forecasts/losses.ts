import { mean } from '../regression/long-run-variance.ts';

export interface Forecasts {
  actual: Float64Array;
  benchmark: Float64Array;
  candidate: Float64Array;
}

/** Each row's losses, in multiples of `unit`, so that their squares neither overflow nor underflow. */
export interface Losses {
  benchmark: Float64Array;
  candidate: Float64Array;
  unit: number;
  /** How far rounding in the data could move each row's losses. */
  noise: Float64Array;
}

/** The relative error of a value that a spreadsheet wrote with 15 digits. */
const ROUNDING = 1e-14;

export function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let t = 0; t < values.length; t++) largest = Math.max(largest, Math.abs(values[t]));
  return largest;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const values = new Float64Array(a.length);
  for (let t = 0; t < a.length; t++) values[t] = a[t] - b[t];
  return values;
}

function emptyLosses(n: number, unit: number): Losses {
  return { benchmark: new Float64Array(n), candidate: new Float64Array(n), noise: new Float64Array(n), unit };
}

export function readyLosses(benchmark: Float64Array, candidate: Float64Array): Losses {
  const unit = Math.max(largestSize(benchmark), largestSize(candidate)) || 1;
  return {
    benchmark: benchmark.map((loss) => loss / unit),
    candidate: candidate.map((loss) => loss / unit),
    noise: benchmark.map((loss, t) => (ROUNDING * (Math.abs(loss) + Math.abs(candidate[t]))) / unit),
    unit,
  };
}

export function absoluteLosses({ actual, benchmark, candidate }: Forecasts): Losses {
  const e1 = difference(actual, benchmark);
  const e2 = difference(actual, candidate);
  const losses = emptyLosses(actual.length, Math.max(largestSize(e1), largestSize(e2)) || 1);
  for (let t = 0; t < actual.length; t++) {
    losses.benchmark[t] = Math.abs(e1[t]) / losses.unit;
    losses.candidate[t] = Math.abs(e2[t]) / losses.unit;
    const size = Math.max(Math.abs(actual[t]), Math.abs(benchmark[t]), Math.abs(candidate[t]));
    losses.noise[t] = (ROUNDING * size) / losses.unit;
  }
  return losses;
}

export function squaredLosses(forecasts: Forecasts): Losses {
  const losses = absoluteLosses(forecasts);
  const { benchmark, candidate, noise } = losses;
  for (let t = 0; t < noise.length; t++) {
    noise[t] *= 2 * (benchmark[t] + candidate[t]);
    benchmark[t] *= benchmark[t];
    candidate[t] *= candidate[t];
  }
  return { ...losses, unit: losses.unit ** 2 };
}

/** 0 where the forecast has the sign of the value, else 1. A zero on either side is a miss. */
export function directionLosses({ actual, benchmark, candidate }: Forecasts): Losses {
  const miss = (forecast: number, t: number) => (Math.sign(forecast) * Math.sign(actual[t]) > 0 ? 0 : 1);
  return readyLosses(benchmark.map(miss), candidate.map(miss));
}

/** y/x + ln x, which ranks forecasts of a variance rightly even against a noisy measure of it (Patton 2011). */
export function qlikeLosses({ actual, benchmark, candidate }: Forecasts): Losses {
  const loss = (x: number, t: number) => actual[t] / x + Math.log(x);
  return readyLosses(benchmark.map(loss), candidate.map(loss));
}

/** For forecasts of the quantile τ, which may be each row's own. */
export function pinballLosses(
  { actual, benchmark, candidate }: Forecasts,
  tau: number | Float64Array,
): Losses {
  const loss = (x: number, t: number) =>
    ((typeof tau === 'number' ? tau : tau[t]) - (actual[t] < x ? 1 : 0)) * (actual[t] - x);
  return readyLosses(benchmark.map(loss), candidate.map(loss));
}

/** Rows of one period are neighbours. Series share their shocks, so stacked they would overstate the evidence. */
export function averageByPeriod(losses: Losses, periods: readonly string[]): Losses {
  const starts = [...periods.keys()].filter((row) => periods[row] !== periods[row - 1]);
  const average = (values: Float64Array) =>
    Float64Array.from(starts, (start, k) => mean(values.subarray(start, starts[k + 1])));
  return {
    ...losses,
    benchmark: average(losses.benchmark),
    candidate: average(losses.candidate),
    noise: average(losses.noise),
  };
}

/**
 * Clark and West's (2007) adjustment, equation 33 of Pitarakis (2023): ẽ₂² = ê₂² − (ê₁ − ê₂)². It gives the large
 * model back the noise that comes of estimating coefficients which are zero under the null.
 */
export function adjustedLosses({ actual, benchmark, candidate }: Forecasts, squared: Losses): Losses {
  const adjusted = new Float64Array(actual.length);
  for (let t = 0; t < actual.length; t++) {
    // The squares are already scaled; only the sign of ê₁ê₂ was lost. ẽ₂² = 2ê₁ê₂ − ê₁².
    const sign = Math.sign(actual[t] - benchmark[t]) * Math.sign(actual[t] - candidate[t]);
    adjusted[t] = 2 * sign * Math.sqrt(squared.benchmark[t] * squared.candidate[t]) - squared.benchmark[t];
  }
  return { ...squared, candidate: adjusted };
}

export function meanLosses({ benchmark, candidate, unit }: Losses): { benchmark: number; candidate: number } {
  return { benchmark: mean(benchmark) * unit, candidate: mean(candidate) * unit };
}

/** Whether one value lies within the noise of every row, and whether 0 does. Such a series has no variance to test with. */
export function variation(values: Float64Array, noise: Float64Array): 'zero' | 'constant' | 'varies' {
  let [low, high] = [-Infinity, Infinity];
  for (let t = 0; t < values.length; t++) {
    low = Math.max(low, values[t] - noise[t]);
    high = Math.min(high, values[t] + noise[t]);
    if (low > high) return 'varies';
  }
  return low <= 0 && high >= 0 ? 'zero' : 'constant';
}
