import { isSignificant } from '../../../src/analysis/significance.ts';
import { plannedPValues } from '../../../src/stats/forward/planned.ts';
import { Scoreboard } from '../../../src/stats/forward/scoreboard.ts';
import { jointResult, openEndedStanding } from '../../../src/stats/forward/standings.ts';
import { Random } from '../../../src/stats/random.ts';
import type { Design } from './designs.ts';

const NORMAL_95 = 1.6448536269514722;
const FIRST_T_TEST = 20;

export type Happens = (random: Random, run: number) => boolean;

/** In how many of so many seeded runs something happens. */
export function countOf(seed: string, runs: number, happens: Happens): number {
  const random = new Random(`forward ${seed}`);
  let count = 0;
  for (let run = 0; run < runs; run++) if (happens(random, run)) count++;
  return count;
}

/** The entrant's d and E after each round. */
export function* courseOf(
  { study, start }: Design,
  random: Random,
  rounds: number,
): Generator<{ advantage: number; evidence: number }> {
  const [board, next] = [new Scoreboard(study), start(random)];
  for (let t = 0; t < rounds; t++) {
    const { advantage, evidence } = board.score(next(t));
    yield { advantage: advantage[0], evidence: evidence[0] };
  }
}

/** Whether the joint p-value is at most 5%, with the other seats empty. */
function isFinding({ study }: Design, evidence: number): boolean {
  return isSignificant(jointResult(study, [openEndedStanding(study, 0, evidence)], 1).pValue);
}

/** How many rounds pass until the open-ended verdict is significant, or Infinity if it is not within `most`. */
export function roundsUntilFinding(design: Design, random: Random, most: number): number {
  let rounds = 0;
  for (const { evidence } of courseOf(design, random, most)) {
    rounds++;
    if (isFinding(design, evidence)) return rounds;
  }
  return Infinity;
}

export function everFinds(design: Design, random: Random, rounds: number): boolean {
  return roundsUntilFinding(design, random, rounds) <= rounds;
}

/** The median of `roundsUntilFinding` in so many seeded runs, at least 25, with its standard error. */
export function medianRounds(
  seed: string,
  design: Design,
  { runs, most }: { runs: number; most: number },
): { median: number; error: number } {
  const random = new Random(`forward ${seed}`);
  const times = Float64Array.from({ length: runs }, () => roundsUntilFinding(design, random, most)).sort();
  // The median's rank has a standard deviation of √runs / 2, so the two ends lie four standard errors apart.
  const at = (offset: number) => times[Math.round((runs - 1) / 2 + offset)];
  return { median: at(0), error: (at(Math.sqrt(runs)) - at(-Math.sqrt(runs))) / 4 };
}

/** Whether a one-sided t-test, read after each round from the 20th, is ever significant. */
export function tTestEverFinds(design: Design, random: Random, rounds: number): boolean {
  let [n, sum, squares] = [0, 0, 0];
  for (const { advantage } of courseOf(design, random, rounds)) {
    n++;
    sum += advantage;
    squares += advantage * advantage;
    if (n >= FIRST_T_TEST && sum > NORMAL_95 * Math.sqrt((n * squares - sum * sum) / (n - 1))) return true;
  }
  return false;
}

/** Whether the planned verdict is significant, where each design gives one entrant, independent of the others. */
export function plannedFinds(
  entrants: readonly Design[],
  random: Random,
  { length, seed }: { length: number; seed: number },
): boolean {
  // These designs have no gaps, so d′ is d.
  const payoffs = entrants.map((design) =>
    Float64Array.from(courseOf(design, random, length), ({ advantage }) => advantage),
  );
  return plannedPValues({ ...entrants[0].study, length, B: 199, rng: 'seedrandom', seed }, payoffs).some(
    isSignificant,
  );
}

export function withSeats(design: Design, seats: number): Design {
  return { ...design, study: { ...design.study, seats } };
}
