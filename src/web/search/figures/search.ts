import * as Plot from '@observablehq/plot';
import type { PathStep } from '../../../api/search/models.ts';
import { cloud, type Drawing, draw, TICK_FORMAT, teamColour, thinned } from '../../figures/draw.tsx';

const MUTED = 'var(--muted)';

/** How scores v are shown as advantages. */
export interface ScoreAxis {
  /** The unit, in our own words. */
  label: string;
  perScore: number;
}

/** Figure 1 of Sullivan, Timmermann and White: each model's advantage, the best so far, and the p-value so far. */
export function drawSearch(
  path: readonly PathStep[],
  teams: readonly string[],
  { label, perScore }: ScoreAxis,
): Drawing {
  const total = path[path.length - 1].models;
  const positions = new Map(teams.map((team, k) => [team, k]));
  const colourOf = (step: PathStep) => teamColour(positions.get(step.team) ?? 0);
  const dots = new Map<string, [number, number][]>(teams.map((_, k) => [teamColour(k), []]));
  for (const step of path)
    if (step.name !== null) dots.get(colourOf(step))?.push([step.models, step.value * perScore]);
  const sealed = path.filter((step) => step.name === null);
  const lowest = path.reduce((least, step) => Math.min(least, step.value), 0) * perScore;
  const highest = Math.max(0, path[path.length - 1].V * perScore);

  return draw((width) => {
    const ticks = Math.min(total, Math.floor(width / 90));
    const x = { domain: [0, total], ticks, tickFormat: ',d', insetRight: 6 };
    const line = (y: (step: PathStep) => number, stroke: string) => [
      Plot.line(thinned(path, y, width / 4), {
        x: 'models',
        y,
        curve: 'step-after',
        stroke,
        strokeWidth: 1.5,
      }),
      Plot.dot(path.slice(-1), { x: 'models', y, fill: stroke, r: 2.5 }),
    ];
    return [
      {
        ariaLabel: "Each model's advantage over the benchmark, and the best so far",
        height: 0.2 * width + 120,
        marginBottom: 10,
        x: { ...x, axis: null },
        y: {
          domain: lowest < highest ? [lowest, highest] : [-1, 1],
          label: `Advantage, ${label}`,
          ticks: 5,
          nice: true,
          grid: true,
          tickFormat: TICK_FORMAT,
        },
        marks: [
          Plot.ruleY([0], { stroke: MUTED }),
          ...[...dots].map(([colour, points]) =>
            cloud(points, { colour, size: path.length > 300 ? 2.4 : 6 }),
          ),
          Plot.dot(
            thinned(sealed, (step) => step.value, 50),
            { x: 'models', y: (step) => step.value * perScore, stroke: colourOf, symbol: 'diamond2', r: 4 },
          ),
          ...line((step) => step.V * perScore, 'currentColor'),
        ],
      },
      {
        ariaLabel: 'The adjusted p-value after each model',
        height: 160,
        marginBottom: 38,
        x: { ...x, label: 'Models, in order of arrival' },
        y: { domain: [0, 1], label: 'Adjusted p-value', ticks: [0, 0.5, 1], grid: true },
        marks: [
          Plot.ruleY([0.05], { stroke: MUTED, strokeDasharray: '3,3' }),
          ...line((step) => step.pValue, 'var(--alarm)'),
        ],
      },
    ];
  });
}

/** The bootstrap maxima, with V marked. */
export function drawMaxima(maxima: readonly number[], V: number, { label, perScore }: ScoreAxis): Drawing {
  const low = maxima.reduce((a, b) => Math.min(a, b), V);
  const high = maxima.reduce((a, b) => Math.max(a, b), V);
  return draw((width) => {
    const step = (high - low || 1) / (width / 20);
    // V is an edge, so no bar straddles it.
    const counts = new Map<number, number>();
    for (const value of maxima) {
      const bin = Math.floor((value - V) / step);
      counts.set(bin, (counts.get(bin) ?? 0) + 1);
    }
    const bars = [...counts].map(([bin, count]) => ({
      x1: (V + bin * step) * perScore,
      x2: (V + (bin + 1) * step) * perScore,
      count,
      fill: bin >= 0 ? 'var(--alarm)' : MUTED,
    }));
    return [
      {
        ariaLabel: 'Histogram of the bootstrap maxima, with the observed advantage marked',
        height: 200,
        marginTop: 40,
        marginBottom: 38,
        x: {
          label: `Best advantage in a resample, ${label}`,
          ticks: width / 90,
          tickFormat: TICK_FORMAT,
          inset: 16,
        },
        y: { label: 'Resamples', ticks: 4, grid: true },
        marks: [
          Plot.rectY(bars, { x1: 'x1', x2: 'x2', y: 'count', fill: 'fill', fillOpacity: 0.6, insetLeft: 1 }),
          Plot.ruleY([0]),
          Plot.ruleX([V * perScore], { strokeWidth: 1.5 }),
          Plot.text([V * perScore], {
            x: (value) => value,
            text: () => 'Observed',
            frameAnchor: 'top',
            dy: -14,
            fontWeight: 'bold',
          }),
        ],
      },
    ];
  });
}
