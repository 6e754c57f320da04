import { median } from '../../../stats/snooping/bounds.ts';
import type { Axis, Plotted } from './axis.ts';
import { parameterOf, parametersOf } from './catalogue.ts';

export const CELL_SUMMARIES = ['best', 'median'] as const;
export type CellSummary = (typeof CELL_SUMMARIES)[number];

/** The models that share a slot of each axis, with their best and median advantages. */
export interface Cell extends Record<CellSummary, number> {
  column: number;
  row: number;
  models: number;
}

/** The cells that hold a model, row by row. With one axis there is one row. */
export function cellsOf(models: readonly Plotted[], x: Axis, y?: Axis): Cell[] {
  const groups = new Map<number, number[]>();
  for (const [k, model] of models.entries()) {
    const key = Math.floor(y?.places[k] ?? 0) * x.slots + Math.floor(x.places[k]);
    const group = groups.get(key) ?? [];
    if (group.push(model.advantage) === 1) groups.set(key, group);
  }
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([key, advantages]) => ({
      column: key % x.slots,
      row: Math.floor(key / x.slots),
      models: advantages.length,
      best: advantages.reduce((a, b) => Math.max(a, b)),
      median: median(advantages),
    }));
}

/** The cells one step from a model's. Only numbers have neighbours, since other values are in no order. */
export function neighboursOf(model: Plotted, cells: readonly Cell[], x: Axis, y: Axis): Cell[] {
  const [column, row] = [Math.floor(x.place(model)), Math.floor(y.place(model))];
  const isNear = (a: number, b: number, { ordered }: Axis) =>
    a === b || (Math.abs(a - b) === 1 && Math.max(a, b) < ordered);
  return cells.filter(
    (cell) =>
      (cell.column !== column || cell.row !== row) &&
      isNear(cell.column, column, x) &&
      isNear(cell.row, row, y),
  );
}

const FEW_VALUES = 4;

/** The parameters that vary: the best model's own first, then those with more than a few values, then the commonest. */
export function worthPlotting(models: readonly Plotted[], best: Plotted): string[] {
  const lacks = (name: string) => Number(parameterOf(best, name) === undefined);
  return parametersOf(models)
    .filter((parameter) => parameter.values.size > 1 || parameter.models < models.length)
    .sort(
      (a, b) =>
        lacks(a.name) - lacks(b.name) ||
        Number(b.values.size > FEW_VALUES) - Number(a.values.size > FEW_VALUES) ||
        b.models - a.models,
    )
    .map(({ name }) => name);
}
