import { changes, heldFor, ROUNDING, type Signal, untilReversed } from './signals.ts';

const MOVES_PERCENT = [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40];
const EXITS_PERCENT = [0.5, 1, 2, 3, 4, 5, 7.5, 10, 15, 20];
const DELAYS = [2, 3, 4, 5];
const HOLDS = [5, 10, 25, 50];

/**
 * Buys once the price has risen by the filter from a trough, and sells short once it has fallen as much from
 * a peak. With an exit, that smaller move against the position already takes it out of the market.
 */
export function* filterSignals(close: Float64Array): Iterable<Signal> {
  for (const move of MOVES_PERCENT) {
    const name = `Filter ${move}%`;
    const params = { family: 'Filter', move };
    const calls = filter(close, { move, exit: move });
    const turns = changes(calls);
    for (const exit of EXITS_PERCENT.filter((percent) => percent < move)) {
      yield {
        name: `${name}, exit ${exit}%`,
        params: { ...params, exit },
        atClose: filter(close, { move, exit }),
      };
    }
    for (const days of DELAYS)
      yield {
        name: `${name}, delay ${days} days`,
        params: { ...params, delay: days },
        atClose: untilReversed(calls, days),
      };
    for (const days of HOLDS)
      yield {
        name: `${name}, hold ${days} days`,
        params: { ...params, hold: days },
        atClose: heldFor(turns, days),
      };
    yield { name, params, atClose: calls };
  }
}

export function filter(close: Float64Array, percent: { move: number; exit: number }): Int8Array {
  const move = percent.move / 100 - ROUNDING;
  const exit = percent.exit / 100 - ROUNDING;
  const positions = new Int8Array(close.length);
  let position = 0;
  let peak = close[0];
  let trough = close[0];
  for (let t = 1; t < close.length; t++) {
    const price = close[t];
    if (price > peak) peak = price;
    if (price < trough) trough = price;
    // Giving up a long position starts the search for a trough afresh, and a short one that for a peak.
    if (position === 1 && price <= peak * (1 - exit)) {
      position = 0;
      trough = price;
    } else if (position === -1 && price >= trough * (1 + exit)) {
      position = 0;
      peak = price;
    }
    if (position === 0 && price >= trough * (1 + move)) {
      position = 1;
      peak = price;
    } else if (position === 0 && price <= peak * (1 - move)) {
      position = -1;
      trough = price;
    }
    positions[t] = position;
  }
  return positions;
}
