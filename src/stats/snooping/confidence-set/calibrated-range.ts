import { type Contender, studentizeBeyondRounding } from './contenders.ts';
import { distancesBetween } from './distances.ts';
import { eliminateByRange, pairIndex } from './range.ts';
import { type Round, tieThreshold } from './rounds.ts';

/** The range statistic, with each pair's draws widened by c and divided by the deviation of their columns' difference. */
export function eliminateByCalibratedRange(contenders: readonly Contender[], { c }: { c: number }): Round[] {
  const n = contenders[0].f.length;
  const squaredDistance = distancesBetween(
    contenders.map(({ f }) => f),
    'squaredDistances',
  );
  const largestGap = distancesBetween(
    contenders.map(({ d }) => d),
    'largestGaps',
  );
  const errors = new Float64Array((contenders.length * (contenders.length - 1)) / 2);
  return eliminateByRange(contenders, {
    compare(index, rival) {
      const { t, error } = studentizeBeyondRounding(contenders[rival].v - contenders[index].v, {
        deviation: Math.sqrt(squaredDistance(index, rival) / n),
        rounding: contenders[rival].rounding + contenders[index].rounding,
        n,
      });
      errors[pairIndex(index, rival)] = error;
      return { t, error, peak: largestGap(index, rival) };
    },
    error: (a, b) => errors[pairIndex(a, b)],
    leastTie: tieThreshold,
    widening: c,
  });
}
