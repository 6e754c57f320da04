import type { Axis, Plotted } from '../../../analysis/search/parameters/axis.ts';
import type { Cell, CellSummary } from '../../../analysis/search/parameters/surface.ts';
import { briefAmount, unitLabel } from '../../../analysis/search/units.ts';
import type { Unit } from '../../../api/verdict.ts';
import { median } from '../../../stats/snooping/bounds.ts';
import { count, quantity, shortened } from '../../../wording.ts';
import type { Drawing } from '../../figures/draw.tsx';
import type { Html } from '../../parts/layout.tsx';
import { atBothWidths, bottomAxis, Canvas, pixel, spacedTicks, widest } from './parameter-frame.tsx';

/** On each side of 0. */
const SHADES = 5;

export interface HeatMap {
  cells: readonly Cell[];
  summary: CellSummary;
  best: Plotted;
  x: Axis;
  y: Axis;
  unit: Unit;
}

/** The width of a shade, the same on both sides. The last shade is open, so a few disasters cannot bleach a peak. */
function shadeWidth(values: number[]): number {
  const reach = Math.max(...values, median(values.map(Math.abs))) || -Math.min(...values) || SHADES;
  return Number((reach / SHADES).toPrecision(2));
}

function shadeOf(value: number, step: number): string {
  if (value === 0) return 'level';
  return `${value > 0 ? 'ahead' : 'behind'}-${Math.min(SHADES, Math.ceil(Math.abs(value) / step))}`;
}

function Legend({ step, title, width }: { step: number; title: string; width: number }): Html {
  const swatch = Math.min(width / (2 * SHADES), 44);
  const edges = Array.from({ length: 2 * SHADES }, (_, k) => k - SHADES);
  return (
    <g>
      <text y="12">{title}</text>
      {edges.map((edge, k) => (
        <>
          <rect class={shadeOf((edge + 0.5) * step, step)} x={k * swatch} y="19" width={swatch} height="11" />
          {k > 0 && edge % 2 === 0 && (
            <>
              <path class="tick" d={`M${k * swatch} 19v15`} />
              <text x={k * swatch} y="45" text-anchor="middle">
                {quantity(Number((edge * step).toPrecision(3)))}
              </text>
            </>
          )}
        </>
      ))}
    </g>
  );
}

/** The advantage against two parameters. */
export function drawHeatMap({ cells, summary, best, x, y, unit }: HeatMap): Drawing {
  const step = shadeWidth(cells.map((cell) => cell[summary] * unit.scale));
  return atBothWidths((width) => {
    const isWide = width > 500;
    const tall = Math.max(14, Math.min(36, Math.floor((0.25 * width + 160) / y.slots)));
    const ticks = spacedTicks(y, 12 / tall, isWide ? 24 : 14);
    const left = Math.round(widest(ticks) + 10);
    const broad = Math.min(120, pixel((width - 24 - left) / x.slots));
    const frame = { left, right: left + broad * x.slots, top: 80, bottom: 80 + tall * y.slots };
    const across = (place: number) => pixel(left + place * broad);
    const up = (place: number) => pixel(frame.bottom - place * tall);
    const ring = {
      cx: across(Math.floor(x.place(best)) + 0.5),
      cy: up(Math.floor(y.place(best)) + 0.5),
      r: 5,
    };
    const { marks, end } = bottomAxis(x, frame);
    return (
      <Canvas width={width} height={end} label="Heat map of the advantage against two parameters">
        <Legend
          step={step}
          width={width}
          title={`${summary === 'best' ? 'Best' : 'Median'} advantage, ${unitLabel(unit)}`}
        />
        <text class="name" y="68">
          {shortened(y.name, 40)}
        </text>
        <path class="grid" d={`M${left} ${frame.top}V${frame.bottom}H${pixel(frame.right)}`} />
        {ticks.map(({ at, label }) => (
          <text x={left - 6} y={up(at) + 4} text-anchor="end">
            {label}
          </text>
        ))}
        <g class="cells">
          {cells.map((cell) => (
            <rect
              class={shadeOf(cell[summary] * unit.scale, step)}
              x={across(cell.column)}
              y={up(cell.row + 1)}
              width={broad}
              height={tall}
            >
              {isWide && (
                <title>{`${briefAmount(cell[summary], unit)}, of ${count(cell.models, 'model')}`}</title>
              )}
            </rect>
          ))}
        </g>
        <circle class="halo" {...ring} />
        <circle class="best" {...ring} />
        {marks}
      </Canvas>
    );
  });
}
