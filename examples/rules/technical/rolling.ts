/** The mean of the `window` values up to and including each day; NaN until there are that many. */
export function rollingMean(series: Float64Array, window: number): Float64Array {
  const means = new Float64Array(series.length).fill(Number.NaN);
  let sum = 0;
  for (let t = 0; t < series.length; t++) {
    sum += series[t] - (t >= window ? series[t - window] : 0);
    if (t >= window - 1) means[t] = sum / window;
  }
  return means;
}

/** The highest and lowest of the `window` values before each day; NaN until there are that many. */
export function priorRange(
  series: Float64Array,
  window: number,
): { upper: Float64Array; lower: Float64Array } {
  return { upper: priorExtreme(series, window, 1), lower: priorExtreme(series, window, -1) };
}

/** A queue holds the days in the window that no later day has matched, so its head is the extreme. */
function priorExtreme(series: Float64Array, window: number, sign: 1 | -1): Float64Array {
  const extremes = new Float64Array(series.length).fill(Number.NaN);
  const queue = new Int32Array(series.length);
  let head = 0;
  let end = 0;
  for (let t = 0; t < series.length; t++) {
    if (t >= window) extremes[t] = series[queue[head]];
    while (end > head && sign * series[queue[end - 1]] <= sign * series[t]) end--;
    queue[end++] = t;
    if (queue[head] <= t - window) head++;
  }
  return extremes;
}
