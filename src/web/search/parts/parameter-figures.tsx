import { z } from 'zod';
import { type Axis, axisFor } from '../../../analysis/search/parameters/axis.ts';
import {
  CELL_SUMMARIES,
  type CellSummary,
  cellsOf,
  neighboursOf,
  worthPlotting,
} from '../../../analysis/search/parameters/surface.ts';
import { amount } from '../../../analysis/search/units.ts';
import type { ModelRow } from '../../../api/search/models.ts';
import type { Unit } from '../../../api/verdict.ts';
import { median } from '../../../stats/snooping/bounds.ts';
import { count } from '../../../wording.ts';
import { Figure } from '../../figures/draw.tsx';
import type { Html } from '../../parts/layout.tsx';
import { drawHeatMap } from '../figures/parameter-map.tsx';
import { drawProfile } from '../figures/parameter-profile.tsx';

export const plotQuerySchema = z.object({
  x: z.string().optional(),
  y: z.string().optional(),
  cell: z.enum(CELL_SUMMARIES).optional(),
});
export type PlotQuery = z.infer<typeof plotQuerySchema>;

export interface Plots {
  models: readonly ModelRow[];
  best: ModelRow;
  x: Axis;
  y?: Axis;
  summary: CellSummary;
}

/** The parameters asked for, or else those most worth plotting. Undefined when there is nothing to plot. */
export function choosePlots(
  models: readonly ModelRow[],
  { x, y, cell = 'best' }: PlotQuery,
): Plots | undefined {
  if (models.length === 0) return undefined;
  const best = models.reduce((a, b) => (b.value > a.value ? b : a));
  const spare = worthPlotting(models, best).filter((name) => name !== x && name !== y);
  const [first, second] = [x ?? spare.shift(), y ?? spare.shift()];
  const [across, up] = [...new Set([first, second])].flatMap((name) =>
    name === undefined ? [] : axisFor(models, name),
  );
  return across && { models, best, x: across, y: up, summary: cell };
}

function describeAxis({ name, scale, ordered, hasOthers, hasMissing }: Axis): string {
  return [
    scale === 'steps'
      ? ordered > 2 && `The values of ${name} are set at equal steps.`
      : `The values of ${name} are in bins${scale === 'log' ? ', on a logarithmic scale' : ''}.`,
    hasOthers && `“(others)” gathers the values of ${name} whose best models did worst.`,
    hasMissing && `“(none)” holds the models without ${name}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function HeatMapFigure({ models, best, x, y, summary, unit }: Required<Plots> & { unit: Unit }): Html {
  const cells = cellsOf(models, x, y);
  const around = neighboursOf(best, cells, x, y).map((cell) => cell[summary]);
  return (
    <Figure drawing={drawHeatMap({ cells, summary, best, x, y, unit })}>
      <b>Figure 2.</b> Advantage against <b>{x.name}</b> and <b>{y.name}</b>. Blue is ahead of the benchmark,
      orange behind, and a blank holds no model.{' '}
      {cells.length < models.length
        ? `A cell shows the ${summary} of its models${summary === 'best' ? ', which flatters a crowded one' : ''}.`
        : 'A cell is one model.'}{' '}
      The ring marks the best model
      {around.length > 0 &&
        `; the ${around.length > 1 ? `median of the ${count(around.length)} cells` : 'one cell'} next to it is ${amount(median(around), unit)}`}
      . {describeAxis(y)}
    </Figure>
  );
}

export function ParameterFigures({
  plots,
  unit,
  bestHref,
}: {
  plots: Plots;
  unit: Unit;
  bestHref: string;
}): Html {
  const { models, best, x, y } = plots;
  return (
    <>
      <Figure drawing={drawProfile({ models, best, x, unit })}>
        <b>Figure 1.</b> Advantage against <b>{x.name}</b>. A dot is a model and, where models share a{' '}
        {x.scale === 'steps' ? 'value' : 'bin'}, a bar is their median. The ring marks the best of these,{' '}
        <a href={bestHref}>{best.name}</a>, at {amount(best.advantage, unit)}. {describeAxis(x)}
      </Figure>
      {y && <HeatMapFigure {...plots} y={y} unit={unit} />}
    </>
  );
}
