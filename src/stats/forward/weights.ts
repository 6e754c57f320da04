import { ln } from '../snooping/study/ln.ts';
import type { Stake } from './stake.ts';
import type { Cells, ForwardStudy, Outcome } from './study.ts';

// A round of portfolio weights. The order of each floating-point operation in this file is part of the stored format.

/** No portfolio is left with less than this share of its wealth, so that logarithms stay finite. */
const LEAST_WEALTH = 1e-6;
/** With less than this at risk, the difference of two log returns is rounding error. */
const LEAST_RISK = 1e-9;

/** What a portfolio did in one round. */
export interface Portfolio {
  weights: Cells;
  /** Σ|w − w⁻| */
  turnover: number;
  /** Σ|w| */
  gross: number;
  /** r, after costs. */
  netReturn: number;
}

/** G = ln(1 + r) */
const growthOf = (r: number): number => ln(Math.max(1 + r, LEAST_WEALTH));

export function portfolioOf(
  { cost = 0 }: ForwardStudy,
  { weights, before }: { weights: Cells; before: Cells },
  { values, riskFree }: Outcome,
): Portfolio {
  let turnover = 0;
  let gross = 0;
  let excess = 0;
  for (let asset = 0; asset < weights.length; asset++) {
    turnover += Math.abs(weights[asset] - before[asset]);
    gross += Math.abs(weights[asset]);
    excess += weights[asset] * (values[asset] - riskFree);
  }
  return { weights, turnover, gross, netReturn: excess + riskFree - cost * turnover };
}

/** How much more an entrant has traded than the benchmark, since it was last furthest ahead on costs. */
export function extraTurnover(before: number, entrant: Portfolio, benchmark: Portfolio): number {
  return Math.max(0, before + (entrant.turnover - benchmark.turnover));
}

/** `wonBack` is by how much its extra turnover fell. Also adds to `bySeries` how far each asset's weight lies from the benchmark's. */
export function weightStake(
  { cost = 0, reach = 0 }: ForwardStudy,
  { entrant, benchmark, wonBack }: { entrant: Portfolio; benchmark: Portfolio; wonBack: number },
  bySeries: Float64Array,
): Stake {
  let distance = 0;
  for (let asset = 0; asset < bySeries.length; asset++) {
    const gap = Math.abs(entrant.weights[asset] - benchmark.weights[asset]);
    distance += gap;
    bySeries[asset] += gap;
  }
  const advantageLess = (costs: number) =>
    growthOf(entrant.netReturn - costs) - growthOf(benchmark.netReturn);
  const advantage = advantageLess(0);
  // a is the most by which the entrant's return can fall short, and K the least that the benchmark can be left with.
  const a = reach * distance + cost * Math.max(0, entrant.turnover - benchmark.turnover);
  if (a < LEAST_RISK) return { advantage, payoff: 0, allowance: 0 };
  const K = Math.max(1 - reach * benchmark.gross - cost * benchmark.turnover, LEAST_WEALTH);
  // A saving in a round with next to nothing at stake would multiply a bet many times over. So the bet counts no more
  // saved turnover than going to w and back would take.
  const uncounted = cost * Math.max(0, benchmark.turnover - entrant.turnover - 2 * distance);
  const costs = cost * Math.min(wonBack, 2 * distance);
  return {
    advantage,
    payoff: uncounted > 0 ? advantageLess(uncounted) : advantage,
    allowance: -ln(Math.max(1 - a / K, LEAST_WEALTH)),
    moved:
      costs === 0
        ? undefined
        : { costs, payoffWith: (counted) => advantageLess(uncounted + (costs - counted)) },
  };
}

/** The size of the excess return of the portfolio w − w₀, for a unit of its gross weight, which `reach` is meant to bound. */
export function weightMove(w: Cells, w0: Cells | undefined, { values, riskFree }: Outcome): number {
  let gross = 0;
  let excess = 0;
  for (let asset = 0; asset < w.length; asset++) {
    const weight = w0 ? w[asset] - w0[asset] : w[asset];
    gross += Math.abs(weight);
    excess += weight * (values[asset] - riskFree);
  }
  return gross > 0 ? Math.abs(excess) / gross : 0;
}
