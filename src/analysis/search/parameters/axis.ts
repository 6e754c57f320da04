import type { ModelRow } from '../../../api/search/models.ts';
import { binsFor, placeAmong } from './bins.ts';
import { compareValues, type ParameterValue, parameterOf } from './catalogue.ts';

export type Plotted = Pick<ModelRow, 'params' | 'advantage'>;

/** A parameter laid out as a row of slots of width 1: numbers, then other values, then models without it. */
export interface Axis {
  name: string;
  slots: number;
  /** The first slots, which hold numbers in order. */
  ordered: number;
  /** With `steps`, each number has a slot, however the grid was spaced. */
  scale: 'steps' | 'linear' | 'log';
  /** Whether the values whose best models are worst share a slot. */
  hasOthers: boolean;
  hasMissing: boolean;
  /** At the middle of a value's slot, or at the edge of a bin. */
  ticks: { at: number; label: string }[];
  /** Its whole part is the model's slot. */
  place(model: Plotted): number;
  /** The place of each model that the axis was made for. */
  places: number[];
}

const MOST_STEPS = 24;
const BINS = 16;
const FEWEST_WORDS = 4;

/** As few digits as keep the labels apart, and at least four. */
function numberLabels(numbers: number[]): string[] {
  for (let digits = 4; ; digits++) {
    const rounded = numbers.map((x) =>
      Number.isInteger(x) && Math.abs(x) < 1e9 ? x : Number(x.toPrecision(digits)),
    );
    if (digits === 17 || new Set(rounded).size === numbers.length) return rounded.map(String);
  }
}

/** Quotes set text apart from the number, boolean or label of ours that it looks like. */
function wordLabel(value: ParameterValue): string {
  const isAmbiguous =
    typeof value === 'string' && (!Number.isNaN(Number(value)) || /^(true|false|\(.*\))$/.test(value));
  return isAmbiguous ? `“${value}”` : String(value);
}

export function axisFor(models: readonly Plotted[], name: string): Axis {
  const values = models.map((model) => parameterOf(model, name));
  const numbers = [...Float64Array.from(values.filter((value) => typeof value === 'number')).sort()].filter(
    (value, k, sorted) => value !== sorted[k - 1],
  );
  const bestAt = new Map<ParameterValue, number>();
  for (const [k, value] of values.entries()) {
    if (value !== undefined && typeof value !== 'number')
      bestAt.set(value, Math.max(bestAt.get(value) ?? -Infinity, models[k].advantage));
  }

  // A logarithmic grid often begins with 0, which then has a slot before the bins.
  const isBinned = numbers.length > MOST_STEPS;
  const afterZero = isBinned && numbers[0] === 0 ? binsFor(numbers.slice(1), BINS) : undefined;
  const bins = afterZero?.isLog ? afterZero : isBinned ? binsFor(numbers, BINS) : undefined;
  const steps = bins ? (afterZero?.isLog ? [0] : []) : numbers;
  const ordered = steps.length + (bins ? bins.edges.length - 1 : 0);

  const named = [...bestAt]
    .sort(([, a], [, b]) => b - a)
    .slice(0, Math.max(FEWEST_WORDS, MOST_STEPS - ordered))
    .map(([value]) => value)
    .sort(compareValues);
  const middles = new Map<ParameterValue | undefined, number>([
    ...steps.map((value, k) => [value, k + 0.5] as const),
    ...named.map((value, k) => [value, ordered + k + 0.5] as const),
  ]);
  const [hasOthers, hasMissing] = [bestAt.size > named.length, values.includes(undefined)];
  const rest = [
    ...named.map(wordLabel),
    ...(hasOthers ? ['(others)'] : []),
    ...(hasMissing ? ['(none)'] : []),
  ];
  const slots = ordered + rest.length;
  middles.set(undefined, slots - 0.5);
  const placeOf = (value?: ParameterValue): number =>
    bins && typeof value === 'number' && value >= bins.edges[0]
      ? steps.length + placeAmong(bins, value)
      : (middles.get(value) ?? ordered + named.length + 0.5);
  return {
    name,
    slots,
    ordered,
    scale: bins ? (bins.isLog ? 'log' : 'linear') : 'steps',
    hasOthers,
    hasMissing,
    ticks: [
      ...numberLabels(steps).map((label, k) => ({ at: k + 0.5, label })),
      ...numberLabels(bins?.edges ?? []).map((label, k) => ({ at: steps.length + k, label })),
      ...rest.map((label, k) => ({ at: ordered + k + 0.5, label })),
    ],
    place: (model) => placeOf(parameterOf(model, name)),
    places: values.map(placeOf),
  };
}
