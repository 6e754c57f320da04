import * as Plot from '@observablehq/plot';
import type { Child } from 'hono/jsx';
import type { Course } from '../../../analysis/search/models/course.ts';
import { RUINED } from '../../../analysis/search/models/words.ts';
import type { Unit } from '../../../api/verdict.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { count } from '../../../wording.ts';
import { type Drawing, draw, Figure, Legend, periodText, TICK_FORMAT, thinned } from '../../figures/draw.tsx';
import type { Html } from '../../parts/layout.tsx';

export interface CoursePlot {
  course: Course;
  measure: Measure;
  /** Of the search periods. */
  unit: Unit;
  /** The advantage a period that the best of the search exceeds by luck 5% of the time. */
  bar: number;
  periods?: readonly string[];
}

const BAND = { fill: 'var(--team-0)', fillOpacity: 0.22 };
const BAR = { stroke: 'var(--alarm)', strokeDasharray: '5,3', strokeWidth: 1.5 };
const SHADE = { fill: 'var(--muted)', fillOpacity: 0.14 };
const CURVE_POINTS = 40;

/** A total is not a rate, so the reader's unit loses its "a year". */
function axisOf({ course, measure, unit }: CoursePlot): { label: string; scale: number } {
  if (measure === 'sharpe')
    return { label: "Cumulative advantage, in each one's standard deviations", scale: 1 };
  switch (unit.name) {
    case 'percent-per-year':
      return { label: 'Cumulative advantage in log return, %', scale: 100 };
    case 'percent-of-loss':
      return {
        label: "Loss saved, % of the benchmark's over the search",
        scale: unit.scale / course.search.periods,
      };
    case 'percentage-points':
      return { label: "Correct directions beyond the benchmark's", scale: 1 };
    case 'per-period':
    case 'per-year':
      return { label: 'Cumulative advantage', scale: 1 };
  }
}

/** A model's cumulative advantage, in the band that luck gives it. Place t is the end of the t-th period. */
export function drawCourse(plot: CoursePlot): Drawing {
  const { course, bar, periods } = plot;
  const { cumulative, search, held } = course;
  const { label, scale } = axisOf(plot);
  const drawnHeld = held?.ruined ? undefined : held;
  const [n, total] = [search.periods, cumulative.length];
  const level = (t: number) => (t > 0 ? scale * cumulative[t - 1] : 0);
  const places = Array.from({ length: total + 1 }, (_, t) => t);
  // Luck grows as √t, and so is steepest at the start, where these steps are closest.
  const steps = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => k / CURVE_POINTS);
  const x = (from: number, length: number) => (root: number) => from + length * root * root;
  const y = (from: number, length: number, advantage: number) => (root: number) =>
    level(from) + scale * length * advantage * root;
  const band = (from: number, { periods: length, luck }: Course['search']) =>
    Plot.areaY(steps, {
      x: x(from, length),
      y1: y(from, length, luck.low),
      y2: y(from, length, luck.high),
      ...BAND,
    });

  return draw((width) => {
    const ticks = Math.min(total, Math.floor(width / 120));
    const path = (from: number, to: number) => [
      Plot.line(thinned(places.slice(from, to + 1), level, Math.ceil((width * (to - from)) / (3 * total))), {
        x: (t) => t,
        y: level,
        strokeWidth: 1.3,
      }),
      Plot.dot([to], { x: (t) => t, y: level, fill: 'currentColor', r: 2.5 }),
    ];
    return [
      {
        ariaLabel: "The model's cumulative advantage over the benchmark, and what luck gives",
        height: 0.2 * width + 190,
        marginBottom: periods ? 26 : 38,
        x: {
          domain: [0, total],
          label: periods ? null : 'Period',
          ticks: Array.from({ length: ticks }, (_, k) => Math.ceil(((k + 0.5) * total) / ticks)),
          tickFormat: (t: number) => periodText(periods?.[t - 1], t),
        },
        y: { label, grid: true, nice: true, ticks: 6, tickFormat: TICK_FORMAT },
        marks: [
          held && Plot.rectX([n], { x1: (t) => t, x2: () => total, ...SHADE }),
          drawnHeld && band(n, drawnHeld),
          band(0, search),
          Plot.ruleY([0], { stroke: 'var(--muted)' }),
          Plot.line(steps, { x: x(0, n), y: y(0, n, bar), ...BAR }),
          path(0, n),
          drawnHeld && path(n, total),
        ],
      },
    ];
  });
}

/** The drawing with its legend and caption. `models` is how many the search tried. */
export function CourseFigure({
  drawing,
  course,
  measure,
  models,
}: Pick<CoursePlot, 'course' | 'measure'> & { drawing: Drawing; models: number }): Html {
  const swatch = ({ fill, fillOpacity }: typeof BAND) => (
    <rect width="8" height="8" fill={fill} fill-opacity={2 * fillOpacity} />
  );
  const items: [Child, string][] = [
    [<path d="M0 4h8" stroke="currentColor" stroke-width="1.5" />, 'This model'],
    [swatch(BAND), 'Luck, for this model alone'],
    [
      <path d="M0 4h3m2 0h3" stroke={BAR.stroke} stroke-width="1.5" />,
      `Luck, for the best of ${count(models)}`,
    ],
  ];
  if (course.held) items.push([swatch(SHADE), 'Holdout']);
  return (
    <Figure drawing={drawing} legend={<Legend label="Key" items={items} />}>
      <b>The advantage over the benchmark, added up.</b>{' '}
      {measure === 'sharpe' &&
        `Each one's returns are divided by their own standard deviation${course.held ? ', in the search and the holdout apart' : ''}. `}
      The band is where a model with no real advantage ends nine times in ten: the 5th to 95th percentile of
      this one's resamples. The dashed curve is the 95th percentile for the best of the whole search. The
      search periods end above the band exactly when the naive p-value is 5% or less, and above the curve
      exactly when the Reality Check's is. Both are drawn back as the square root of time, and only the end is
      a test: luck often crosses them on the way.
      {course.held &&
        (course.held.ruined
          ? ` Nothing is drawn in the shaded holdout, since ${RUINED}.`
          : ' In the shaded holdout the band starts again, from resamples of the held periods. It is for this model alone, while a finalist’s p-value allows for the others.')}
    </Figure>
  );
}
