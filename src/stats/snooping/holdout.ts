import type { Resamples } from '../resampling/stationary.ts';
import { studentizedBounds } from './bounds.ts';
import { createScorer } from './scoring/scorer.ts';
import type { Scores } from './scoring/scores.ts';
import { stepM } from './step-down.ts';
import { HELD_COLUMNS, type HeldColumns, spaThresholdFor } from './study/define.ts';
import type { Series, Study } from './study/inputs.ts';
import { INPUT_TRAITS } from './study/inputs.ts';
import { ln } from './study/ln.ts';
import { type Measure, measureOfPerformance } from './study/measures.ts';
import { performanceOf } from './study/performance.ts';
import { grossReturn } from './study/trading.ts';

// The Reality Check allows for trying many models, but not for choosing the next from the scores of the last.
// Periods that the search never saw allow for both.

/** Ruin in a held period could not be refused without telling of the target, so it leaves this much. */
export const LEAST_GROSS_RETURN = 1e-6;
/** A portfolio's floored log return has had the risk-free rate taken off, for which this leaves room. */
const RUINED_PORTFOLIO = ln(2 * LEAST_GROSS_RETURN);

export interface Holdout {
  /** The search periods' study, which the held periods follow. */
  study: Study;
  held: HeldColumns;
  /** Of the held periods alone, as is the factor c. */
  resamples: Resamples;
  calibrationFactor?: number;
}

export function joinSeries<Part extends Series>(search: Part, held: Series): Part {
  const whole = new (search.constructor as new (length: number) => Part)(search.length + held.length);
  whole.set(search);
  whole.set(held, search.length);
  return whole;
}

/** A study over its search and held periods together. */
export function wholeStudy(study: Study, held: HeldColumns): Study {
  const columns = HELD_COLUMNS.map((name) => [
    name,
    study[name] && held[name] && joinSeries(study[name], held[name]),
  ]);
  return { ...study, ...Object.fromEntries(columns), leastGrossReturn: LEAST_GROSS_RETURN };
}

/**
 * The scores over the held periods of one or more whole series. Performance is taken over the whole and then cut,
 * since the cost of the first held trade depends on the last position before it.
 */
export function scoreHeld(
  { study, held, resamples, calibrationFactor }: Holdout,
  measure: Measure,
  models: readonly Series[],
): Scores {
  const whole = wholeStudy(study, held);
  const performance = performanceOf(whole, measure);
  const h = new Float64Array(whole.benchmark.length);
  const heldPerformance = (series: Series) => {
    performance(series, h);
    return h.slice(study.benchmark.length);
  };
  const heldStudy: Study = {
    input: 'performance',
    measures: [measureOfPerformance(measure)],
    benchmark: heldPerformance(whole.benchmark),
    calibrationFactor,
    spaThreshold: spaThresholdFor(resamples.n),
    earlier: study.earlier,
  };
  return createScorer(heldStudy, resamples).score(models.map(heldPerformance))[0];
}

/** Returns a test of whether a whole series of positions or weights loses all but a millionth in some held period. */
export function ruinTest({ study, held }: Pick<Holdout, 'study' | 'held'>): (series: Series) => boolean {
  const n = study.benchmark.length;
  if (study.ofPortfolios) return (h) => h.some((value, t) => t >= n && value <= RUINED_PORTFOLIO);
  if (INPUT_TRAITS[study.input].target !== 'returns') return () => false;
  const gross = grossReturn(wholeStudy(study, held));
  return (x) => x.some((_, t) => t >= n && gross(t, x[t], x[t - 1]) <= LEAST_GROSS_RETURN);
}

export interface FinalistResult {
  value: number;
  adjustedPValue: number | null;
  lowerBound: number | null;
  ruined?: true;
}

/**
 * StepM over the held periods. The test is studentized because nobody can withdraw a volatile finalist. A ruined one
 * takes no part: its losses are floored and its gains are not, so with enough leverage it would win on noise.
 */
export function testFinalists(
  holdout: Holdout,
  measure: Measure,
  finalists: readonly Series[],
): FinalistResult[] {
  const scores = scoreHeld(holdout, measure, finalists);
  const ruined = holdout.study.earlier?.ruinedFinalists ? [] : finalists.map(ruinTest(holdout));
  // A model whose draws are all 0, and which has no deviation, is flat whether or not the scores are calibrated.
  for (const [k, isRuined] of ruined.entries()) {
    if (!isRuined) continue;
    scores.d.fill(0, k * holdout.resamples.B, (k + 1) * holdout.resamples.B);
    scores.calibration?.deviation.fill(0, k, k + 1);
  }
  const bounds = studentizedBounds(scores);
  return stepM(scores).map((adjustedPValue, k) => ({
    value: scores.v[k],
    adjustedPValue,
    lowerBound: bounds[k],
    ...(ruined[k] && { ruined: true }),
  }));
}

/** Φ⁻¹(1 − 0.05/3) + Φ⁻¹(0.8) is 2.97; calibration and a finite B cost the rest, as measured. */
const DETECTABLE_T = 3.3;

/** The advantage, in standard deviations of one period, that m held periods find 4 times in 5 among three finalists. */
export function detectableAdvantage(m: number): number {
  return DETECTABLE_T / Math.sqrt(m);
}
