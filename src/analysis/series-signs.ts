import type { Series } from '../stats/snooping/study/inputs.ts';

// What the look of one series says of how it was made.

/** Enough rows to judge by, however long the series. */
const SAMPLED_ROWS = 2048;

export function typicalSize(values: ArrayLike<number>): number {
  const step = Math.ceil(values.length / SAMPLED_ROWS);
  let sum = 0;
  for (let t = 0; t < values.length; t += step) sum += Math.abs(values[t]);
  return sum / Math.ceil(values.length / step);
}

function spreadOf(values: ArrayLike<number>): {
  n: number;
  mean: number;
  variance: number;
  steps: number;
  least: number;
  most: number;
} {
  const n = Math.min(values.length, SAMPLED_ROWS);
  let [sum, squares, steps, least, most] = [0, 0, 0, Infinity, -Infinity];
  for (let t = 0; t < n; t++) {
    const x = values[t] - values[0];
    sum += x;
    squares += x * x;
    if (t > 0) steps += (values[t] - values[t - 1]) ** 2;
    least = Math.min(least, values[t]);
    most = Math.max(most, values[t]);
  }
  return {
    n,
    mean: values[0] + sum / n,
    variance: squares / n - (sum / n) ** 2,
    steps: steps / (n - 1),
    least,
    most,
  };
}

/** Treasury bills wander like a curve too, but never earn this much in a period. */
const LARGEST_STEADY_RETURN = 0.05;

/** Whether a series wanders like a curve, or stays near a level far above its steps, as 1 + r does. Returns do neither. */
export function looksLikeLevels(values: ArrayLike<number>): boolean {
  const { n, mean, variance, steps, least, most } = spreadOf(values);
  if (steps === 0 || Math.max(most, -least) < LARGEST_STEADY_RETURN) return false;
  // Independent returns have steps/variance near 2, and a random walk near 6/n.
  const wanders = n >= 20 && steps / variance < Math.min(0.5, Math.max(0.1, 30 / n));
  return wanders || (least > 0.25 && steps < (0.15 * mean) ** 2);
}

/** Returns on cash are rightly far smaller than any other. */
export function looksLikeCash(values: ArrayLike<number>): boolean {
  const { least, most } = spreadOf(values);
  return least > -most / 10 && most < LARGEST_STEADY_RETURN;
}

/** Whether returns keep one sign or barely move, as interest does in any units, even where rates are negative. */
export function looksLikeInterest(values: ArrayLike<number>): boolean {
  const { least, most, steps, mean, variance } = spreadOf(values);
  return least >= -most / 10 || most <= -least / 10 || steps < (mean * mean + variance) / 2;
}

/** Losses are seldom negative, and errors are half of the time. */
export function looksLikeSignedErrors(values: Series): boolean {
  const { n, mean, variance } = spreadOf(values);
  const negative = values.subarray(0, n).filter((x) => x < 0).length / n;
  return negative > 0.25 && negative < 0.75 && mean * mean < variance / 4;
}

/** The chance that any honest model of a batch is taken for one that saw the future. */
const FALSE_ALARM = 0.001;
/** No honest rule trades the right way this often, or follows the return this closely. */
const [SURE_SHARE, SURE_CORRELATION] = [0.75, 0.2];

/** Whether positions follow the same row's return far more than chance allows among so many models. */
export function followsOwnReturn(positions: Series, returns: Float64Array, models: number): boolean {
  const n = Math.min(returns.length, 2 * SAMPLED_ROWS);
  // Declared one by one, since V8 boxes sums that start from a destructured list.
  let trades = 0;
  let right = 0;
  let x = 0;
  let y = 0;
  let xx = 0;
  let yy = 0;
  let xy = 0;
  for (let t = 0; t < n; t++) {
    const held = positions[t];
    const gain = t > 0 ? (held - positions[t - 1]) * returns[t] : 0;
    trades += +(gain !== 0);
    right += +(gain > 0);
    x += held;
    y += returns[t];
    xx += held * held;
    yy += returns[t] * returns[t];
    xy += held * returns[t];
  }
  // Chernoff's bounds: on a fair coin for the trades, and on a normal law for the correlation.
  const bar = Math.log(models / FALSE_ALARM);
  const share = right / trades;
  const surprise =
    trades * (Math.LN2 + share * Math.log(share) + (share < 1 ? (1 - share) * Math.log(1 - share) : 0));
  const correlation = (n * xy - x * y) / Math.sqrt((n * xx - x * x) * (n * yy - y * y));
  return (
    (share >= SURE_SHARE && surprise > bar) ||
    (correlation > SURE_CORRELATION && (n * correlation ** 2) / 2 > 2 * bar)
  );
}
