import type { Unit } from '../../../../api/verdict.ts';
import { wholeStudy } from '../../../../stats/snooping/holdout.ts';
import type { Study } from '../../../../stats/snooping/study/inputs.ts';
import { ln } from '../../../../stats/snooping/study/ln.ts';
import { performanceOf } from '../../../../stats/snooping/study/performance.ts';
import { periodsPerYear } from '../../../../tables/dates/frequency.ts';
import type { unitsOf } from '../../units.ts';

const PER_PERIOD: Unit = { name: 'per-period', scale: 1 };

export const releasedUnits: typeof unitsOf = ({ study, measure, periods, held, input }) => {
  function shareOfLoss(sample: Study, from: number, to?: number): Unit {
    const h = new Float64Array(sample.benchmark.length);
    performanceOf(sample, measure)(sample.benchmark, h);
    const losses = h.subarray(from, to).map((value, t) => {
      if (measure !== 'qlike') return -value;
      const y = sample.target?.[from + t] ?? 0;
      return y > 0 ? Math.max(0, -value - ln(y) - 1) : Number.NaN;
    });
    const mean = losses.reduce((sum, loss) => sum + loss, 0) / losses.length;
    const isShare = mean >= 1e-100 && losses.every((loss) => loss >= 0);
    return isShare ? { name: 'percent-of-loss', scale: 100 / mean } : PER_PERIOD;
  }
  function unitOver(sample: Study, from: number, to?: number): Unit {
    if (measure === 'direction') return { name: 'percentage-points', scale: 100 };
    if (input === 'loss' || input === 'forecast') return shareOfLoss(sample, from, to);
    const perYear = periodsPerYear(periods?.slice(from, to), 8 / 52) ?? periodsPerYear(periods, 8 / 52);
    if (!perYear) return PER_PERIOD;
    if (measure === 'sharpe') return { name: 'per-year', scale: Math.sqrt(perYear) };
    return input === 'performance'
      ? { name: 'per-year', scale: perYear }
      : { name: 'percent-per-year', scale: 100 * perYear };
  }
  const n = study.benchmark.length;
  return { search: unitOver(study, 0, n), held: held && unitOver(wholeStudy(study, held), n) };
};
