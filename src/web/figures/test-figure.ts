import * as Plot from '@observablehq/plot';
import type { Figure } from '../../stats/testing/declaration.ts';
import { type Drawing, draw, periodText, TICK_FORMAT, thinned } from './draw.tsx';

export function drawTestFigure({ x, y, points, rules }: Figure): Drawing {
  const labels = new Map(points.map((point) => [point.x, periodText(point.label, point.x)]));
  return draw((width) => {
    const ticks = Math.min(points.length, Math.floor(width / 110));
    return [
      {
        ariaLabel: 'The path of the test',
        height: 280,
        marginBottom: 40,
        x: {
          label: x,
          ticks: Array.from(
            { length: ticks },
            (_, k) => points[Math.floor(((k + 0.5) * points.length) / ticks)].x,
          ),
          tickFormat: (value: number) => labels.get(value),
        },
        y: { label: y, zero: true, grid: true, nice: true, tickFormat: TICK_FORMAT },
        marks: [
          Plot.ruleY(rules, { y: 'y', stroke: 'var(--alarm)', strokeDasharray: '3,3' }),
          // The highest rule is labelled above and the others below, since they may lie close together.
          ...rules
            .toSorted((a, b) => b.y - a.y)
            .map((rule, k) =>
              Plot.text([rule], {
                y: 'y',
                text: 'label',
                frameAnchor: 'right',
                dy: k ? 8 : -8,
                fill: 'var(--alarm)',
              }),
            ),
          Plot.line(
            thinned(points, (point) => point.y, width / 4),
            { x: 'x', y: 'y', marker: points.length === 1 ? 'dot' : undefined },
          ),
        ],
      },
    ];
  });
}
