import { priorRange } from './rolling.ts';
import { bandLabel, beyond, heldFor, ROUNDING, type Signal } from './signals.ts';

/** Prices wander further in a longer window, so its channels are wider: narrow ones would never form. */
const CHANNELS = [
  { windows: [5, 10, 15], widthsPercent: [1, 2, 3, 5, 7.5, 10] },
  { windows: [20, 25, 50], widthsPercent: [3, 4, 5, 7.5, 10, 15] },
  { windows: [100, 200], widthsPercent: [7.5, 10, 12.5, 15, 20, 25] },
];
const BANDS_PERCENT = [0, 0.1, 0.5];
const HOLDS = [5, 10, 25, 50];

/**
 * A channel has formed when the highest of the previous closes is within its width of the lowest. A close
 * outside it is followed for a holding period.
 */
export function* channelBreakOutSignals(close: Float64Array): Iterable<Signal> {
  for (const { windows, widthsPercent } of CHANNELS) {
    for (const window of windows) {
      const range = priorRange(close, window);
      for (const width of widthsPercent) {
        yield* breakOuts({ window, width }, close, narrowerThan(range, width));
      }
    }
  }
}

type Range = ReturnType<typeof priorRange>;

function* breakOuts(
  { window, width }: Record<'window' | 'width', number>,
  close: Float64Array,
  channel: Range,
): Iterable<Signal> {
  const family = 'Channel break-out';
  const name = `${family} ${window} days, width ${width}%`;
  for (const band of BANDS_PERCENT) {
    const breaks = beyond(close, channel, band);
    for (const days of HOLDS)
      yield {
        name: `${name}${bandLabel(band)}, hold ${days} days`,
        params: { family, window, width, band, hold: days },
        atClose: heldFor(breaks, days),
      };
  }
}

/** The range on the days when it is a channel, and NaN on the others. */
export function narrowerThan({ upper, lower }: Range, widthPercent: number): Range {
  const widest = 1 + widthPercent / 100 + ROUNDING;
  const channel = { upper: upper.slice(), lower: lower.slice() };
  for (let t = 0; t < upper.length; t++) {
    if (upper[t] <= lower[t] * widest) continue;
    channel.upper[t] = Number.NaN;
    channel.lower[t] = Number.NaN;
  }
  return channel;
}
