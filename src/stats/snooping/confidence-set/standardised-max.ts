import { type Contender, studentizeBeyondRounding } from './contenders.ts';
import { sampleDeviation } from './deviations.ts';
import { eliminateByMax, keepBelow, shortfallsOf } from './max.ts';
import { type Round, tieThreshold } from './rounds.ts';
import { survivorsAverage } from './survivors-average.ts';

/**
 * The max statistic by Sharpe ratio, with each survivor's draws widened by c and divided by the sample's deviation of
 * its column less the average. A resample's Sharpe ratio is already divided by that resample's deviation, so to take
 * the divisor again in each resample would count the skewness twice.
 */
export function eliminateByStandardisedMax(
  contenders: readonly Contender[],
  { c }: { c: number },
): Iterable<Round> {
  const n = contenders[0].f.length;
  const averageColumn = survivorsAverage(contenders, ({ f }) => f);
  return eliminateByMax(contenders, (survivors, averageDraws) => {
    const average = averageColumn(survivors);
    const roundingOfAverage = survivors.reduce((sum, { rounding }) => sum + rounding, 0) / survivors.length;
    const ratios = shortfallsOf(survivors).map((shortfall, k) =>
      studentizeBeyondRounding(shortfall, {
        deviation: sampleDeviation(survivors[k].f, average),
        rounding: survivors[k].rounding + roundingOfAverage,
        n,
      }),
    );
    const threshold = tieThreshold(ratios.reduce((most, { t }) => Math.max(most, t), 0));
    // Those that are left differ by rounding alone.
    if (threshold === 0) return { leavers: [...survivors], exceedances: averageDraws.length };

    let open: Int32Array = new Int32Array(averageDraws.length).map((_, i) => i);
    for (const [k, { d }] of survivors.entries()) {
      const { error } = ratios[k];
      if (error > 0) open = keepBelow((threshold / c) * error, open, { averageDraws, d });
    }
    return {
      leavers: survivors.filter((_, k) => ratios[k].t >= threshold),
      exceedances: averageDraws.length - open.length,
    };
  });
}
