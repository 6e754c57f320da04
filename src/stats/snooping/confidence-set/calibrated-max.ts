import type { Resamples } from '../../resampling/stationary.ts';
import { createSumKernel } from '../sums/sum-kernel.ts';
import type { Contender } from './contenders.ts';
import { deviationsFrom } from './deviations.ts';
import { entrantsOf, exactly, type Table } from './entrants.ts';
import { eliminateByMax } from './max.ts';
import { countReaching } from './reaching.ts';
import { type Reference, takeReference } from './reference.ts';
import { type Round, tieThreshold } from './rounds.ts';
import { survivorsAverage } from './survivors-average.ts';

/**
 * The max statistic, with each survivor's draws widened by c and divided by the deviation of its column less the
 * average, taken again in each resample and floored.
 *
 * Taking them all in every round would cost models²·B·n. So they are bounded from a reference, and only what the bounds
 * leave open is worked out. A new reference is taken once that work has cost as much as one does.
 */
export function eliminateByCalibratedMax(
  contenders: readonly Contender[],
  { resamples, c }: { resamples: Resamples; c: number },
): Iterable<Round> {
  const { n, B, blocks } = resamples;
  const kernel = createSumKernel(resamples);
  const averageColumn = survivorsAverage(contenders, ({ f }) => f);
  const passesPerStanding = 1 + (blocks.length / 40 + B) / n;
  let reference: Reference | undefined;
  let budget = 0;
  let record = 0;

  return eliminateByMax(contenders, (survivors, d) => {
    const average = { f: averageColumn(survivors), d };
    const play = (from: Reference, affordPass: () => boolean) => {
      const [drift] = deviationsFrom(from.average.f, [average.f], kernel);
      return playRound({ survivors, average, reference: from, drift, resamples, c, record, affordPass });
    };
    let round = reference && play(reference, () => budget-- > 0);
    while (!round) {
      reference = takeReference(survivors, average, kernel);
      budget = survivors.length * passesPerStanding;
      round = play(reference, () => true);
    }
    record = Math.max(record, round.exceedances);
    return round;
  });
}

/** Undefined if the budget runs out. */
function playRound(table: Table): Round | undefined {
  const entrants = entrantsOf(table);
  const atLeast = entrants.reduce((most, { low }) => Math.max(most, low), 0);
  let statistic = 0;
  for (const entrant of entrants) {
    if (entrant.high < tieThreshold(atLeast)) continue;
    if (!table.affordPass()) return undefined;
    statistic = Math.max(statistic, exactly(entrant, table).t);
  }
  // Those that are left differ by rounding alone.
  if (statistic === 0) return { leavers: [...table.survivors], exceedances: table.resamples.B };

  const threshold = tieThreshold(statistic);
  const leavers = entrants
    .filter(({ exact }) => exact && exact.t >= threshold)
    .map(({ survivor }) => survivor);
  const exceedances = threshold === Infinity ? 0 : countReaching(threshold / table.c, entrants, table);
  return exceedances === undefined ? undefined : { leavers, exceedances };
}
