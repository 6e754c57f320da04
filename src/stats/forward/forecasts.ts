import type { Stake } from './stake.ts';
import { type Cells, cellCount, type ForwardMeasure, type ForwardStudy } from './study.ts';

// A round of forecasts. For a cell with forecast x, benchmark x₀, outcome y and scale s, g = (x − x₀)/s and
// e = (y − x₀)/s. The order of each floating-point operation in this file is part of the stored format.

/** With |g| below this share of |e|, L(e) − L(e − g) is rounding error, whose sign an entrant could choose. */
const LEAST_GAP = 1e-9;

interface Loss {
  of(e: number, tau: number): number;
  /** The most that the cell can lose against the benchmark. */
  allowance(g: number, tau: number, reach: number, x0: number): number;
}

const square = (e: number): number => e * e;
const brierShortfall = (g: number, e: number): number => -(square(e) - square(e - g));

const LOSSES: Record<Exclude<ForwardMeasure, 'mean'>, Loss> = {
  mse: { of: square, allowance: (g, _tau, reach) => 2 * Math.abs(g) * reach + g * g },
  mae: { of: (e) => Math.abs(e), allowance: (g) => Math.abs(g) },
  pinball: {
    of: (e, tau) => (tau - (e < 0 ? 1 : 0)) * e,
    allowance: (g, tau) => (g > 0 ? (1 - tau) * g : tau * Math.abs(g)),
  },
  brier: {
    of: square,
    allowance: (g, _tau, _reach, x0) => Math.max(brierShortfall(g, 0 - x0), brierShortfall(g, 1 - x0)),
  },
};

/** What all entrants' forecasts are compared with in one round. */
export interface ForecastRound {
  benchmark: Cells;
  outcome: Float64Array;
}

/** Also adds each series' allowance to `bySeries`. */
export function forecastStake(
  study: ForwardStudy,
  { benchmark, outcome }: ForecastRound,
  forecast: Cells,
  bySeries: Float64Array,
): Stake {
  if (study.measure === 'mean') throw new Error('Forecasts are not measured by their mean.');
  const loss = LOSSES[study.measure];
  const { quantiles = [0], scale, reach = 0 } = study;
  let advantage = 0;
  let payoff = 0;
  let allowance = 0;
  for (let series = 0, cell = 0; series < outcome.length; series++) {
    const s = scale ? scale[series] : 1;
    for (let k = 0; k < quantiles.length; k++, cell++) {
      const tau = quantiles[k];
      const x0 = benchmark[cell];
      const g = (forecast[cell] - x0) / s;
      if (Number.isNaN(g)) continue;
      const e = (outcome[series] - x0) / s;
      const b = loss.allowance(g, tau, reach, x0);
      allowance += b;
      bySeries[series] += b;
      if (Number.isNaN(e) || Math.abs(g) < LEAST_GAP * Math.abs(e)) {
        // The bet counts the worst case, so that leaving out a bad result never helps.
        payoff -= b;
      } else {
        const d = loss.of(e, tau) - loss.of(e - g, tau);
        advantage += d;
        payoff += d;
      }
    }
  }
  const cells = cellCount(study);
  return { advantage: advantage / cells, payoff: payoff / cells, allowance: allowance / cells };
}

/** The largest |e|, which `reach` is meant to bound. Only `mse` has a reach, and it has one cell for each series. */
export function forecastMove({ reach, scale }: ForwardStudy, { benchmark, outcome }: ForecastRound): number {
  let largest = 0;
  if (reach === undefined) return largest;
  for (let series = 0; series < outcome.length; series++) {
    const move = Math.abs((outcome[series] - benchmark[series]) / (scale ? scale[series] : 1));
    if (move > largest) largest = move;
  }
  return largest;
}
