import * as Plot from '@observablehq/plot';
import { raw } from 'hono/html';
import type { Child } from 'hono/jsx';
import { parseHTML } from 'linkedom';
import type { Html } from '../parts/layout.tsx';

const { document } = parseHTML('<!doctype html><html><body></body></html>');

/** Text in a scaled drawing would be too small on a phone, so each figure is drawn at two widths. */
export const WIDTHS = { wide: 800, narrow: 360 };
export const MARGINS = { marginLeft: 56, marginRight: 16, marginTop: 26 };

/** With no precision given, Plot picks one that can round two ticks to the same label. */
export const TICK_FORMAT = '.6~g';

export interface Drawing {
  wide: string;
  narrow: string;
}

export function draw(panels: (width: number) => Plot.PlotOptions[]): Drawing {
  const at = (width: number) =>
    panels(width)
      .map((options) => {
        const svg = Plot.plot({ document, width, ...MARGINS, ...options });
        // The content security policy allows no inline style; the site's sheet covers it.
        svg.querySelector('style')?.remove();
        // Plot labels each group of marks, but a label needs a role, and the drawing as a whole has the only one.
        for (const group of svg.querySelectorAll('g[aria-label]')) {
          group.setAttribute('data-mark', group.getAttribute('aria-label') ?? '');
          group.removeAttribute('aria-label');
        }
        svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
        svg.setAttribute('role', 'img');
        return svg.outerHTML.replace(/(\d\.\d\d)\d+(?=[,"LM)])/g, '$1');
      })
      .join('');
  return { wide: at(WIDTHS.wide), narrow: at(WIDTHS.narrow) };
}

/** Periods come from a user's file, so only those made of a date's characters are drawn; others go by number. */
export function periodText(label: string | undefined, number: number): string {
  return label !== undefined && /^[\w:. -]{1,20}$/.test(label) ? label : String(number);
}

/** Keeps the first, last, lowest and highest point of each of `bins` stretches, which draws the same line. */
export function thinned<Point>(points: readonly Point[], y: (point: Point) => number, bins: number): Point[] {
  const size = Math.ceil(points.length / bins);
  const kept: Point[] = [];
  for (let start = 0; start < points.length; start += size) {
    const stretch = points.slice(start, start + size);
    const low = stretch.reduce((a, b) => (y(b) < y(a) ? b : a));
    const high = stretch.reduce((a, b) => (y(b) > y(a) ? b : a));
    kept.push(
      ...stretch.filter((point, k) => k === 0 || k === stretch.length - 1 || point === low || point === high),
    );
  }
  return kept;
}

export function pathOf(attributes: Record<string, string | number>): SVGPathElement {
  const path = document.createElementNS('http://www.w3.org/2000/svg', 'path');
  for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, String(value));
  return path;
}

/** Many dots as one path, less those that another would hide. An element each would weigh megabytes. */
export function cloud(
  points: readonly [x: number, y: number][],
  { colour, size }: { colour: string; size: number },
): Plot.RenderFunction {
  return (_index, { x, y }) => {
    const snap = (pixel: number) => (size > 3 ? Math.round(pixel) : 2 * Math.round(pixel / 2));
    const spots = new Set(points.map((point) => `M${snap(x?.(point[0]))} ${snap(y?.(point[1]))}h0`));
    return pathOf({
      d: [...spots].join(''),
      stroke: colour,
      'stroke-width': size,
      'stroke-linecap': 'round',
      opacity: 0.75,
    });
  };
}

/** A figure's key. Each mark is drawn in a square of side 8. */
export function Legend({ label, items }: { label: string; items: [mark: Child, text: string][] }): Html {
  const item = ([mark, text]: [Child, string]) => (
    <li>
      {mark && (
        <svg viewBox="0 0 8 8" aria-hidden="true">
          {mark}
        </svg>
      )}
      {text}
    </li>
  );
  return (
    <ul class="legend" aria-label={label}>
      {items.map(item)}
    </ul>
  );
}

/** A drawing is shown as it is, so users' text in one must be escaped already. The legend and caption escape theirs. */
export function Figure({
  drawing,
  legend,
  children,
}: {
  drawing: Drawing;
  legend?: Child;
  children: Child;
}): Html {
  return (
    <figure>
      {legend}
      <div class="wide">{raw(drawing.wide)}</div>
      <div class="narrow">{raw(drawing.narrow)}</div>
      <figcaption>{children}</figcaption>
    </figure>
  );
}

/** How many colours the style sheet has for teams. */
export const COLOURS = 6;

export function teamColour(position: number): string {
  return `var(--team-${position % COLOURS})`;
}
