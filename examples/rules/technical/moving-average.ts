import { rollingMean } from './rolling.ts';
import { bandLabel, beyond, changes, heldFor, type Signal, untilReversed } from './signals.ts';

export type CrossoverGrid = Record<'windows' | 'bandsPercent' | 'delays' | 'holds', readonly number[]>;

export const CROSSOVER_GRID: CrossoverGrid = {
  windows: [1, 2, 5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250],
  bandsPercent: [0.1, 0.5, 1, 2],
  delays: [2, 4],
  holds: [5, 10, 25],
};

/** Compares a fast and a slow average of the price. The one-day average is the price itself. */
export function movingAverageSignals(close: Float64Array): Iterable<Signal> {
  return crossoverSignals('Moving average', close, CROSSOVER_GRID);
}

/**
 * For each pair of the ascending `windows`: long while the fast average is over the slow one, short while it
 * is under, and out while the two are level or within the band. A holding period starts at a crossing.
 */
export function* crossoverSignals(
  family: string,
  series: Float64Array,
  { windows, bandsPercent, delays, holds }: CrossoverGrid,
): Iterable<Signal> {
  const averages = windows.map((window) => ({ window, mean: rollingMean(series, window) }));
  for (const [index, slow] of averages.entries()) {
    const level = { upper: slow.mean, lower: slow.mean };
    for (const fast of averages.slice(0, index)) {
      const name = `${family} ${fast.window}/${slow.window}`;
      const calls = beyond(fast.mean, level, 0);
      // The slow average's first day shows on which side the fast one lies, not that it has crossed.
      const crossings = changes(untilReversed(calls), slow.window);
      const params = { family, fast: fast.window, slow: slow.window };
      yield { name, params, atClose: calls };
      for (const band of bandsPercent)
        yield {
          name: name + bandLabel(band),
          params: { ...params, band },
          atClose: beyond(fast.mean, level, band),
        };
      for (const days of delays)
        yield {
          name: `${name}, delay ${days} days`,
          params: { ...params, delay: days },
          atClose: untilReversed(calls, days),
        };
      for (const days of holds)
        yield {
          name: `${name}, hold ${days} days`,
          params: { ...params, hold: days },
          atClose: heldFor(crossings, days),
        };
    }
  }
}
