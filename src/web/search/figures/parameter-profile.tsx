import type { Axis, Plotted } from '../../../analysis/search/parameters/axis.ts';
import { roundEdges } from '../../../analysis/search/parameters/bins.ts';
import { cellsOf } from '../../../analysis/search/parameters/surface.ts';
import { unitLabel } from '../../../analysis/search/units.ts';
import type { Unit } from '../../../api/verdict.ts';
import { quantity } from '../../../wording.ts';
import type { Drawing } from '../../figures/draw.tsx';
import { atBothWidths, bottomAxis, Canvas, LETTER, pixel } from './parameter-frame.tsx';

export interface Profile {
  models: readonly Plotted[];
  best: Plotted;
  x: Axis;
  unit: Unit;
}

/** Each model's advantage against one parameter, with each slot's median. */
export function drawProfile({ models, best, x, unit }: Profile): Drawing {
  const lowest = models.reduce((least, model) => Math.min(least, model.advantage), 0) * unit.scale;
  const highest = Math.max(0, best.advantage) * unit.scale;
  const levels = lowest < highest ? roundEdges(lowest, highest, 7) : [-1, 0, 1];
  const [low, high] = [levels[0], levels[levels.length - 1]];
  const advantages = models.map((model) => model.advantage * unit.scale);
  const cells = cellsOf(models, x);

  return atBothWidths((width) => {
    const left = Math.round(12 + LETTER * Math.max(...levels.map((level) => quantity(level).length)));
    const frame = { left, right: width - 24, top: 28, bottom: 0.15 * width + 160 };
    const slot = (frame.right - left) / x.slots;
    const across = (place: number) => pixel(left + place * slot);
    const up = (level: number) =>
      pixel(frame.bottom - ((level - low) / (high - low)) * (frame.bottom - frame.top));
    // One path holds the dots, less those that another would hide. An element each would weigh megabytes.
    const grain = models.length > 3000 ? 4 : 1;
    const snap = (at: number) => grain * Math.round(at / grain);
    const spots = new Set(advantages.map((level, k) => snap(up(level)) * width + snap(across(x.places[k]))));
    const dots = [...spots].map((spot) => `M${spot % width} ${Math.floor(spot / width)}h0`);
    const reach = Math.min(0.4 * slot, 16);
    const medians = cells.map(
      ({ column, median }) =>
        `M${pixel(across(column + 0.5) - reach)} ${up(median * unit.scale)}h${pixel(2 * reach)}`,
    );
    const { marks, end } = bottomAxis(x, frame);
    return (
      <Canvas width={width} height={end} label="Each model's advantage against a parameter">
        <text y="12">Advantage, {unitLabel(unit)}</text>
        {levels.map((level) => (
          <>
            <path class={level === 0 ? 'tick' : 'grid'} d={`M${left} ${up(level)}H${frame.right}`} />
            <text x={left - 6} y={pixel(up(level) + 4)} text-anchor="end">
              {quantity(level)}
            </text>
          </>
        ))}
        <path class="dots" stroke-width={models.length > 300 ? 3.5 : 6} d={dots.join('')} />
        {cells.length < models.length && <path class="medians" d={medians.join('')} />}
        <circle class="best" cx={across(x.place(best))} cy={up(best.advantage * unit.scale)} r="7" />
        {marks}
      </Canvas>
    );
  });
}
