import type { Rule } from '../prices.ts';

/** `atClose[t]` is the position a rule wants once day t has closed. It may use day t and nothing later. */
export interface Signal extends Omit<Rule, 'values'> {
  atClose: Int8Array;
}

/** The only place where a signal becomes a position: what is decided at a close is held the day after. */
export function* heldNextDay(signals: Iterable<Signal>, first: number): Iterable<Rule> {
  for (const { atClose, ...label } of signals) yield { ...label, values: atClose.slice(first - 1, -1) };
}

/** A level computed a hair away from a price, by rounding alone, still counts as equal to it. */
export const ROUNDING = 1e-10;

/** 1 where `series` is over `upper` by more than the band, -1 where it is so far under `lower`, else 0. */
export function beyond(
  series: Float64Array,
  { upper, lower }: { upper: Float64Array; lower: Float64Array },
  bandPercent: number,
): Int8Array {
  const band = bandPercent / 100 + ROUNDING;
  const calls = new Int8Array(series.length);
  // A level is NaN until it has enough history, and then neither comparison holds.
  for (let t = 0; t < calls.length; t++) {
    if (series[t] - upper[t] > band * Math.abs(upper[t])) calls[t] = 1;
    else if (lower[t] - series[t] > band * Math.abs(lower[t])) calls[t] = -1;
  }
  return calls;
}

/** Follows a call once it has stood for `days` closes in a row, and until the opposite call has too. */
export function untilReversed(calls: Int8Array, days = 1): Int8Array {
  const positions = new Int8Array(calls.length);
  let position = 0;
  let standing = 0;
  for (let t = 0; t < calls.length; t++) {
    standing = t > 0 && calls[t] === calls[t - 1] ? standing + 1 : 1;
    if (calls[t] !== 0 && standing >= days) position = calls[t];
    positions[t] = position;
  }
  return positions;
}

/** Follows a call for `days` days, deaf to others meanwhile, and then leaves the market until the next. */
export function heldFor(calls: Int8Array, days: number): Int8Array {
  const positions = new Int8Array(calls.length);
  for (let t = 0; t < calls.length; t++) {
    if (calls[t] === 0) continue;
    positions.fill(calls[t], t, t + days);
    t += days - 1;
  }
  return positions;
}

/** Keeps only the calls that differ from the day before's, from day `from` on. */
export function changes(calls: Int8Array, from = 1): Int8Array {
  const changed = new Int8Array(calls.length);
  for (let t = from; t < calls.length; t++) if (calls[t] !== calls[t - 1]) changed[t] = calls[t];
  return changed;
}

/** Completes a rule's name. */
export function bandLabel(bandPercent: number): string {
  return bandPercent === 0 ? '' : `, band ${bandPercent}%`;
}
