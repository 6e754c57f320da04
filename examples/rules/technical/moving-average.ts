import { rollingMean } from './rolling.ts';
import { bandLabel, beyond, changes, heldFor, type Signal, untilReversed } from './signals.ts';

const WINDOWS = [1, 2, 5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250];
const BANDS_PERCENT = [0.1, 0.5, 1, 2];
const DELAYS = [2, 4];
const HOLDS = [5, 10, 25];

/** Compares a fast and a slow average of the price. The one-day average is the price itself. */
export function movingAverageSignals(close: Float64Array): Iterable<Signal> {
  return crossoverSignals('Moving average', close, WINDOWS);
}

/**
 * For each pair of the ascending `windows`: long while the fast average is over the slow one, short while it
 * is under, and out while the two are level or within the band. A holding period starts at a crossing.
 */
export function* crossoverSignals(
  family: string,
  series: Float64Array,
  windows: readonly number[],
): Iterable<Signal> {
  const averages = windows.map((window) => ({ window, mean: rollingMean(series, window) }));
  for (const [index, slow] of averages.entries()) {
    const level = { upper: slow.mean, lower: slow.mean };
    for (const fast of averages.slice(0, index)) {
      const name = `${family} ${fast.window}/${slow.window}`;
      const calls = beyond(fast.mean, level, 0);
      // The slow average's first day shows on which side the fast one lies, not that it has crossed.
      const crossings = changes(untilReversed(calls), slow.window);
      yield { name, atClose: calls };
      for (const band of BANDS_PERCENT)
        yield { name: name + bandLabel(band), atClose: beyond(fast.mean, level, band) };
      for (const days of DELAYS)
        yield { name: `${name}, delay ${days} days`, atClose: untilReversed(calls, days) };
      for (const days of HOLDS)
        yield { name: `${name}, hold ${days} days`, atClose: heldFor(crossings, days) };
    }
  }
}
