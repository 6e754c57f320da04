import type { Unit } from '../../api/verdict.ts';
import { wholeStudy } from '../../stats/snooping/holdout.ts';
import type { HeldColumns } from '../../stats/snooping/study/define.ts';
import { INPUT_TRAITS, type Input, type Study } from '../../stats/snooping/study/inputs.ts';
import { ln } from '../../stats/snooping/study/ln.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';
import { performanceOf } from '../../stats/snooping/study/performance.ts';
import { periodsPerYear } from '../../tables/dates/frequency.ts';
import { quantity } from '../../wording.ts';

/** The units of the search periods and, once they are open, of the held ones. */
export interface Units {
  search: Unit;
  held?: Unit;
}

interface Sample {
  study: Study;
  measure: Measure;
  /** Of the held periods too. */
  periods?: readonly string[];
  held?: HeldColumns;
  /** What was submitted, if the study holds performance that was worked out from it. */
  input?: Input;
}

export const PER_PERIOD: Unit = { name: 'per-period', scale: 1 };

/** A shorter stretch does not show how much of a year its nights, weekends and holidays take. */
const LEAST_YEARS = 8 / 52;

/** The periods in a year over a stretch, or over the whole if the stretch is too short to show that. */
export function frequencyOver(
  periods: readonly string[] | undefined,
  from: number,
  to?: number,
): number | undefined {
  return periodsPerYear(periods?.slice(from, to), LEAST_YEARS) ?? periodsPerYear(periods, LEAST_YEARS);
}

/** The benchmark's loss in each period, on a scale where a perfect forecast has 0. */
function benchmarkLosses(study: Study, measure: Measure): Float64Array {
  const h = new Float64Array(study.benchmark.length);
  performanceOf(study, measure)(study.benchmark, h);
  if (measure !== 'qlike') return h.map((value) => -value);
  // Patton's (2011) form differs from ours only by terms in the target, which every advantage cancels.
  return h.map((value, t) => {
    const y = study.target?.[t] ?? 0;
    return y > 0 ? Math.max(0, -value - ln(y) - 1) : Number.NaN;
  });
}

/** A share of less than this could overflow. */
const LEAST_LOSS = 1e-100;

/** A share of a loss means something only if no loss is below 0. */
function shareOf(losses: Float64Array): Unit {
  const mean = losses.reduce((sum, loss) => sum + loss, 0) / losses.length;
  return mean >= LEAST_LOSS && losses.every((loss) => loss >= 0)
    ? { name: 'percent-of-loss', scale: 100 / mean }
    : PER_PERIOD;
}

function yearly(input: Input, measure: Measure, perYear?: number): Unit {
  if (!perYear) return PER_PERIOD;
  if (measure === 'sharpe') return { name: 'per-year', scale: Math.sqrt(perYear) };
  // Returns that we work out are fractions. Those that a team works out may be percentages already.
  return INPUT_TRAITS[input].target
    ? { name: 'percent-per-year', scale: 100 * perYear }
    : { name: 'per-year', scale: perYear };
}

/** The units in which a reader would state an advantage. */
export function unitsOf({ study, measure, periods, held, input = study.input }: Sample): Units {
  const n = study.benchmark.length;
  const unitOver = (sample: Study, from: number, to?: number): Unit => {
    if (measure === 'direction') return { name: 'percentage-points', scale: 100 };
    if (!INPUT_TRAITS[input].earnsReturns)
      return shareOf(benchmarkLosses(sample, measure).subarray(from, to));
    return yearly(input, measure, frequencyOver(periods, from, to));
  };
  return { search: unitOver(study, 0, n), ...(held && { held: unitOver(wholeStudy(study, held), n) }) };
}

const UNIT_WORDS: Record<Unit['name'], { sign: string; words: string }> = {
  'per-period': { sign: '', words: 'a period' },
  'per-year': { sign: '', words: 'a year' },
  'percent-per-year': { sign: '%', words: 'a year' },
  'percent-of-loss': { sign: '%', words: "of the benchmark's loss" },
  'percentage-points': { sign: '', words: 'percentage points' },
};

/** For an axis or a column's head, such as "% a year". */
export function unitLabel({ name }: Unit): string {
  return `${UNIT_WORDS[name].sign} ${UNIT_WORDS[name].words}`.trim();
}

/** What follows a figure, such as "a year". */
export function unitWords({ name }: Unit): string {
  return UNIT_WORDS[name].words;
}

/** A figure that is in the unit already, where the unit is named nearby: "5.42%". */
export function briefly(figure: number, { name }: Unit): string {
  return quantity(figure) + UNIT_WORDS[name].sign;
}

/** The same in full: "5.42% a year". */
export function worded(figure: number, unit: Unit): string {
  return `${briefly(figure, unit)} ${unitWords(unit)}`;
}

/** An advantage a period, put into a unit that is named nearby. */
export function briefAmount(advantage: number, unit: Unit): string {
  return briefly(advantage * unit.scale, unit);
}

/** An advantage a period, put into the unit and worded. */
export function amount(advantage: number, unit: Unit): string {
  return worded(advantage * unit.scale, unit);
}
