import { priorRange } from './rolling.ts';
import { bandLabel, beyond, heldFor, type Signal, untilReversed } from './signals.ts';

const WINDOWS = [5, 10, 15, 20, 25, 50, 100, 150, 200, 250];
const BANDS_PERCENT = [0, 0.1, 0.5, 1, 2, 3];
const DELAYS = [2, 3, 4];
const HOLDS = [5, 10, 25, 50];

/** Buys on a close over the highest of the previous days, and sells short on one under the lowest. */
export function* supportAndResistanceSignals(close: Float64Array): Iterable<Signal> {
  for (const window of WINDOWS) {
    const range = priorRange(close, window);
    for (const band of BANDS_PERCENT) {
      const name = `Support and resistance ${window} days${bandLabel(band)}`;
      const breaks = beyond(close, range, band);
      const params = { family: 'Support and resistance', window, band };
      yield { name, params, atClose: untilReversed(breaks) };
      for (const days of HOLDS)
        yield {
          name: `${name}, hold ${days} days`,
          params: { ...params, hold: days },
          atClose: heldFor(breaks, days),
        };
      // A band and a delay both guard against a false break, so a rule has one or the other.
      if (band > 0) continue;
      for (const days of DELAYS)
        yield {
          name: `${name}, delay ${days} days`,
          params: { ...params, delay: days },
          atClose: untilReversed(breaks, days),
        };
    }
  }
}
