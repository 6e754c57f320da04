import type { Stretch } from '../../../api/search/model-report.ts';
import { criticalValue } from '../../../stats/snooping/bounds.ts';
import { type Holdout, ruinTest, scoreHeld, wholeStudy } from '../../../stats/snooping/holdout.ts';
import { eachModel, type ModelScore } from '../../../stats/snooping/scoring/scores.ts';
import { INPUT_TRAITS, type Series, type Study } from '../../../stats/snooping/study/inputs.ts';
import { MEASURES, type Measure } from '../../../stats/snooping/study/measures.ts';
import { performanceOf } from '../../../stats/snooping/study/performance.ts';
import { sampleMoments, varies } from '../../../stats/snooping/sums/moments.ts';

/** How one model fared against the benchmark, period by period. It is plain data, so that a worker can make it. */
export interface Course {
  /** Over each stretch it gains periods × advantage. */
  cumulative: Float64Array;
  search: Stretch;
  held?: Stretch & { ruined?: true };
}

export interface TracedModel {
  series: Series;
  course: Course;
}

type Score = Pick<ModelScore, 'v' | 'draws'>;
type Span = { from: number; to: number };

export interface CourseInput {
  /** Of the search periods, as is the score. */
  study: Study;
  measure: Measure;
  score: Score;
  /** With a holdout that is open, the whole series. */
  series: Series;
  holdout?: Omit<Holdout, 'study'>;
}

/** Terms whose mean is the measure. A Sharpe ratio's are h/σ, and 0 where scoring finds no variance. */
function termsOf(h: Float64Array, measure: Measure): Float64Array {
  if (MEASURES[measure].kind === 'mean') return h;
  const moments = sampleMoments(
    h,
    h.map((value) => value * value),
  );
  return h.map((value) => (varies(moments) ? value / Math.sqrt(moments.variance) : 0));
}

/** As costs have it, the first position is bought from cash. */
function turnoverOf(x: Series, { from, to }: Span): number {
  let traded = 0;
  for (let t = from; t < to; t++) traded += Math.abs(x[t] - (t > 0 ? x[t - 1] : 0));
  return traded / (to - from);
}

/** Of a running total, whose first peak is its start. */
function largestFall(steps: Series): number {
  let [fall, largest] = [0, 0];
  for (const step of steps) {
    fall = Math.max(0, fall - step);
    largest = Math.max(largest, fall);
  }
  return largest;
}

/** Performance that a team works out may be fractions, percentages or money, so it is added up, never compounded. */
function tradingFigures(
  study: Study,
  { model, benchmark }: Record<'model' | 'benchmark', { x: Series; h: Float64Array }>,
  span: Span,
): Pick<Stretch, 'turnover' | 'drawdown'> {
  const { from, to } = span;
  const { earnsReturns, target } = INPUT_TRAITS[study.input];
  const both = (figure: (side: typeof model) => number) => ({
    model: figure(model),
    benchmark: figure(benchmark),
  });
  if (!earnsReturns) return {};
  if (target !== 'returns')
    return { drawdown: { ...both(({ x }) => largestFall(x.subarray(from, to))), compounded: false } };
  // h is the logarithm of growth beyond cash, and wealth earns the rate as well.
  const growth = (h: Float64Array) => h.map((value, t) => value + Math.log1p(study.riskFree?.[t] ?? 0));
  return {
    turnover: both(({ x }) => turnoverOf(x, span)),
    drawdown: {
      ...both(({ h }) => 1 - Math.exp(-largestFall(growth(h).subarray(from, to)))),
      compounded: true,
    },
  };
}

export function courseOf({ study, measure, score, series, holdout }: CourseInput): Course {
  const whole = holdout ? wholeStudy(study, holdout.held) : study;
  const [n, length] = [study.benchmark.length, whole.benchmark.length];
  const performance = performanceOf(whole, measure);
  const [model, benchmark] = [series, whole.benchmark].map((x) => {
    const h = new Float64Array(length);
    performance(x, h);
    return { x, h };
  });
  const cumulative = new Float64Array(length);

  function trace(span: Span, { v, draws }: Score): Stretch {
    const { from, to } = span;
    const [own, rival] = [model, benchmark].map(({ h }) => termsOf(h.subarray(from, to), measure));
    for (let t = from; t < to; t++)
      cumulative[t] = (t > 0 ? cumulative[t - 1] : 0) + (own[t - from] - rival[t - from]);
    const root = Math.sqrt(to - from);
    return {
      periods: to - from,
      advantage: v / root,
      luck: { low: -criticalValue(draws.map((d) => -d)) / root, high: criticalValue(draws) / root },
      ...tradingFigures(whole, { model, benchmark }, span),
    };
  }

  const search = trace({ from: 0, to: n }, score);
  if (!holdout) return { cumulative, search };
  const [heldScore] = eachModel(scoreHeld({ study, ...holdout }, measure, [series]));
  const held = trace({ from: n, to: length }, heldScore);
  return {
    cumulative,
    search,
    held: ruinTest({ study, ...holdout })(series) ? { ...held, ruined: true } : held,
  };
}
