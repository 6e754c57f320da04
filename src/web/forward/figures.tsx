import * as Plot from '@observablehq/plot';
import type { Child } from 'hono/jsx';
import { LEVEL } from '../../analysis/significance.ts';
import type { ForwardCourse } from '../../api/forward/details.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import { count, quantity, shortened } from '../../wording.ts';
import {
  COLOURS,
  type Drawing,
  draw,
  Figure,
  Legend,
  pathOf,
  periodText,
  TICK_FORMAT,
  teamColour,
} from '../figures/draw.tsx';
import type { Html } from '../parts/layout.tsx';
import { unitOf } from './words.ts';

/** More grey lines than this would add weight and nothing to see. */
const MOST_LINES = 100;
const PIXELS_A_GREY_STEP = 7;
/** Evidence can fall to 0, which a logarithmic scale cannot show. */
const LEAST_EVIDENCE = 0.01;

type Line = readonly number[];

export interface Drawings {
  advantage: Drawing;
  evidence?: Drawing;
  /** The entrants that have a colour, and how many more are drawn in grey. */
  named: string[];
  grey: number;
  hasJoint: boolean;
  points: number;
}

/** Many lines as one path, with a point every few pixels. An element each would be slow to draw. */
function greyLines(places: Line, lines: Line[], width: number): Plot.RenderFunction {
  const stride = Math.ceil((places.length * PIXELS_A_GREY_STEP) / width);
  const kept = [...places.keys()].filter((k) => k % stride === 0 || k === places.length - 1);
  return (_index, { x, y }) => {
    const across = kept.map((k) => Math.round(x?.(places[k])));
    const d = lines.map(
      (line) => `M${kept.map((k, j) => `${across[j]} ${Math.round(y?.(line[k]))}`).join(' ')}`,
    );
    return pathOf({
      d: d.join(''),
      fill: 'none',
      stroke: 'var(--muted)',
      'stroke-width': 0.7,
      opacity: 0.4,
      'data-mark': 'others',
    });
  };
}

function extent(lines: Line[]): [low: number, high: number] {
  return [
    Math.min(...lines.map((line) => Math.min(...line))),
    Math.max(...lines.map((line) => Math.max(...line))),
  ];
}

/** Lines over the rounds, the first few in colour. Place t is the end of the t-th round, and place 0 the start. */
function overRounds(
  { rounds, periods }: ForwardCourse,
  { lines, joint }: { lines: Line[]; joint?: Line },
  { marks, ...options }: Plot.PlotOptions & { marks: Plot.Markish[] },
): Drawing {
  const places = [0, ...rounds.map((round) => round + 1)];
  const labels = new Map(rounds.map((round, k) => [round + 1, periodText(periods[k], round)]));
  const longest = Math.max(...[...labels.values()].map((label) => label.length));
  const path = (line: Line, stroke: string, strokeWidth: number) => [
    Plot.line(places, { x: (t) => t, y: (_, k) => line[k], stroke, strokeWidth }),
    Plot.dot(places.slice(-1), { x: (t) => t, y: () => line.at(-1), fill: stroke, r: 2.5 }),
  ];
  return draw((width) => {
    const ticks = Math.min(rounds.length, Math.floor(width / Math.max(120, 9 * longest)));
    return [
      {
        ...options,
        height: 0.15 * width + 180,
        x: {
          domain: [0, places[places.length - 1]],
          insetRight: rounds.length < 2 * ticks ? 3 * longest : 0,
          label: null,
          ticks: Array.from(
            { length: ticks },
            (_, k) => places[Math.ceil(((k + 0.5) * rounds.length) / ticks)],
          ),
          tickFormat: (t: number) => labels.get(t),
        },
        marks: [
          lines.length > COLOURS ? greyLines(places, lines.slice(COLOURS), width) : null,
          lines
            .slice(0, COLOURS)
            .map((line, k) => path(line, teamColour(k), 1.4))
            .reverse(),
          joint && path(joint, 'currentColor', 2.2),
          ...marks,
        ],
      },
    ];
  });
}

function drawAdvantage(definition: Definition, course: ForwardCourse): Drawing {
  const { factor, words } = unitOf(definition);
  const lines = course.entrants.map(({ total }) => [0, ...total.map((each) => factor * each)]);
  const [low, high] = extent(lines);
  return overRounds(
    course,
    { lines },
    {
      ariaLabel: 'Cumulative advantage over the benchmark, round by round',
      y: {
        domain: low < high ? [low, high] : [-1, 1],
        label: `Cumulative advantage in ${words}`,
        grid: true,
        nice: true,
        ticks: 6,
        tickFormat: TICK_FORMAT,
      },
      marks: [Plot.ruleY([0], { stroke: 'var(--muted)' })],
    },
  );
}

function drawEvidence({ seats }: Definition, course: ForwardCourse, hasJoint: boolean): Drawing {
  const exponents = (line: Line | null) =>
    [1, ...(line ?? [])].map((each) => Math.log10(Math.max(each, LEAST_EVIDENCE)));
  const lines = course.entrants.map(({ evidence }) => exponents(evidence));
  const joint = hasJoint ? exponents(course.evidence) : undefined;
  const bars = [
    { at: seats / LEVEL, who: seats > 1 ? ' for one entrant' : '', stroke: 'var(--alarm)', dy: -8 },
    ...(joint ? [{ at: 1 / LEVEL, who: ' for all together', stroke: 'currentColor', dy: 9 }] : []),
  ];
  const [least, most] = extent([...lines, joint ?? [0], [Math.log10(seats / LEVEL)]]);
  const [low, high] = [Math.min(least, -0.3), most + 0.08 * (most - least + 1)];
  const step = Math.ceil((high - low) / 7);
  const first = Math.ceil(low / step);
  return overRounds(
    course,
    { lines, joint },
    {
      ariaLabel: 'Evidence round by round, on a logarithmic scale, with the level at which p is 5%',
      y: {
        domain: [low, high],
        label: 'Evidence, on a logarithmic scale',
        grid: true,
        ticks: Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step),
        tickFormat: (exponent: number) =>
          exponent > 4 ? `1e${exponent}` : (10 ** exponent).toLocaleString('en-US'),
      },
      marks: bars.flatMap(({ at, who, stroke, dy }) => [
        Plot.ruleY([Math.log10(at)], { stroke, strokeDasharray: '5,3' }),
        Plot.text([Math.log10(at)], {
          y: (y) => y,
          text: () => `5%${who}: ${quantity(at)}`,
          frameAnchor: 'left',
          dx: 4,
          dy,
          fill: stroke,
          stroke: 'var(--paper)',
        }),
      ]),
    },
  );
}

/** The course's entrants come leader first. `together` adds the joint evidence, where that differs from one entrant's. */
export function drawCourse(definition: Definition, whole: ForwardCourse, together: boolean): Drawings {
  const course = { ...whole, entrants: whole.entrants.slice(0, MOST_LINES) };
  const hasJoint = together && definition.seats > 1;
  return {
    advantage: drawAdvantage(definition, course),
    evidence: course.evidence ? drawEvidence(definition, course, hasJoint) : undefined,
    named: course.entrants.slice(0, COLOURS).map(({ name }) => name),
    grey: Math.max(0, course.entrants.length - COLOURS),
    hasJoint,
    points: course.rounds.length,
  };
}

export function CourseFigures({
  drawings: { advantage, evidence, named, grey, hasJoint, points },
  seats,
  scored,
  isCorrected,
}: {
  drawings: Drawings;
  seats: number;
  scored: number;
  isCorrected: boolean;
}): Html {
  const swatch = (stroke: string, width = 2) => <path d="M0 4h8" stroke={stroke} stroke-width={width} />;
  const items = named.map((name, k): [Child, string] => [swatch(teamColour(k)), shortened(name, 30)]);
  if (grey > 0) items.push([swatch('var(--muted)', 0.7), grey > 1 ? `The next ${count(grey)}` : 'The next']);
  const legend = (...first: [Child, string][]) => <Legend label="Key" items={[...first, ...items]} />;
  return (
    <>
      <Figure drawing={advantage} legend={legend()}>
        <b>The advantage over the benchmark, added up.</b> Above 0 is better than the benchmark. Luck alone
        puts some lines there, so this is no test.
        {isCorrected && ' It is drawn on the outcomes as corrected.'}
        {points < scored && ` The lines pass through ${count(points)} of the ${count(scored)} rounds.`}
      </Figure>
      {evidence && (
        <Figure
          drawing={evidence}
          legend={hasJoint ? legend([swatch('currentColor', 3), 'All together']) : legend()}
        >
          <b>The evidence:</b> what one unit has grown to by betting on an entrant against the benchmark.
          {seats > 1
            ? ` One entrant's must reach 20 × ${count(seats, 'seat')} for its adjusted p-value to be 5%.`
            : ' At 20 the p-value is 5%.'}
          {hasJoint &&
            ' The thick line is the mean over all seats, empty ones too, and the p-value is 1 over it.'}{' '}
          Without skill, the chance of ever reaching a dashed line is at most 5%. Evidence below{' '}
          {LEAST_EVIDENCE} is drawn at {LEAST_EVIDENCE}.
        </Figure>
      )}
    </>
  );
}
