import { ndtri } from '#cephes';
import { LEVEL } from '../../../src/analysis/significance.ts';
import { Random } from '../../../src/stats/random.ts';
import { longRunVariance, mean } from '../../../src/stats/regression/long-run-variance.ts';
import type { Cell } from '../table.ts';
import { type Design, forecasting, roundOf, skilledForecaster, skilledTrader } from './designs.ts';
import { courseOf, medianRounds, roundsUntilFinding, withSeats } from './runs.ts';

const RUNS = 1000;
const MOMENT_ROUNDS = 1_000_000;
const SEATS: readonly number[] = [1, 3, 10];

/** The median rounds until 5% for each number of `SEATS`, and the rounds that one look at three entrants needs. */
const SKILLS: { label: string; design: Design; medians: number[]; oneLook: number }[] = [
  {
    label: 'Daily, Sharpe ratio 1',
    design: skilledTrader(1, 252),
    medians: [2030, 2730, 3520],
    oneLook: 1390,
  },
  { label: 'Daily, Sharpe ratio 2', design: skilledTrader(2, 252), medians: [600, 750, 920], oneLook: 305 },
  // The monthly figures came without their deviation. The first is the daily one scaled up, and the second was fitted.
  {
    label: 'Monthly, 2, σ = 4.6%',
    design: skilledTrader(2, 12, 0.046),
    medians: [95, 119, 145],
    oneLook: 14,
  },
  {
    label: 'Monthly, 2, σ = 3% (fitted)',
    design: skilledTrader(2, 12, 0.03),
    medians: [95, 119, 145],
    oneLook: 14,
  },
  { label: 'mae 30% lower', design: skilledForecaster(0.3), medians: [43, 59, 76], oneLook: 24 },
  {
    label: 'mae 10% lower, 20 series',
    design: skilledForecaster(0.1, 20),
    medians: [29, 36, 43],
    oneLook: 5,
  },
];

/** Three standard errors of the difference of two such simulations, and a round for rounding. */
function roundsCell(label: string, paper: number, ours: number, error: number): Cell {
  return { label, paper, ours, error, tolerance: 3 * Math.SQRT2 * error + 1 };
}

function medianCell(label: string, design: Design, paper: number, runs: number): Cell {
  const { median, error } = medianRounds(label, design, { runs, most: 2 * paper });
  return roundsCell(label, paper, median, error);
}

function oneLookCell(label: string, design: Design, paper: number, rounds: number): Cell {
  const course = courseOf(design, new Random(`forward ${label}`), rounds);
  const advantages = Float64Array.from(course, ({ advantage }) => advantage);
  const ratio = mean(advantages) / Math.sqrt(longRunVariance(advantages, 0));
  const ours = (ndtri(LEVEL / 3) / ratio) ** 2;
  return roundsCell(label, paper, Math.ceil(ours), (2 * ours) / (ratio * Math.sqrt(rounds)));
}

/** Wins its whole allowance in every round. */
const perfect: Design = { study: forecasting({ horizon: 4 }), start: () => () => roundOf(1, 1) };

export function* powerCells(effort: number): Iterable<Cell> {
  const runs = Math.max(25, Math.ceil(RUNS * effort));
  for (const { label, design, medians, oneLook } of SKILLS) {
    for (const [k, seats] of SEATS.entries())
      yield medianCell(`${label}, seats ${seats}`, withSeats(design, seats), medians[k], runs);
    yield oneLookCell(`${label}, one look`, design, oneLook, Math.ceil(MOMENT_ROUNDS * effort));
  }
  for (const [seats, paper] of [
    [1, 48],
    [30, 82],
  ]) {
    const ours = roundsUntilFinding(withSeats(perfect, seats), new Random(0), 2 * paper);
    yield { label: `Perfect at horizon 4, seats ${seats}`, paper, ours, error: 0, tolerance: 0 };
  }
}
