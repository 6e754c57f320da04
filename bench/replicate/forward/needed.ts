import { roundsNeeded } from '../../../src/analysis/forward/rounds-needed.ts';
import { type Cell, shareOf } from '../table.ts';
import {
  type Design,
  equallyWrong,
  farForecaster,
  oddsMaker,
  skilledForecaster,
  skilledTrader,
} from './designs.ts';
import { countOf, medianRounds, plannedFinds, withSeats } from './runs.ts';

const RUNS = 1000;
const SEATS = 3;
/** An estimate serves to plan, so it may be this share away from the median, besides the simulation's error. */
const ROUGHNESS = 0.25;

/** Each design has the skill that one of the estimates names. */
const SKILLS: [label: string, design: Design, advantage: string][] = [
  ['Daily', skilledTrader(2, 252), '2 on daily'],
  ['Monthly', skilledTrader(2, 12, 0.046), '2 on monthly'],
  ['mae', skilledForecaster(0.3), '30%'],
  ['mae, 20 series', skilledForecaster(0.1, 20), '10%'],
  ['mae, horizon 4', farForecaster(0.3, 4), '30%'],
  ['brier', oddsMaker(Math.sqrt(0.1 / 4)), '10%'],
];

/** The open-ended estimate stands beside the median, and the planned one must give at least the even chance that it promises. */
export function* neededCells(effort: number): Iterable<Cell> {
  const runs = Math.max(25, Math.ceil(RUNS * effort));
  for (const [name, skilled, words] of SKILLS) {
    const design = withSeats(skilled, SEATS);
    const { openEnded, planned: length } =
      roundsNeeded(design.study).estimates.find(({ advantage }) => advantage.includes(words)) ?? {};
    if (!openEnded || !length) throw new Error(`There is no estimate for ${name}.`);
    const { median, error } = medianRounds(name, design, { runs, most: 3 * openEnded });
    yield {
      label: `${name}: open-ended rounds`,
      paper: openEnded,
      ours: median,
      error,
      tolerance: ROUGHNESS * openEnded + 3 * error,
    };
    const { horizon } = design.study;
    const entrants = [design, ...Array(SEATS - 1).fill(equallyWrong({ horizon }, horizon))];
    const found = countOf(name, runs, (random, seed) => plannedFinds(entrants, random, { length, seed }));
    yield {
      label: `${name}: chance in ${length} planned rounds`,
      paper: 0.5,
      ...shareOf(found, runs),
      tolerance: 1.5 / Math.sqrt(runs),
      mayBe: 'higher',
    };
  }
}
