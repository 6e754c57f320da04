/**
 * What the two figures of parameters share. Their labels are users' text, so they are written as JSX, which escapes it,
 * and not through `draw`, which rounds whatever looks like a coordinate.
 */
import type { Child } from 'hono/jsx';
import type { Axis } from '../../../analysis/search/parameters/axis.ts';
import { shortened } from '../../../wording.ts';
import { type Drawing, WIDTHS } from '../../figures/draw.tsx';
import type { Html } from '../../parts/layout.tsx';

/** Generous, in pixels, for the figures' font. */
export const LETTER = 6.6;
const LINE = 13;

/** The plotting area, in pixels. */
export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export const pixel = (x: number): number => Math.round(10 * x) / 10;

export function atBothWidths(figure: (width: number) => Html): Drawing {
  return { wide: String(figure(WIDTHS.wide)), narrow: String(figure(WIDTHS.narrow)) };
}

export function Canvas({
  width,
  height,
  label,
  children,
}: {
  width: number;
  height: number;
  label: string;
  children: Child;
}): Html {
  return (
    <svg class="parameters" viewBox={`0 0 ${width} ${Math.ceil(height)}`} role="img" aria-label={label}>
      {children}
    </svg>
  );
}

/** Ticks with their labels cut to `letters`, less the numbers that would lie within `gap` slots of the next label. */
export function spacedTicks({ ticks, ordered }: Axis, gap: number, letters: number): Axis['ticks'] {
  const kept: Axis['ticks'] = [];
  for (const { at, label } of ticks.toReversed()) {
    const isNumber = at <= ordered;
    if (!isNumber || (kept.at(-1)?.at ?? Infinity) - at >= gap)
      kept.push({ at, label: isNumber ? label : shortened(label, letters) });
  }
  return kept.reverse();
}

export const widest = (ticks: Axis['ticks']): number =>
  LETTER * Math.max(...ticks.map(({ label }) => label.length));

/** The labels under a frame, upright if they do not fit side by side, and the height at which they end. */
export function bottomAxis(axis: Axis, { left, right, bottom }: Frame): { marks: Html; end: number } {
  const slot = (right - left) / axis.slots;
  const all = spacedTicks(axis, 0, 22);
  const needed = widest(all) + 4;
  // Bins' edges can be left out and still be inferred; a grid's values cannot.
  const isLevel = needed <= slot || (axis.scale !== 'steps' && axis.ordered === axis.slots && needed <= 60);
  const ticks = spacedTicks(axis, (isLevel ? needed : LINE - 2) / slot, 22);
  const end = bottom + (isLevel ? LINE : widest(ticks)) + 26;
  const marks = (
    <g text-anchor={isLevel ? 'middle' : 'end'}>
      {ticks.map(({ at, label }) => (
        <g transform={`translate(${pixel(left + at * slot)} ${pixel(bottom)})`}>
          <path class="tick" d="M0 0v4" />
          <text transform={isLevel ? 'translate(0 16)' : 'translate(4 7) rotate(-90)'}>{label}</text>
        </g>
      ))}
      <text class="name" x={(left + right) / 2} y={pixel(end - 4)} text-anchor="middle">
        {shortened(axis.name, 40)}
      </text>
    </g>
  );
  return { marks, end };
}
