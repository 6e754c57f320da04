import * as Plot from '@observablehq/plot';
import { html } from 'hono/html';
import { cloud, type Drawing, draw, TICK_FORMAT } from '../../figures/draw.tsx';

/** With more than this, rows have a rank in place of a name, and the figure grows no taller. */
export const MOST_NAMED = 15;
/** With more than this, the bars would run together, so only their ends are drawn. */
const MOST_BARS = 100;
export const COLOURS = { search: 'var(--team-0)', held: 'var(--team-1)' };
const ROW_HEIGHT = 36;
const LETTER_WIDTH = 6.5;

/** A finalist's two advantages, in the unit of the axis. */
export interface Pair {
  name: string;
  team: string;
  search: number;
  held: number;
}

function cut(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}

function labelOf({ name, team }: Pair, length: number): string {
  const suffix = team && ` (${cut(team, Math.floor(length / 3))})`;
  return cut(name, length - [...suffix].length) + suffix;
}

/** Names go in last, and escaped: `draw` shortens whatever looks like a coordinate, and would alter "ma(0.125)". */
function withNames(svg: string, pairs: readonly Pair[]): string {
  return svg.replace(/\{(\d+) in (\d+)\}/g, (_, k, length) =>
    String(html`${labelOf(pairs[Number(k)], Number(length))}`),
  );
}

/** One path for all the bars, since an element each would weigh too much. */
function bars(pairs: readonly Pair[], isNamed: boolean): Plot.Markish {
  return Plot.line(
    pairs.flatMap(({ search, held }, k) => [search, held, Number.NaN].map((x) => [x, k + 1])),
    { stroke: 'var(--muted)', strokeWidth: isNamed ? 1.5 : 0.5, strokeOpacity: 0.5 },
  );
}

/** A dumbbell for each finalist, from its advantage in the search to that in the holdout. The search's best is on top. */
export function drawFinalists(finalists: readonly Pair[], unit: string): Drawing {
  const pairs = finalists.toSorted((a, b) => b.search - a.search);
  const isNamed = pairs.length <= MOST_NAMED;
  const ends = pairs.flatMap(({ search, held }) => [search, held]);
  const [low, high] = [ends.reduce((a, b) => Math.min(a, b), 0), ends.reduce((a, b) => Math.max(a, b), 0)];
  const points = (part: 'search' | 'held') => pairs.map((pair, k): [number, number] => [pair[part], k + 1]);
  const hasBars = pairs.length <= MOST_BARS;
  const size = hasBars ? 6 : 3.5;

  const { wide, narrow } = draw((width) => [
    {
      ariaLabel: "Each finalist's advantage in the search and in the holdout",
      height: isNamed ? ROW_HEIGHT * pairs.length + 50 : 400,
      marginBottom: 40,
      ...(isNamed && { marginLeft: 16, marginTop: 10 }),
      x: {
        domain: low < high ? [low, high] : [-1, 1],
        label: `Advantage over the benchmark, ${unit}`,
        ticks: width / 90,
        // Left to choose its own precision, the format labels −0.12 as −0.1 on some axes.
        tickFormat: TICK_FORMAT,
        nice: true,
        inset: 8,
        grid: true,
      },
      y: {
        domain: [pairs.length + 0.4, 0.4],
        ...(isNamed
          ? { axis: null }
          : { label: 'Rank in the search', labelArrow: 'none', ticks: 5, tickFormat: ',d', inset: 4 }),
      },
      marks: [
        Plot.ruleX([0], { stroke: 'var(--muted)' }),
        hasBars ? bars(pairs, isNamed) : null,
        ...(isNamed
          ? [
              Plot.dot(points('search'), {
                stroke: COLOURS.search,
                strokeWidth: 2,
                fill: 'var(--paper)',
                r: 5,
              }),
              Plot.dot(points('held'), { fill: COLOURS.held, r: 4 }),
              Plot.text(pairs, {
                y: (_, k) => k + 1,
                text: (_, k) => `{${k} in ${Math.floor((width - 32) / LETTER_WIDTH)}}`,
                frameAnchor: 'left',
                dy: -14,
                fill: 'currentColor',
                stroke: 'var(--paper)',
              }),
            ]
          : [
              cloud(points('search'), { colour: COLOURS.search, size }),
              cloud(points('held'), { colour: COLOURS.held, size }),
            ]),
      ],
    },
  ]);
  return { wide: withNames(wide, pairs), narrow: withNames(narrow, pairs) };
}
