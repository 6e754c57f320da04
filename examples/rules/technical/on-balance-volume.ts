import { CROSSOVER_GRID, type CrossoverGrid, crossoverSignals } from './moving-average.ts';
import type { Signal } from './signals.ts';

const GRID: CrossoverGrid = { ...CROSSOVER_GRID, windows: [1, 2, 5, 10, 25, 50, 100, 150, 250] };

/**
 * The moving-average rules, applied to a running total that adds a day's volume if the price rose and
 * subtracts it if the price fell. Windows, delays and holding periods count only days with volume, and after
 * a day without (NaN, or the zero that some publishers write instead) a rule is out of the market.
 */
export function* onBalanceVolumeSignals(
  close: Float64Array,
  volume: Float64Array,
  grid = GRID,
): Iterable<Signal> {
  const days = Int32Array.from(volume.keys()).filter(
    (day) => Number.isFinite(volume[day]) && volume[day] > 0,
  );
  if (days.length === 0) return;
  let total = 0;
  const balance = Float64Array.from(days, (day) => {
    if (day > 0) total += Math.sign(close[day] - close[day - 1]) * volume[day];
    return total;
  });
  for (const { atClose, ...label } of crossoverSignals('On-balance volume', balance, grid)) {
    yield { ...label, atClose: spreadOver(atClose, days, close.length) };
  }
}

function spreadOver(positions: Int8Array, days: Int32Array, length: number): Int8Array {
  const spread = new Int8Array(length);
  for (let index = 0; index < days.length; index++) spread[days[index]] = positions[index];
  return spread;
}
