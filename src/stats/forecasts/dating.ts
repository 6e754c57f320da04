import { demeaned } from '../regression/long-run-variance.ts';

// Signs that forecasts stand in the row of their origin, and not in that of the period that they are for.

/** Enough rows to judge by, and too few. */
const [MOST_ROWS, FEWEST_ROWS] = [1024, 12];
/** A day of hours. */
const LONGEST_LEAD = 24;
/** Bounds the chance that any forecast of a file seems to foresee a later row by luck. */
const FALSE_ALARM = 0.005;
const LEAST_CORRELATION = 0.25;
/** The later row must be the better match by this many standard errors, and leave at most this share of the errors' variance. */
const [LEAST_GAIN, MOST_ERROR_LEFT] = [2, 0.9];
/** Beyond this, a forecast's errors are under 8% of what the target's own past leaves unexplained. */
const SURE_PARTIAL_CORRELATION = 0.997;
/** The share of a series' squares below which what is left of it is rounding error. */
const ROUNDING = 1e-12;

function dot(a: Float64Array, b: Float64Array): number {
  const n = Math.min(a.length, b.length);
  let sum = 0;
  for (let t = 0; t < n; t++) sum += a[t] * b[t];
  return sum;
}

/** The mean of aₜbₜ in standard errors. One large coincidence cannot make it large. */
function productRatio(a: Float64Array, b: Float64Array): number {
  const products = b.map((value, t) => value * a[t]);
  const deviations = demeaned(products);
  return dot(a, b) / Math.sqrt(dot(deviations, deviations));
}

function errorVariance(x: Float64Array, y: Float64Array): number {
  const errors = demeaned(y.map((value, t) => value - x[t]));
  return dot(errors, errors) / errors.length;
}

/**
 * The nearest later row that the forecasts match clearly better than their own. Both series first lose the target's
 * first autocorrelation, as in Box and Jenkins's prewhitening, or any two trends would match at every lead.
 */
function foreseenLead(x: Float64Array, y: Float64Array, among: number): number | undefined {
  const level = demeaned(y);
  const root = dot(level, level.subarray(1)) / dot(level.subarray(0, -1), level);
  const [u, v] = [x, y].map((values) => demeaned(values.subarray(1).map((now, t) => now - root * values[t])));
  const scale = Math.sqrt(dot(u, u) * dot(v, v));
  const correlation = (lead: number) =>
    (lead < 0 ? dot(u.subarray(-lead), v) : dot(u, v.subarray(lead))) / scale;
  // A forecast that trails a seasonal target matches a later row too, but matches a nearer, earlier one as well.
  let nearer = Math.max(LEAST_CORRELATION, correlation(0));
  for (let lead = 1; lead <= Math.min(LONGEST_LEAD, y.length / 4); lead++) {
    nearer = Math.max(nearer, correlation(-lead));
    const found = correlation(lead);
    if (!(found > nearer) || correlation(lead + 1) > found) continue;
    const later = v.subarray(lead);
    const gain = later.map((value, t) => value - v[t]);
    if (
      productRatio(u, later) > Math.sqrt(2 * Math.log((among * lead * lead) / FALSE_ALARM)) &&
      productRatio(u, gain) > LEAST_GAIN &&
      errorVariance(x, y.subarray(lead)) < MOST_ERROR_LEFT * errorVariance(x, y)
    )
      return lead;
  }
  return undefined;
}

/** What is left of a series beyond some orthogonal ones, unless that is only rounding error. */
function residual(values: Float64Array, basis: readonly Float64Array[]): Float64Array | undefined {
  const left = demeaned(values);
  const squares = dot(left, left);
  for (const other of basis) {
    const slope = dot(left, other) / dot(other, other);
    for (let t = 0; t < left.length; t++) left[t] -= slope * other[t];
  }
  return dot(left, left) > ROUNDING * squares ? left : undefined;
}

/** Whether a forecast moves with its own row's surprise, as a naive, smoothed or autoregressive one does at its origin. */
function knowsOwnRow(x: Float64Array, y: Float64Array): boolean {
  const past: Float64Array[] = [];
  for (const earlier of [y.subarray(1, -1), y.subarray(0, -2), x.subarray(1, -1)]) {
    const left = residual(earlier, past);
    if (left) past.push(left);
  }
  const [revision, surprise] = [x, y].map((values) => residual(values.subarray(2), past));
  if (!revision || !surprise) return false;
  const scale = Math.sqrt(dot(revision, revision) * dot(surprise, surprise));
  return dot(revision, surprise) / scale > SURE_PARTIAL_CORRELATION;
}

/**
 * The later row that forecasts seem to be for, as a number of rows. It is 0 if they only seem to know their own row,
 * and undefined if neither. `among` counts the series that are judged together. Rows with a gap are passed over.
 */
export function apparentLead(
  forecasts: ArrayLike<number>,
  target: ArrayLike<number>,
  among: number,
): number | undefined {
  const rows: number[] = [];
  for (let t = 0; t < target.length && rows.length < MOST_ROWS; t++)
    if (!Number.isNaN(forecasts[t] + target[t])) rows.push(t);
  if (rows.length < FEWEST_ROWS) return undefined;
  const [x, y] = [forecasts, target].map((values) => new Float64Array(rows.map((t) => values[t])));
  return foreseenLead(x, y, among) ?? (knowsOwnRow(x, y) ? 0 : undefined);
}
