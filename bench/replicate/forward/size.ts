import { LEVEL } from '../../../src/analysis/significance.ts';
import { type Cell, rateCell, shareOf } from '../table.ts';
import { crashes, type Design, doubling, equallyWrong, momentum } from './designs.ts';
import { countOf, everFinds, type Happens, plannedFinds, tTestEverFinds } from './runs.ts';
import {
  helpfulRevisions,
  oneShock,
  prepaidBySteps,
  prepaidCosts,
  quittingAhead,
  raisingStakes,
  shadedQuantile,
} from './tricks.ts';

const ROUNDS = 1000;
const [OPEN_ENDED_RUNS, PLANNED_RUNS] = [2000, 1000];

const crashing = crashes(0.08);

/** The percent of runs that ever reach 5%, by the open-ended verdict and by the t-test. */
const DESIGNS: [label: string, design: Design, percent: number, tTest: number, planned?: false][] = [
  ['Weight ±1 by the last return', momentum, 0.4, 32],
  ['Weight doubled after each loss', doubling, 0.1, 42],
  ['Rare crashes, reach 8%', crashing, 0.7, 71],
  ['Rare crashes, reach 2%', crashes(0.02), 14.3, 71, false],
  ['mse', equallyWrong({ measure: 'mse', reach: 8 }), 0.5, 34],
  ['mae', equallyWrong(), 2.3, 35],
  ['mae, 4 shocks', equallyWrong({ horizon: 4 }, 4), 1.2, 70],
  ['mae, 12 shocks', equallyWrong({ horizon: 12 }, 12), 0.6, 80],
  ['mae, 4 shocks, horizon 1', equallyWrong({}, 4), 39, 70, false],
];

function percentCell(
  label: string,
  { percent, of, effort }: { percent: number; of: number; effort: number },
  happens: Happens,
): Cell {
  const runs = Math.ceil(of * effort);
  return rateCell(
    label,
    { rate: percent / 100, runs: of },
    { rejections: countOf(label, runs, happens), runs },
  );
}

export function* openEndedCells(effort: number): Iterable<Cell> {
  const scale = { of: OPEN_ENDED_RUNS, effort };
  for (const [label, design, percent, tTest] of DESIGNS) {
    yield percentCell(label, { percent, ...scale }, (random) => everFinds(design, random, ROUNDS));
    yield percentCell(`${label}: t-test`, { percent: tTest, ...scale }, (random) =>
      tTestEverFinds(design, random, ROUNDS),
    );
  }
}

const CRASH_PERCENTS = new Map([
  [12, 24],
  [48, 48],
  [250, 4],
]);
const [LEAST_RATE, MOST_RATE] = [0.022, 0.064];

/** Only a range is given for the designs without crashes, so each is set beside the nearest rate in that range. */
export function* plannedCells(effort: number): Iterable<Cell> {
  const runs = Math.ceil(PLANNED_RUNS * effort);
  for (const [name, design, , , planned = true] of DESIGNS) {
    for (const [length, percent] of CRASH_PERCENTS) {
      if (!planned || length < 12 * design.study.horizon) continue;
      const label = `${name}, ${length} rounds`;
      const rejections = countOf(label, runs, (random, seed) =>
        plannedFinds([design, design, design], random, { length, seed }),
      );
      const nearest = Math.min(MOST_RATE, Math.max(LEAST_RATE, rejections / runs));
      const rate = design === crashing ? percent / 100 : nearest;
      yield rateCell(label, { rate, runs: PLANNED_RUNS }, { rejections, runs });
    }
  }
}

const ever =
  (design: Design, rounds: number): Happens =>
  (random) =>
    everFinds(design, random, rounds);
const once =
  (design: Design, length: number): Happens =>
  (random, seed) =>
    plannedFinds([design], random, { length, seed });

/** These figures came without their designs. Each has our first guess, and some a second that was fitted to the figure. */
const TRICKS: [label: string, percent: number, happens: Happens][] = [
  ['60 rounds meet one shock', 34, ever(oneShock(60), 60)],
  ['Helpful revisions of 0.1 deviations', 38, ever(helpfulRevisions(0.1), ROUNDS)],
  ['Helpful revisions of 0.2 deviations (fitted)', 38, ever(helpfulRevisions(0.2), ROUNDS)],
  ['Planned, 48 rounds: stakes doubled while behind', 22, once(raisingStakes, 48)],
  ['Planned, 96 rounds: stakes tripled until far ahead (fitted)', 22, once(quittingAhead, 96)],
  ['Planned, 12 rounds: a shaded 1% quantile', 89, once(shadedQuantile, 12)],
];
/** These have no earlier figure, so they stand beside the nominal 5%. */
const FURTHER_TRICKS: Record<string, Design> = {
  'Every 6 rounds meet one shock': oneShock(6),
  "The benchmark's trades, a round early": prepaidCosts,
  'The same by steps, at a cost of 0.5%': prepaidBySteps,
};

export function* trickCells(effort: number): Iterable<Cell> {
  for (const [label, percent, happens] of TRICKS)
    yield percentCell(label, { percent, of: PLANNED_RUNS, effort }, happens);
  const runs = Math.ceil(PLANNED_RUNS * effort);
  for (const [label, design] of Object.entries(FURTHER_TRICKS))
    yield {
      label,
      paper: LEVEL,
      ...shareOf(countOf(label, runs, ever(design, ROUNDS)), runs),
      tolerance: 0,
      mayBe: 'lower',
    };
}
